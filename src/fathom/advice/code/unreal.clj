(ns fathom.advice.code.unreal
  "Internal. A change for Unreal Engine 5: the setting to change in the editor or at the console."
  {:no-doc true}
  (:require
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text :refer [commas literal quoted]]
   [fathom.presets :as presets]))

(defn- centimetres [metres]
  (literal (* metres (:units-per-metre (presets/engines :unreal)))))

(defn- material [{:keys [surface] {:keys [test? compare write? cull cutoff]} :settings}]
  (let [where (if surface
                (str "// In the material of " (quoted (node/short-name surface)) ", ")
                "// In every material, ")]
    [(when (or test? compare) (str where "turn Disable Depth Test off."))
     (when write? (str where "set Blend Mode to Opaque or Masked, which write depth."))
     (when (false? write?) (str where "set Blend Mode to Translucent, which writes no depth."))
     (when cutoff (str where "set Blend Mode to Masked, and Opacity Mask Clip Value to " (literal cutoff) "."))
     (when cull (str where "turn Two Sided off."))]))

(defn- move
  "A static mesh actor is Static, so no code can move it."
  [{:keys [surface shift] :as move}]
  (str "// " (some-> (:note (node/of surface)) (str " ")) (or (node/move-in-words move)
                                                            (str "In the editor, add (" (commas (map centimetres shift)) ") centimetres to the Location of "
                                                                 (quoted (:name (node/of surface))) "."))))

(defn lines [{:keys [kind planes states moves]}]
  (case kind
    :planes ["// At the console, in centimetres:" (str "r.SetNearClipPlane " (centimetres (:near planes)))]
    :state (map material states)
    :move [(map #(str "// " %) [text/axes-note node/children-note]) (map move moves)]))
