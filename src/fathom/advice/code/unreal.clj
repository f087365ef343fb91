(ns fathom.advice.code.unreal
  "Internal. A change for Unreal Engine 5: C++ for an actor's BeginPlay, or the setting to change in the editor."
  {:no-doc true}
  (:require
   [fathom.advice.code.change :as change]
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text :refer [commas literal quoted]]
   [fathom.presets :as presets]))

(defn- centimetres [metres]
  (literal (* metres (:units-per-metre (presets/engines :unreal)))))

(defn- material [{:keys [surface] {:keys [test? compare write? cull]} :settings}]
  (let [where (if surface
                (str "// In the material of " (quoted (node/short-name surface)) ", ")
                "// In every material, ")]
    [(when (or test? compare) (str where "turn Disable Depth Test off."))
     (when write? (str where "set Blend Mode to Opaque or Masked, which write depth."))
     (when cull (str where "turn Two Sided off."))]))

(defn- move [{:keys [surface shift] :as move}]
  (let [{:keys [name several? note]} (node/of surface)]
    (if several?
      (str "// " (node/move-faces-note move))
      [(some->> note (str "// "))
       (str "// " text/axes-note " It is in centimetres.")
       "for (TActorIterator<AActor> It(GetWorld()); It; ++It) {"
       (str "  if (It->GetActorNameOrLabel() == TEXT(" (quoted name) "))"
            " It->AddActorWorldOffset(FVector(" (commas (map centimetres shift)) "));")
       "}"])))

(defn lines [{:keys [kind planes states notes moves far-vertices?] :as change}]
  (case kind
    :planes ["// At the console, in centimetres:" (str "r.SetNearClipPlane " (centimetres (:near planes)))]
    :state [(map #(str "// " %) notes) (map material states)]
    :move (map move moves)
    :recentre (if far-vertices?
                (str "// " (change/export-note change))
                "// Unreal already draws relative to the camera, which does as much.")
    :matrix-order (str "// " text/same-transform-note)))
