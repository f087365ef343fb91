(ns fathom.bench.workloads
  "The benchmark's stress tests, as plain scene maps that both renderers draw."
  (:require
   [fathom.scene.cache :as cache]
   [fathom.test.support :as support])
  (:import
   (fathom.mesh Mesh Part Shapes)
   (java.util Random)))

(set! *warn-on-reflection* true)

(def names [:model :crowd :soup :back-to-front :front-to-back])

(defn chosen
  "Returns those of the `names` that the benchmark's `options` ask for."
  [options]
  (filter (set (:workloads options)) names))

(defn model-file
  "The Stanford bunny's file, or nil."
  []
  (support/shared-model "stanford-bunny.obj"))

(defn model-note
  "A sentence for the reader if the model is not the bunny."
  []
  (when-not (model-file)
    "stanford-bunny.obj is not in the folder that FATHOM_MODELS names. A bumpy ball of as many triangles stands in."))

(defn- map-points ^Mesh [f ^Mesh mesh]
  (Mesh/of (double-array (mapcat f (partition 3 (.positions mesh)))) (.triangles mesh)))

(defn- bumpy-ball []
  (map-points (fn [[x y z :as point]]
                (map #(* % (+ 1 (* 0.2 (Math/sin (* 14 x)) (Math/sin (* 11 y)) (Math/cos (* 9 z))))) point))
              (Shapes/sphere 264)))

(defn- in-unit-box [^Mesh mesh]
  (let [[least greatest] (for [^org.joml.Vector3d v [(.-min (.bounds mesh)) (.-max (.bounds mesh))]]
                           [(.-x v) (.-y v) (.-z v)])
        centre (mapv #(/ (+ %1 %2) 2) least greatest)
        longest (apply max (map - greatest least))]
    (map-points (partial map #(/ (- %2 %1) longest) centre) mesh)))

(def ^:private model
  (delay (in-unit-box (if-let [file (model-file)]
                        (Part/.mesh (first (.parts (cache/model (str file)))))
                        (bumpy-ball)))))

(def ^:private half-height
  "Half the view's height at distance 1."
  (Math/tan (Math/toRadians 30)))

(defn- point-in-view [^Random random aspect]
  (let [distance (.nextDouble random 5 50)
        across #(* distance half-height (.nextDouble random -1 1))]
    [(* aspect (across)) (across) (- distance)]))

(defn- soup-mesh [triangles aspect]
  (let [random (Random. 1)
        positions (double-array (* 9 triangles))]
    (dotimes [triangle triangles]
      (let [centre (point-in-view random aspect)
            reach (* -0.03 (double (peek centre)))]
        (dotimes [i 9]
          (aset positions (+ (* 9 triangle) i)
                (+ (double (nth centre (rem i 3))) (* reach (.nextDouble random -1 1)))))))
    (Mesh/of positions (int-array (range (* 3 triangles))))))

(defn- quads-mesh
  "A quad at each of `distances`, a little larger than the view, with its right side farther than its left."
  [distances aspect]
  (Mesh/of (double-array (for [distance distances
                               [x y] [[-1 -1] [1 -1] [1 1] [-1 1]]
                               :let [depth (* distance (+ 1 (* 0.02 x)))
                                     half (* 1.05 half-height depth)]
                               coordinate [(* x half aspect) (* y half) (- depth)]]
                           coordinate))
           (int-array (for [quad (range (count distances)), corner [0 1 2 0 2 3]] (+ (* 4 quad) corner)))))

(defn- aspect [{:keys [width height]}]
  (/ (double width) height))

(defn- scene-of [size objects]
  {:viewport (select-keys size [:width :height])
   :camera {:eye [0 0 0] :target [0 0 -10]}
   :projection {:fovy 60 :near 0.1 :far 100}
   :shading {:type :none}
   :background [0 0 0]
   :objects (mapv #(assoc % :color [0.8 0.6 0.2]) objects)})

(defn soup
  "A depth-only scene of that many random `triangles`, at a `size` of :width and :height."
  [size triangles]
  (scene-of size [{:mesh (soup-mesh triangles (aspect size))}]))

(defn small-objects
  "A depth-only scene of that many `cubes`, each an object with its own transform."
  [size cubes]
  (let [random (Random. 2)
        cube (Shapes/cube)
        objects (for [_ (range cubes)
                      :let [centre (point-in-view random (aspect size))]]
                  {:mesh cube
                   :transform {:translate centre
                               :rotate (vec (repeatedly 3 #(.nextDouble random 360)))
                               :scale (* -0.01 (peek centre))}})]
    (assoc (scene-of size objects) :cull :back)))

(defn scene
  "The depth-only scene of the `workload` with one of the `names`."
  [size workload]
  (let [distances (range 5 37 0.5)]
    (case workload
      :model (assoc (scene-of size [{:mesh @model}]) :camera {:eye [0 0 1.3] :target [0 0 0]} :cull :back)
      :crowd (assoc (scene-of size (for [row (range 8), column (range 8)]
                                     {:mesh @model :transform {:translate [(- column 3.5) 0 (- row)]}}))
                    :camera {:eye [0 2 3.5] :target [0 0 -2]}
                    :cull :back)
      :soup (soup size 100000)
      :back-to-front (scene-of size [{:mesh (quads-mesh (reverse distances) (aspect size))}])
      :front-to-back (scene-of size [{:mesh (quads-mesh distances (aspect size))}]))))

(defn at-frame
  "`scene` with its eye moved along a small circle, to a place that no other frame `number` has."
  [scene number]
  (update-in scene [:camera :eye] (fn [[x y z]] [(+ x (* 0.01 (Math/sin number))) (+ y (* 0.01 (Math/cos number))) z])))
