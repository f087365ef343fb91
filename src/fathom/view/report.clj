(ns fathom.view.report
  "Internal. The text, the pictures and the files of a report, whether check or scan made it."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.repair.words :as repair-words]
   [fathom.report :as check-report]
   [fathom.scan :as scan]
   [fathom.scan.files :as scan-files]
   [fathom.scan.pictures :as scan-pictures]
   [fathom.scan.setup :as scan-setup]
   [fathom.scan.words :as scan-words]
   [fathom.view.kind :as kind]
   [fathom.view.origin :as origin]))

(def ^:private most-close-ups 3)

(defn lines
  "Returns the lines that the command prints for `report`, without any blank ones at the end."
  [report]
  (->> (case (kind/of report)
         :check (check-report/lines report)
         :scan (scan/lines report)
         :repair (repair-words/lines report)
         (error/fail! (error/brief report) " is not a report. check and scan each make one of a scene."))
       (map error/printable)
       reverse
       (drop-while empty?)
       reverse))

(defn warnings [report]
  (map #(str "Warning: " (error/printable %)) (:warnings report)))

(defn- pictures-of-scan [{:keys [overlaps] :as report} scene]
  (let [scanned (:scene (scan-setup/plan-of report scene))
        open (filter scan-words/open? overlaps)]
    (cons ["The whole scene, with the overlaps marked" (scan-pictures/overview scanned open)]
          (for [overlap (take most-close-ups (filter :camera open))]
            [(scan-words/sentence overlap) (:drawn (scan-pictures/close-up scanned overlap))]))))

(defn pictures
  "Returns the [description image] pairs that go with `report`."
  [report]
  (when-let [scene (origin/scene report)]
    (case (kind/of report)
      :check [["The scene in grey, with the fights marked"
               (:fights (check-report/pictures (assoc report :advice []) scene))]]
      :scan (pictures-of-scan report scene))))

(defn file
  "Returns the content of the command's file for `report` that has this `extension`, to be written into `folder`."
  [report extension folder]
  (let [scene (origin/scene report)]
    (cond
      scene (case (kind/of report)
              :check (get (into {} (check-report/files report scene (str folder))) (str "report." extension))
              :scan (get (into {} (scan-files/of report scene)) (str "scan." extension)))
      (= "edn" extension) (data/edn-text report)
      :else (error/fail! "This report does not know its scene, as happens when it is read from a file."
                         " Save it as .edn, or make it again."))))
