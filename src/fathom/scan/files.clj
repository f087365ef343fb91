(ns fathom.scan.files
  "Internal. The files that a scan writes."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.scan.baseline :as baseline]
   [fathom.scan.junit :as junit]
   [fathom.scan.page :as page]
   [fathom.scan.sarif :as sarif]
   [fathom.scan.setup :as setup]
   [fathom.scene.file :as file]))

(set! *warn-on-reflection* true)

(defn label
  "Returns the name of `path` in reports: from the working folder if it is under that, and with forward slashes."
  [path]
  (let [[^java.nio.file.Path here ^java.nio.file.Path there]
        (map #(.normalize (.toAbsolutePath (output/as-path %))) ["" path])]
    (str/replace (str (if (and (.startsWith there here) (not= here there)) (.relativize here there) there))
                 java.io.File/separator "/")))

(defn- all [report by-file page]
  [["scan.html" page]
   ["scan.edn" (data/edn-text report)]
   ["scan.json" (data/json-text report)]
   ["junit.xml" (junit/text by-file)]
   ["scan.sarif" (sarif/text by-file)]
   ["baseline.edn" (data/edn-text (baseline/of by-file))]])

(defn of-model
  "Returns [name content] for each file of a result of fathom.scan/run."
  [{:keys [report plan rows]}]
  (let [source (some-> (file/source (:scene plan)) label)
        named #(assoc % :file (or source "scene"))]
    (all report
         {:files [(named (select-keys report [:verdict :summary :unread]))] :overlaps (map named (:overlaps report))}
         (page/of-model (cond-> report rows (assoc :overlaps rows)) plan (if source (.getName (io/file source)) "scene")))))

(defn of
  "Returns [name content] for each file of the `report` of `scene`."
  [report scene]
  (of-model {:report report :plan (setup/plan-of report scene)}))

(defn of-several
  "Returns [name content] for each file of a `report` that has :files, without their own pages.
  `thumbnails` maps a file to the address of its picture."
  ([report] (of-several report {}))
  ([report thumbnails] (all report report (page/of-files report thumbnails))))
