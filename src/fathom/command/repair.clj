(ns fathom.command.repair
  "Internal. The repair command."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.command.terminal :as terminal]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.repair :as repair]
   [fathom.repair.page :as page]
   [fathom.repair.words :as words]
   [fathom.rule :as rule])
  (:import
   (java.io File)
   (java.nio.file Files)
   (java.nio.file.attribute FileAttribute)))

(set! *warn-on-reflection* true)

(def options
  [[:scene "The model file"]
   [:out "The folder to write into. The default is out"]
   [:fail? "true ends with status 1 when a fight is left"]
   [:distance "The farthest that the model is seen from. The default is twice its diagonal"]
   [:winners "Pairs of parts in which the first is to win, such as [[\"wall\" \"poster\"]]"]
   [:ignore "Parts to leave as they are, or pairs of parts whose overlap is to stay, such as [\"rug*\"]"]
   [:moving "Parts that your program moves. They are lifted, and never cut or cut into others"]
   [:patch "A map of key paths to values, which set the planes, the depth buffer or the :preset to mend it for"]])

(defn- with-temporary-folder
  "Returns what `f` gives for a new folder, which is deleted afterwards, also on an interrupt."
  [f]
  (let [folder (.toFile (Files/createTempDirectory "fathom-repair" (make-array FileAttribute 0)))
        delete! #(doseq [^File file (reverse (file-seq folder))] (.delete file))
        on-interrupt (Thread. ^Runnable delete!)]
    (.addShutdownHook (Runtime/getRuntime) on-interrupt)
    (try
      (f folder)
      (finally
        (delete!)
        (try
          (.removeShutdownHook (Runtime/getRuntime) on-interrupt)
          (catch IllegalStateException _already-exiting))))))

(defn- write! [{:keys [report files inputs] :as result} out]
  (terminal/write! out
                   {:files (into (mapv (fn [[file-name file]] [file-name #(io/copy file %)]) files)
                                 [["repair.edn" (data/edn-text report)]
                                  ["repair.json" (data/json-text report)]
                                  ["repair.html" (page/page result)]])
                    :notes (:notes report)
                    :warnings (:warnings report)}
                   inputs
                   (words/lines report))
  report)

(defn run
  "Returns the report, after writing the mended model and the report's files. With :fail? true, it then throws if a
  fight is left."
  [{:keys [scene out fail?] :or {out "out" fail? false} :as given}]
  (when-not (string? scene)
    (error/fail! "repair needs a model file, as in: fathom repair model.glb :out mended"))
  (rule/boolean [:fail?] fail?)
  (let [report (with-temporary-folder #(write! (repair/run scene (dissoc given :scene :out :fail?) %) out))]
    (when (and fail? (= :z-fighting (:verdict report)))
      (throw (ex-info "The model still has z-fighting." {:type :fathom/gate-failed :report report})))
    report))
