(ns fathom.advice.scenes
  "A scene for each kind of fix. In each, the red :sign belongs in front of the blue :wall, and nothing else hides it."
  (:require
   [fathom.check.scenes :as scenes :refer [blue quad red sign-on-wall]]
   [fathom.core :as fathom]
   [fathom.pipeline :as pipeline])
  (:import
   (fathom.mesh Mesh)
   (org.joml Matrix4dc)))

(def ^:private view {:viewport {:width 160 :height 120} :depth-func {:compare :lequal}})

(defn- sign-first
  "Returns `scene` with the wall drawn last, so that it takes every tie."
  [scene]
  (update scene :objects (comp vec reverse)))

(def distant-sign
  "Both are small and seen through a long lens, so that the gap is wide beside a subpixel of any rasterizer."
  (assoc view
         :camera {:eye [50 30 300] :target [0 0 0]}
         :projection {:fovy 2 :near 0.05 :far 5000}
         :objects [(quad :sign red [0.3 0.2 0.03] [3 0.4 0] [-0.3 2 0])
                   (quad :wall blue [0 0 0] [6 0 0] [0 4 0])]))

(def decal
  (sign-on-wall {:distance 10 :gap 0 :slant 35 :tilt 10} view))

(def untested
  "The wall is drawn last, with no depth test."
  (-> (sign-on-wall {:distance 10 :gap 0.5 :slant 20} view)
      (update :objects (fn [[wall sign]] [sign (assoc wall :depth-func {:enabled? false})]))))

(def card
  "The wall is the back of the sign, and faces away."
  (assoc view
         :camera {:eye [2 1 5] :target [0 0 0]}
         :projection {:fovy 40 :near 0.1 :far 100}
         :cull :none
         :objects [(quad :sign red [0 0 0] [1 0 0] [0 1 0]) (quad :wall blue [0 0 0] [-1 0 0] [0 1 0])]))

(def far-away [600000.3 20.7 -480000.9])

(def far-by-matrices
  (let [placed #(assoc %1 :transform [{:translate %2} {:rotate [0 43 0] :translate far-away}])]
    (assoc view
           :camera {:eye (scenes/plus far-away [11.06 3.5 19.6]) :target far-away}
           :projection {:fovy 25 :near 1 :far 1000}
           :objects [(placed (quad :sign red [0 0 0] [2 0 0] [0 1.5 0]) [0.47 0.2 0.005])
                     (placed (quad :wall blue [0 0 0] [4 0 0] [0 3 0]) [0 0 0])])))

(def far-by-vertices
  (sign-on-wall {:distance 10 :gap 0.01 :slant 30 :origin far-away} (assoc view :projection {:near 1 :far 100})))

(def far-by-floats
  "Its vertices are floats, so only the arithmetic on them loses the gap."
  (let [centre [262144 131072 -393216]]
    (assoc view
           :camera {:eye (scenes/plus centre [61.3 47.1 23.7]) :target centre}
           :projection {:fovy 5 :near 10 :far 1000}
           :objects [(quad :wall blue centre [4 0 0] [0 3 0])
                     (quad :sign red (scenes/plus centre [0 0 0.03125]) [2 0 0] [0 1.5 0])])))

(def wide-parallel
  (-> (sign-on-wall {:distance 5 :gap 0.02 :slant 10} view)
      (assoc :projection {:type :orthographic :left -4 :right 4 :bottom -3 :top 3 :near -500000 :far 500000})
      sign-first))

(def outlines
  "The sign is lines that lie in the wall."
  (update-in decal [:objects 1 :mesh] #(-> (dissoc % :triangles) (assoc :lines [[0 1] [1 2] [2 3] [3 0] [0 2] [1 3]]))))

(def offset-under-log
  (fathom/patch decal {[:depth-buffer :encoding] :log [:objects :sign :polygon-offset] {:factor -1 :units -16}}))

(def prepass
  (assoc view
         :camera {:eye [2.3 1.7 4.1] :target [0 0 0]}
         :projection {:fovy 45 :near 0.1 :far 1000}
         :objects [{:id :sign :mesh {:shape :sphere :size 3 :segments 12} :color red
                    :transform {:rotate [10 25 5] :translate [0.1 0.2 0.3]}}]
         :passes [{:arithmetic {:matrices :separate} :shading {:type :none}}
                  {:arithmetic {:matrices :precomposed} :depth-func {:write? false}}]))

(defn as-arrays
  "Returns the settings of each pass of `scene`, with its :objects as plain arrays for another renderer."
  [scene]
  (let [{:keys [passes objects]} (pipeline/plan scene)]
    (for [[pass surfaces] (map vector passes (:by-pass objects))]
      (assoc (select-keys pass [:viewport :camera :projection :depth-buffer :arithmetic :shading])
             :objects (for [{:keys [name state part model]} surfaces]
                        (assoc (select-keys state [:color :depth-func :cull :polygon-offset])
                               :name (clojure.core/name name)
                               :positions (vec (Mesh/.positions (:mesh part)))
                               :triangles (vec (Mesh/.triangles (:mesh part)))
                               :lines (vec (Mesh/.lines (:mesh part)))
                               :matrix (vec (.get ^Matrix4dc model (double-array 16)))))))))
