(ns fathom.advice.code.light
  "Internal. A patch of the :light in words, and as code for three.js."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.number :as number]))

(defn- changes [patch]
  (reduce-kv #(assoc-in %1 (rest %2) %3) {} patch))

(defn- listed [projection separator]
  (str/join ", " (for [k [:left :right :bottom :top :near :far], :when (k projection)]
                   (str (name k) separator (number/text (k projection) 6)))))

(defn summary [patch]
  (let [{:keys [bias normal-bias cull projection viewport]} (changes patch)]
    (str/join " " (remove nil? [(when viewport (str "Use a shadow map of " (:width viewport) " by " (:height viewport) "."))
                                (when projection (str "Fit the light's " (if (:left projection) "box" "planes") ": " (listed projection " ") "."))
                                (when cull "Let both sides of every face cast.")
                                (when normal-bias (str "Set the normal bias to " (number/text normal-bias) ", in the world's units."))
                                (when bias (str "Set the bias to " (number/text bias) " of the map's depth range, toward the light."))]))))

(defn- three-js [patch]
  (let [{:keys [bias normal-bias cull projection viewport]} (changes patch)]
    (->> ["let light;"
          "scene.traverseVisible((object) => {"
          "  if (object.castShadow && (object.isDirectionalLight || object.isSpotLight)) light ??= object;"
          (when cull "  for (const material of [object.material ?? []].flat()) material.shadowSide = THREE.DoubleSide;")
          "});"
          (when normal-bias (str "light.shadow.normalBias = " (number/text normal-bias 6) ";"))
          (when bias (str "light.shadow.bias = " (number/text (- 0.0 bias) 6) ";"))
          (when projection [(str "Object.assign(light.shadow.camera, { " (listed projection ": ") " });")
                            "light.shadow.camera.updateProjectionMatrix();"])
          (when viewport [(str "light.shadow.mapSize.set(" (:width viewport) ", " (:height viewport) ");")
                          "light.shadow.map?.dispose();"
                          "light.shadow.map = null;"])]
         flatten
         (remove nil?)
         (str/join "\n"))))

(defn of
  "Returns the keys that hold the code of an advice. Only three.js gets any, since each engine scales its biases its own way."
  [preset patch]
  (when (= :three-js preset)
    (let [code (three-js patch)]
      {:three-js code :code code :code-run? true})))
