(ns fathom.scan.sarif
  "Internal. The report of a scan as SARIF 2.1.0, which code hosts show as findings on the files of a change."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.html :as html]
   [fathom.io.version :as version]
   [fathom.scan.words :as words]
   [fathom.scene.schema :as schema])
  (:import
   (java.nio.charset StandardCharsets)
   (java.util UUID)))

(set! *warn-on-reflection* true)

(def ^:private rules
  (for [[id level text help]
        [["coplanar" "error" "Two surfaces lie in one plane, and flicker at any distance."
          "Remove the covered part of one surface. fathom repair does that."]
         ["too-close" "error" "Two surfaces are too close for the depth buffer, and flicker from afar."
          "Widen the gap, remove the covered surface, or move the near plane out."]
         ["seam-or-crumb" "note" "Two surfaces overlap on only a few pixels."
          "This fails no gate. fathom repair can cut the overlap away."]]]
    {:id id :shortDescription {:text text} :fullDescription {:text (str text " " help)} :help {:text help}
     :defaultConfiguration {:level level}}))

(defn- uri [file]
  (if (.isAbsolute (io/file file))
    (str (.toUri (.toPath (io/file file))))
    (html/relative-address (str/replace file java.io.File/separator "/"))))

(defn- location
  "A model has no lines, but GitHub shows only a result that has a whole region."
  [file]
  {:physicalLocation {:artifactLocation {:uri (uri file)} :region {:startLine 1 :startColumn 1 :endLine 1 :endColumn 2}}})

(defn- message
  "Returns `text` with its brackets and braces escaped, which a viewer would take for links and placeholders."
  [text]
  {:text (str/escape (error/printable text) {\[ "\\[" \] "\\]" \{ "{{" \} "}}"})})

(defn- fingerprint
  "Returns what tells an overlap from the others in every run: its names and its place, and never its rank."
  [{:keys [file front back gap] :as overlap}]
  (let [identity (pr-str [file (sort (map schema/id-text [front back])) (pos? gap) (words/place overlap)])]
    (str (UUID/nameUUIDFromBytes (.getBytes identity StandardCharsets/UTF_8)))))

(defn- result [{:keys [file front back verdict gap] :as overlap}]
  (let [index (cond (= :at-risk verdict) 2 (pos? gap) 1 :else 0)]
    {:ruleId (:id (nth rules index))
     :ruleIndex index
     :level (get-in (nth rules index) [:defaultConfiguration :level])
     :message (message (words/sentence overlap))
     :locations [(assoc (location file)
                        :logicalLocations (for [part (distinct (map schema/id-text [front back]))] {:name part}))]
     ;; GitHub reads only the first.
     :partialFingerprints {"primaryLocationLineHash" (fingerprint overlap) "overlap/v1" (fingerprint overlap)}
     :properties (select-keys overlap [:count :area :gap :from-distance :position :normal :camera])}))

(defn text
  "Returns the JSON for a `report` that has :files. Accepted overlaps are left out, since GitHub ignores suppressions."
  [{:keys [files overlaps]}]
  (let [errors (for [{:keys [file error unread]} files, error (if error [error] unread)] {:file file :error error})]
    (data/json-text
      (array-map
        "$schema" "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
        :version "2.1.0"
        :runs [{:tool {:driver {:name "fathom" :version version/text :rules rules}}
                :invocations [{:executionSuccessful (empty? errors)
                               :toolExecutionNotifications (for [{:keys [file error]} errors]
                                                             {:level "error" :message (message error)
                                                              :locations [(location file)]})}]
                :results (map result (filter words/open? overlaps))}]))))
