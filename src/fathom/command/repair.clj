(ns fathom.command.repair
  "Internal. The repair command."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.command.terminal :as terminal]
   [fathom.error :as error]
   [fathom.repair :as repair]
   [fathom.repair.report :as report]
   [fathom.repair.words :as words]))

(def options
  [[:scene "The models: files, folders, or patterns such as 'assets/**/*.glb'"]
   [:out "The folder to write into. The default is out"]
   [:fail? "true ends with status 1 when a fight is left"]
   [:dry-run? "true writes the report and no model"]
   [:max-lift "The farthest that a vertex may move. 0 means cuts only"]
   [:distance "The farthest that the model is seen from. The default is twice its diagonal"]
   [:winners "Pairs of parts in which the first is to win, such as [[\"wall\" \"poster\"]]"]
   [:ignore "Parts to leave as they are, or pairs of parts whose overlap is to stay, such as [\"rug*\"]"]
   [:moving "Parts that your program moves. They are lifted, and never cut or cut into others"]
   [:roles "false takes colliders and all levels of detail for parts that are drawn together"]
   [:patch "A map of key paths to values, which set the planes, the depth buffer or the :preset to mend it for"]])

(defn run
  "Returns the report, after writing the mended model and the report's files. With :fail? true, it then throws if a
  fight is left."
  [{:keys [scene out dry-run?] :or {out "out"} :as given}]
  (when-not ((some-fn string? sequential?) scene)
    (error/fail! "repair needs a model file, as in: fathom repair model.glb :out mended"))
  (let [say (comp println error/printable)
        report (repair/run scene (dissoc given :scene) (comp say words/file-line))
        written (concat (when-not dry-run? (keys (:written report))) report/file-names)]
    (run! say (concat (words/lines report) [(str "Wrote " (str/join ", " written) " into " out)] (:notes report)))
    (terminal/warn! (:warnings report))
    (repair/gate report given)))
