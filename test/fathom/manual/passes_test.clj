(ns fathom.manual.passes-test
  "The techniques of docs/passes.md, as they are printed: from several sides, and against Mesa doing the same."
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.core :as core]
   [fathom.dsl :as dsl]
   [fathom.live :as live]
   [fathom.manual.page :as page]
   [fathom.test.agreement :as agreement]
   [fathom.test.mesa :as mesa :refer [with-mesa]]))

(def ^:private guide
  (delay (binding [*ns* (create-ns (gensym "guide"))]
           (refer-clojure)
           (with-redefs [live/show! (constantly nil)]
             (doseq [{:keys [text]} (page/blocks (slurp "docs/passes.md")), :when (not (re-find #"=>" text))]
               (load-string text)))
           (update-vals (update-keys (ns-publics *ns*) keyword) deref))))

(defn- from [scene azimuth]
  (-> scene (dsl/viewport 160 120) (dsl/orbit {:azimuth azimuth :elevation 25 :distance 7 :target [0 0.5 0]})))

(defn- colors [frame]
  (:colors (agreement/read-back frame)))

(deftest each-technique-survives-an-orbit
  (let [{:keys [yard shadowed layer inked occluded smoky]} @guide]
    (doseq [scene [(shadowed {:bias 0.002}) (layer yard 1) inked (occluded {:radius 0.5}) (smoky {:softness 1.5})]
            :let [frame (core/render (from scene 0))]
            azimuth [100 220]]
      (is (= (vec (colors (core/render (from scene azimuth)))) (vec (colors (core/render! frame (from scene azimuth))))))
      (is (< 0.02 (agreement/same-share (colors frame) (colors (core/render (from yard azimuth))) 2) 0.99)))))

(defn- plain
  "Returns `scene` in flat colours and inline meshes, which Mesa can draw."
  [scene azimuth]
  (-> (from scene azimuth)
      (assoc :shading {:type :unlit} :background [0 0 0])
      (update :objects (partial mapv #(assoc %2 :color %1 :mesh (select-keys (core/geometry (:mesh %2)) [:positions :triangles]))
                                [[1 1 1] [1 0 0] [0 0 1] [1 1 0]]))))

(deftest the-shadow-map-is-mesas
  (with-mesa
    (doseq [azimuth [30 200], bias [0.002 0.05]
            :let [scene (plain ((:shadowed @guide) {:bias bias}) azimuth)
                  scene (update-in scene [:targets :sun :projection] merge {:left -7 :right 7 :bottom -7 :top 7})
                  theirs (assoc scene
                                ::mesa/map (merge scene (get-in scene [:targets :sun]))
                                ::mesa/glsl (str "vec3 p = (toMap * world).xyz * 0.5 + 0.5;"
                                                 "if (p.z - " bias " > texture2D(map, p.xy).r) gl_FragColor.rgb *= 0.45;"))]]
      (is (<= 0.998 (agreement/same-share (colors (core/render scene)) (:colors (mesa/render theirs)) 1))))))

(deftest the-peeled-layers-are-mesas
  (with-mesa
    (doseq [azimuth [30 200], n [1 2]
            :let [scene (plain (dsl/depth-buffer (:yard @guide) :float32) azimuth)
                  peeled #(assoc scene
                                 ::mesa/map %
                                 ::mesa/glsl "if (gl_FragCoord.z <= texture2D(map, gl_FragCoord.xy / vec2(160, 120)).r) discard;")
                  figures (agreement/against-mesa ((:layer @guide) scene n) (nth (iterate peeled scene) n))]]
      (is (and (agreement/close? figures) (< 0.02 (:covered figures))) (str figures)))))
