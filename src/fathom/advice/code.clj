(ns fathom.advice.code
  "Internal. A fix as code: for OpenGL and three.js always, and for the engine of the scene's preset."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.code.babylon :as babylon]
   [fathom.advice.code.bevy :as bevy]
   [fathom.advice.code.change :as change]
   [fathom.advice.code.godot :as godot]
   [fathom.advice.code.opengl :as opengl]
   [fathom.advice.code.text :as text]
   [fathom.advice.code.three :as three]
   [fathom.advice.code.unity :as unity]
   [fathom.advice.code.unreal :as unreal]))

(defn- noted
  "Returns `lines` for an engine whose code follows what must be done by hand, in comments that start with `mark`."
  [mark lines]
  (fn [{:keys [kind notes far-vertices?] :as change}]
    [(text/indented mark [notes
                          (when far-vertices? (str "First: " (change/export-note change)))
                          (when (= :matrix-order kind) text/same-transform-note)])
     (lines change)]))

(def ^:private spellers
  "For each engine, a function from a change to lines of code, in nested sequences."
  {:three-js three/lines :babylon (noted "// " babylon/lines) :godot (noted "# " godot/lines)
   :unity (noted "// " unity/lines) :unreal unreal/lines :bevy (noted "// " bevy/lines)})

(defn of
  "Returns the [key code] of :opengl, :three-js and any :code, for `steps` that end in the check `after`."
  [preset steps after]
  (let [changes (mapv change/of steps (concat (map :before (rest steps)) [after]))
        spell (fn [lines] (str/join "\n" (remove nil? (flatten (map lines changes)))))]
    (cond-> [[:opengl (spell opengl/lines)] [:three-js (spell three/lines)]]
      (spellers preset) (conj [:code (spell (spellers preset))]))))
