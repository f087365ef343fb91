(ns fathom.bench.real-scenes
  "The scenes that people really draw: a scan, a machine, a game level and a town, each from its own files."
  (:require
   [clojure.java.io :as io]
   [fathom.bench.workloads :as workloads]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.transform :as transform]
   [fathom.test.support :as support])
  (:import
   (java.util Random)))

(set! *warn-on-reflection* true)

(def names [:model :machine :level :street :skyline])

(def ^:private engine-file
  (io/file "/usr/share/assimp/models/glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb"))

(defn missing
  "Returns a sentence that names the file which `workload` needs and lacks, or nil."
  [workload]
  (if (= :machine workload)
    (when-not (.isFile ^java.io.File engine-file) "Debian's assimp-testmodels is not installed")
    (let [file (case workload :model "stanford-bunny.obj" :level "zdm2.glb" "city/building_A.gltf")]
      (when-not (support/shared-model file) (str file " is not in the folder that FATHOM_MODELS names")))))

(defn- shared-mesh [file]
  {:file (str (support/shared-model file))})

(defn town
  "Returns the objects of a town of `columns` by `rows` plots, 2 apart, that reaches from the origin toward +x and -z.
  Every third row and column is road, with a car on a quarter of it. A larger town begins with the smaller one."
  [columns rows]
  (let [mesh (memoize #(shared-mesh (str "city/" % ".gltf")))]
    (vec (for [row (range rows)
               column (range columns)
               :let [random (Random. (hash [row column]))
                     place (fn [model y]
                             {:mesh (mesh model)
                              :transform {:translate [(* 2 column) y (* -2 row)]
                                          :rotate [0 (* 90 (.nextInt random 4)) 0]}})]
               object (cond
                        (not-any? #(zero? (rem % 3)) [row column])
                        [(place (str "building_" (nth "ABCDEFGH" (.nextInt random 8))) 0)]

                        (< (.nextDouble random) 0.25) [(place "road_junction" 0) (place "car_sedan" 0.13)]
                        :else [(place "road_junction" 0)])]
           object))))

(defn- machine-view [objects]
  (let [extent (pipeline/extent {:objects objects})
        centre (transform/xyz (.centre extent))
        size (.size extent)]
    {:camera {:eye (mapv #(+ %1 (* size %2)) centre [0.08 0.2 0.48]) :target centre}
     :projection {:fovy 60 :near (/ size 100) :far (* 10 size)}}))

(defn street
  "Returns the view along a road of a town of `columns` by `rows` plots, as part of a scene."
  [columns rows]
  {:objects (town columns rows)
   :camera {:eye [48 0.6 -2] :target [48 0.6 -94]}})

(defn scene
  "Returns the depth-only scene of the `workload` with one of the `names`, at a `size` of :width and :height."
  [size workload]
  (merge {:viewport (select-keys size [:width :height])
          :projection {:fovy 60 :near 0.1 :far 200}
          :shading {:type :none}
          :background [0 0 0]
          :cull :back}
         (case workload
           :model (workloads/scene size :model)
           :machine (let [objects [{:mesh {:file (str engine-file)}}]]
                      (assoc (machine-view objects) :objects objects))
           :level {:objects [{:mesh (shared-mesh "zdm2.glb")}] :camera {:eye [-8 3 2] :target [20 3 -4]}}
           :street (street 48 48)
           :skyline {:objects (town 48 48) :camera {:eye [47 16 12] :target [47 0 -30]}})))

(defn views
  "Returns the scene of `workload` through its own camera and two more."
  [size workload]
  (let [{{[x y z] :eye [tx _ tz :as target] :target} :camera :as own} (scene size workload)
        turned [{:eye [(+ tx (- z tz)) y (- tz (- x tx))] :target target} {:eye [(- (* 2 tx) x) y (- (* 2 tz) z)] :target target}]]
    (cons own (for [camera (case workload
                             :level [{:eye [2 3 6] :target [-8 2 -10]} {:eye [10 3 -2] :target [-8 3 2]}]
                             :street [{:eye [2 0.6 -48] :target [94 0.6 -48]} {:eye [48 0.6 -48] :target [10 0.6 -90]}]
                             turned)]
                (assoc own :camera camera)))))
