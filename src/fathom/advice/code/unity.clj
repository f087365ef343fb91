(ns fathom.advice.code.unity
  "Internal. A change as C# for Unity, or as ShaderLab where it is to the state of a draw."
  {:no-doc true}
  (:require
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text :refer [commas literal quoted]]))

(defn- single [x]
  (str (literal x) "f"))

(defn- vector3 [xyz]
  (str "new Vector3(" (commas (map single xyz)) ")"))

(defn- shader-state [{:keys [surface] {:keys [test? compare write? cull offset cutoff stencil]} :settings}]
  [(if surface
     (str "// In the Pass block of a shader that only " (quoted (node/short-name surface)) " uses:")
     "// In the Pass block of every shader:")
   (when (or test? compare) (if (= :less compare) "ZTest Less" "ZTest LEqual"))
   (when (some? write?) (if write? "ZWrite On" "ZWrite Off"))
   (when cutoff (str "// And in its material, turn Alpha Clipping on, with a Threshold of " (literal cutoff) "."))
   (when stencil (if (= :mark stencil) "Stencil { Ref 1 Pass Replace }" "Stencil { Ref 1 Comp NotEqual }"))
   (when cull "Cull Back")
   (when offset (str "Offset " (commas (map literal offset))))])

(defn lines [{:keys [kind planes states moves]}]
  (case kind
    :planes (for [[plane distance] planes] (str "Camera.main." (name plane) "ClipPlane = " (single distance) ";"))
    :state (map shader-state states)
    :move [(map #(str "// " %) [text/axes-note node/children-note])
           (for [{:keys [surface shift] :as move} moves
                 :let [{:keys [name note]} (node/of surface)]]
             (or (some->> (node/move-in-words move) (str "// "))
                 [(some->> note (str "// "))
                  (str "GameObject.Find(" (quoted name) ").transform.position += " (vector3 shift) ";")]))]))
