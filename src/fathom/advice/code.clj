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
  (fn [{:keys [kind notes states] :as change}]
    [(text/indented mark [notes
                          (when (= :recentre kind) (change/export-note change))
                          (when (some (comp :encoding :settings) states) text/same-depth-note)
                          (when (= :matrix-order kind) text/same-transform-note)])
     (when-not (#{:recentre :matrix-order} kind)
       (lines (update change :states (partial remove (comp :encoding :settings)))))]))

(def ^:private spellers
  "For each engine, a function from a change to lines of code, in nested sequences."
  {:three-js three/lines :babylon (noted "// " babylon/lines) :godot (noted "# " godot/lines)
   :unity (noted "// " unity/lines) :unreal (noted "// " unreal/lines) :bevy (noted "// " bevy/lines)})

(def ^:private tested
  "The fixes whose code the tests run, in each engine."
  (let [common #{:near-plane :polygon-offset :move :log-depth :depth-state :cull}
        three-js (conj common :far-plane :reversed-float :depth-slices :recentre :offset-in-shader :alpha-cutoff)
        opengl (conj (disj three-js :alpha-cutoff) :more-bits :camera-relative :matrix-order)]
    {nil opengl :opengl opengl :three-js three-js :babylon (disj common :depth-state :cull)}))

(defn of
  "Returns the [key value] of :opengl, :three-js, any :code and :code-run?, for `steps` that end in the check `after`."
  [preset steps after]
  (let [changes (mapv change/of steps (concat (map :before (rest steps)) [after]))
        spell (fn [lines] (str/join "\n" (remove nil? (flatten (map lines changes)))))
        code (spell (spellers preset opengl/lines))]
    (cond-> [[:opengl (spell opengl/lines)] [:three-js (spell three/lines)]]
      (spellers preset) (conj [:code code])
      :always (conj [:code-run? (boolean (and (every? (tested preset #{}) (map :fix steps))
                                              (re-find #"(?m)^(?!//)." code)))]))))
