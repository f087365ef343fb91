(ns fathom.test.mesa.cases
  "Every state that fathom shares with OpenGL, each as a change to a seeded random scene."
  (:require
   [fathom.scene.cache :as cache]
   [fathom.test.mesa.state :as state]
   [fathom.test.triangles :as triangles :refer [between]])
  (:import
   (fathom.mesh Mesh Part)))

(def ^:private colors [[1 0 0] [0 1 0] [0 0 1] [1 1 0]])

(def seeds (range 4))

(defn base
  "A scene of four objects of random triangles, tiny to large. With an odd `seed` the eye is among them,
  so that triangles cross the near plane and pass behind the eye."
  [seed]
  (let [random (triangles/random seed)
        wobble #(vec (repeatedly 3 (fn [] (between random (- %) %))))]
    {:viewport {:width 257 :height 193}
     :camera {:eye (update (wobble 0.5) 2 - (if (odd? seed) 6 0)) :target (update (wobble 2) 2 - 25)}
     :projection {:near 0.7 :far 18}
     :shading {:type :unlit}
     :background [0 0 0]
     :objects (mapv (fn [color [triangle-count spread]]
                      {:mesh (triangles/mesh (triangles/scatter random triangle-count spread))
                       :color color
                       :transform {:translate (wobble 0.5) :rotate (wobble 10) :scale (between random 0.8 1.2)}})
                    colors
                    [[12 0.6] [300 0.02] [60 0.15] [12 0.5]])}))

(defn- with [changes]
  #(state/overlay % changes))

(defn- second-object [changes]
  #(update-in % [:objects 2] merge changes))

(defn- drawn-again
  "Each object once more, in white and with `changes`."
  [changes]
  (fn [scene]
    (update scene :objects #(into % (map (fn [object] (merge object {:color [1 1 1]} changes))) %))))

(defn- as-lines [scene]
  (let [lines (fn [^Mesh mesh] (.withLines (Mesh/of (.positions mesh) (int-array 0)) (.triangles mesh)))]
    (update scene :objects (partial mapv #(update % :mesh lines)))))

(def ^:private unclipped
  "A view that cuts no triangle. A float buffer's unit of offset, and the rounding of an outline's slope, come
  from each piece of a cut triangle, and drivers cut differently."
  (with {:camera {:eye [0 0 22] :target [0 0 -1]} :projection {:fovy 75 :near 8 :far 70}}))

(def ^:private sides {:left -0.3 :right 0.7 :bottom -0.5 :top 0.25})
(def ^:private box {:type :orthographic :left -7 :right 9 :bottom -6 :top 5})

(def groups
  "For each group of states, its cases by name."
  {:compares
   (into {:test-off (second-object {:depth-func {:enabled? false}})
          :mask-off (second-object {:depth-func {:write? false}})
          :equal (drawn-again {:depth-func {:compare :equal}})
          :lequal-again (drawn-again {:depth-func {:compare :lequal}})
          :less-again (drawn-again {})
          :never (second-object {:depth-func {:compare :never}})
          :clear-past-one (with {:depth-buffer {:clear 7}})}
         (for [compare [:less :lequal :greater :notequal :gequal :always]]
           [compare (with {:depth-func {:compare compare} :depth-buffer {:clear 0.9}})]))

   :ranges-and-viewports
   {:subset (with {:depth-range {:near 0.2 :far 0.7}})
    :reversed-range (with {:depth-range {:near 1 :far 0} :depth-func {:compare :greater} :depth-buffer {:clear 0}})
    :range-past-one (with {:depth-range {:near -1 :far 2}})
    :range-for-one-object (second-object {:depth-range {:near 0 :far 0.1}})
    :offset (with {:viewport {:x 37 :y 70}})
    :negative-offset (with {:viewport {:x -21 :y -40}})
    :clamp (with {:projection {:clamp? true :near 3 :far 9}})
    :clamp-to-subset (with {:projection {:clamp? true :near 3 :far 9} :depth-range {:near 0.6 :far 0.3}})}

   :projections
   {:perspective (with {:projection {:fovy 95 :aspect 1.1}})
    :frustum (with {:projection (assoc sides :type :frustum)})
    :orthographic (with {:projection box})
    :orthographic-behind-the-eye (with {:projection (assoc box :near -2 :reversed? true)})
    :pinhole (with {:projection {:type :pinhole :fx 210 :fy 190 :cx 120.3 :cy 101.7}})
    :tilted-matrix #(assoc % :projection {:matrix [[1.2 0.1 0 0] [0 1.5 0.2 0] [0.05 0.1 -1.1 -2] [0 0 -1 0]]})
    :left-handed-matrix #(assoc %
                                :camera {:matrix [[1 0 0 0] [0 1 0 0] [0 0 -1 -2] [0 0 0 1]]}
                                :projection {:matrix [[1.2 0 0 0] [0 1.5 0 0] [0 0 1.05 -1] [0 0 1 0]]
                                             :clip-range :zero-to-one})
    :infinite (with {:projection {:far ##Inf}})
    :zero-to-one (with {:projection {:clip-range :zero-to-one}})
    :reversed (with {:projection {:reversed? true}})
    :reversed-infinite (with {:projection {:reversed? true :far ##Inf}})
    :reversed-minus-one-to-one (with {:projection {:reversed? true :clip-range :minus-one-to-one}})}

   :formats-and-arithmetic
   {:unorm16 (with {:depth-buffer {:format :unorm16}})
    :unorm24 identity
    :float32 (with {:depth-buffer {:format :float32}})
    :reversed-float32 (with {:depth-buffer {:format :float32} :projection {:reversed? true}})
    :separate (with {:arithmetic {:matrices :separate}})}

   :culling
   {:back (with {:cull :back})
    :front (with {:cull :front})
    :mirrored (comp (with {:cull :back}) (second-object {:transform {:scale [-1 1 1]}}))}

   :polygon-offset
   {:factor (drawn-again {:polygon-offset {:factor -1.5 :units -8}})
    :away (second-object {:polygon-offset {:factor 3}})
    :float-units (comp (with {:depth-buffer {:format :float32}})
                       unclipped
                       (drawn-again {:polygon-offset {:units -500}}))
    :reversed-float-units (comp (with {:depth-buffer {:format :float32} :projection {:reversed? true}})
                                unclipped
                                (drawn-again {:polygon-offset {:factor 1 :units 5000}}))}

   :lines
   {:lines as-lines
    :wide-lines (comp (with {:line-width 3}) as-lines)
    :wireframe (with {:wireframe? true})
    :culled-wireframe (with {:wireframe? true :cull :back})
    :outlines (comp (drawn-again {:wireframe? true :polygon-offset {:factor 0 :units 0}})
                    (with {:polygon-offset {:factor 2 :units 2}}))
    :offset-outlines (comp unclipped (drawn-again {:wireframe? true :polygon-offset {:factor -2 :units -2}}))}

   :passes
   {:pre-pass (with {:passes [{:shading {:type :none}} {:depth-func {:compare :equal :write? false}}]})
    :slices (with {:passes [{:projection {:near 5}} {:projection {:far 5} :clear-depth? true}]})
    :two-views (with {:passes [{} {:viewport {:x 200 :y 20 :width 120 :height 90} :projection {:fovy 30}}]})}})

(def model-files ["stanford-bunny.obj" "spot.obj" "teapot.obj"])

(defn- model-scene
  "A view of `mesh` from `direction`, in which a unit is the length of its box's diagonal."
  [^Mesh mesh direction]
  (let [[least greatest] (for [v [(.-min (.bounds mesh)) (.-max (.bounds mesh))]] [(.-x v) (.-y v) (.-z v)])
        centre (mapv #(/ (+ %1 %2) 2) least greatest)
        size (Math/sqrt (reduce + (map #(Math/pow (- %2 %1) 2) least greatest)))]
    {:viewport {:width 400 :height 300}
     :camera {:eye (mapv #(+ %1 (* size %2)) centre direction) :target centre}
     :projection {:near (* 0.1 size) :far (* 10 size)}
     :shading {:type :unlit}
     :background [0 0 0]
     :objects [{:mesh mesh :color [1 1 1]}]}))

(defn model-views
  "Scenes of the mesh in `file`, one for each format. The last is a close-up."
  [file]
  (let [mesh (Part/.mesh (first (.parts (cache/model (str file)))))]
    (for [[direction changes] [[[0.3 0.2 0.7] {}]
                               [[-0.6 0.4 -0.3] {:cull :back :depth-buffer {:format :unorm16}}]
                               [[0.1 0.1 0.2] {:projection {:reversed? true} :depth-buffer {:format :float32}}]]]
      (state/overlay (model-scene mesh direction) changes))))
