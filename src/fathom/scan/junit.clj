(ns fathom.scan.junit
  "Internal. The report of a scan as JUnit XML, which CI servers show as test results: one test for each file."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.html :as html]
   [fathom.scan.words :as words]))

(def ^:private most-listed 100)

(defn- xml-text
  "Returns `text` without the characters that XML cannot hold, even as references."
  [text]
  (str/replace (error/printable text) #"[\p{Cs}\uFFFE\uFFFF]" "?"))

(defn- test-case [{:keys [file verdict summary error unread]} overlaps]
  (let [error (or error (str/join "\n" unread))
        details (str/join "\n" (map (comp xml-text words/sentence) (take most-listed (filter words/open? overlaps))))]
    [:testcase {:classname "fathom.scan" :name (xml-text file) :file (xml-text file)}
     (case verdict
       :error [:error {:type "not-read" :message (xml-text error)} (xml-text error)]
       :z-fighting [:failure {:type "z-fighting" :message (xml-text summary)} details]
       :at-risk [:system-out details]
       :clean nil)]))

(defn text
  "Returns the XML for a `report` that has :files."
  [{:keys [files overlaps]}]
  (let [files (map #(cond-> % (and (:unread %) (not= :z-fighting (:verdict %))) (assoc :verdict :error)) files)
        verdicts (frequencies (map :verdict files))
        by-file (group-by :file overlaps)
        totals {:name "fathom scan" :tests (count files) :failures (:z-fighting verdicts 0) :errors (:error verdicts 0)}]
    (str "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
         (html/markup [:testsuites totals
                       [:testsuite (assoc totals :skipped 0)
                        (for [file files] (list "\n" (test-case file (by-file (:file file)))))
                        "\n"]])
         "\n")))
