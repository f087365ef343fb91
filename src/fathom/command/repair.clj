(ns fathom.command.repair
  "Internal. The repair command."
  {:no-doc true}
  (:require
   [fathom.command.terminal :as terminal]
   [fathom.error :as error]
   [fathom.repair :as repair]
   [fathom.repair.words :as words]))

(def options
  [[:scene "The model file"]
   [:out "The folder to write into. The default is out"]
   [:fail? "true ends with status 1 when a fight is left"]
   [:distance "The farthest that the model is seen from. The default is twice its diagonal"]
   [:winners "Pairs of parts in which the first is to win, such as [[\"wall\" \"poster\"]]"]
   [:ignore "Parts to leave as they are, or pairs of parts whose overlap is to stay, such as [\"rug*\"]"]
   [:moving "Parts that your program moves. They are lifted, and never cut or cut into others"]
   [:patch "A map of key paths to values, which set the planes, the depth buffer or the :preset to mend it for"]])

(defn run
  "Returns the report, after writing the mended model and the report's files. With :fail? true, it then throws if a
  fight is left."
  [{:keys [scene] :as given}]
  (when-not (string? scene)
    (error/fail! "repair needs a model file, as in: fathom repair model.glb :out mended"))
  (repair/run scene (dissoc given :scene)
              (fn [out {:keys [report inputs] :as result}]
                (terminal/write! out (merge report result) inputs (words/lines report)))))
