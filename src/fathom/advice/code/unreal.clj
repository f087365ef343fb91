(ns fathom.advice.code.unreal
  "Internal. A change for Unreal Engine 5: C++ for an actor's BeginPlay, or the setting to change in the editor."
  {:no-doc true}
  (:require
   [fathom.advice.code.change :as change]
   [fathom.advice.code.text :as text :refer [commas literal quoted]]
   [fathom.presets :as presets]))

(defn- centimetres [metres]
  (literal (* metres (:units-per-metre (presets/engines :unreal)))))

(defn- material [{:keys [surface] {:keys [test? compare write? cull]} :settings}]
  (let [where (if surface
                (str "// In the material of " (quoted (change/short-name surface)) ", ")
                "// In every material, ")]
    [(when (or test? compare) (str where "turn Disable Depth Test off."))
     (when write? (str where "set Blend Mode to Opaque or Masked, which write depth."))
     (when cull (str where "turn Two Sided off."))]))

(defn lines [{:keys [kind planes states notes moves far-vertices?] :as change}]
  (case kind
    :planes ["// At the console, in centimetres:" (str "r.SetNearClipPlane " (centimetres (:near planes)))]
    :state [(map #(str "// " %) notes) (map material states)]
    :move [(str "// " text/axes-note " It is in centimetres.")
           "for (TActorIterator<AActor> It(GetWorld()); It; ++It) {"
           (for [{:keys [surface shift]} moves]
             (str "  if (It->GetActorNameOrLabel() == TEXT(" (quoted (change/short-name surface)) "))"
                  " It->AddActorWorldOffset(FVector(" (commas (map centimetres shift)) "));"))
           "}"]
    :recentre (if far-vertices?
                (str "// " (change/export-note change))
                "// Unreal already draws relative to the camera, which does as much.")
    :matrix-order (str "// " text/same-transform-note)))
