(ns fathom.bench.shaders
  "What a user's fragment code costs on the real scenes: against llvmpipe's GLSL, and against fathom's own lit frame."
  (:require
   [fathom.bench.peer.llvmpipe :as llvmpipe]
   [fathom.bench.real-frames :as real-frames]
   [fathom.bench.real-scenes :as scenes]
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.shader :refer [shader]]))

(def ^:private faded
  (shader [{[x y z] :position [r g b] :color}]
    (let [k (/ 1.0 (+ 1.0 (* 0.001 (+ (* x x) (* y y) (* z z)))))]
      {:color [(* k r) (* k g) (* k b)]})))

(defn- faded-plainly [{[x y z] :position [r g b] :color}]
  (let [k (/ 1.0 (+ 1.0 (* 0.001 (+ (* x x) (* y y) (* z z)))))]
    {:color [(* k r) (* k g) (* k b)]}))

(def ^:private glsl "result.rgb /= 1.0 + 0.001 * dot(world, world);")

(defn- with-small-object
  "Returns `scene` with a ball before its eye that covers about 40 by 40 pixels, and has the `fragment`."
  [{{:keys [eye target]} :camera {:keys [near]} :projection :as scene} fragment]
  (let [way (map - target eye)
        share (/ (* 5 near) (Math/sqrt (reduce + (map * way way))))]
    (update scene :objects conj {:mesh {:shape :sphere :segments 8 :size (* 0.2 near)} :fragment fragment
                                 :transform {:translate (mapv #(+ %1 (* share %2)) eye way)}})))

(defn- over-lit [lit options]
  (let [scenes [lit (assoc lit :fragment faded) (assoc lit :fragment (fn [{:keys [z]}] {:color [z z z]}))
                (assoc lit :fragment faded-plainly)
                (with-small-object lit nil) (with-small-object lit faded-plainly)]
        [own shaded grey plain without with] (timing/race (mapv #(timing/redrawing % options) scenes) (:seconds options))]
    {:lit-ms (:ms own) :shader (/ (:ms shaded) (:ms own)) :bytes (:bytes shaded)
     :grey (/ (:ms grey) (:ms own)) :function (/ (:ms plain) (:ms own)) :small (/ (:ms with) (:ms without))}))

(defn run [{:keys [peer? workloads] :as options}]
  (let [lit #(dissoc (scenes/scene options %) :shading)
        peer (real-frames/measure-table "A shader that reads position and colour"
                                        #(assoc (lit %) :fragment faded ::llvmpipe/glsl glsl)
                                        (if peer? {:llvmpipe real-frames/llvmpipe-peer} {})
                                        options)]
    (table/print-row "Over the lit frame" "lit ms" "shader" "allocated" "fn of z" "shader as fn" "small object")
    (into {:against-llvmpipe peer}
          (for [workload (remove scenes/missing (filter (set workloads) scenes/names))
                :let [{:keys [lit-ms shader bytes grey function small] :as row} (over-lit (lit workload) options)]]
            (do (table/print-row workload (table/ms lit-ms) (table/ratio shader) (table/size bytes) (table/ratio grey) (table/ratio function)
                                 (table/ratio small))
                [workload row])))))
