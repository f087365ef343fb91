(ns lessons.depth-range
  "The depth range changes what is stored, and not what is seen, unless objects get ranges of their own."
  (:require
   [fathom.core :refer [depth-at]]
   [fathom.dsl :refer [add change cube depth-buffer depth-func depth-range look-at perspective scene sphere]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]
   [fathom.precision :as precision]))

(def ball-and-cube
  (-> (scene)
      (look-at [0 1.2 4])
      (perspective {:fovy 40 :near 2.5 :far 7})
      (add :ball (sphere 1.7) {:color :tomato :translate [-0.3 0 0.3]})
      (add :cube (cube 1.2) {:color :dodgerblue :translate [0.8 0.2 -1] :rotate [0 30 0]})))

(defn cube-on-top [s]
  (-> s (depth-range 0.2 1) (change :cube {:depth-range {:near 0 :far 0.2}})))

(def variants
  [["0 to 1" ball-and-cube]
   ["a subset: 0.5 to 0.75" (depth-range ball-and-cube 0.5 0.75)]
   ["1 to 0, with :greater" (-> ball-and-cube (depth-range 1 0) (depth-func :greater) (depth-buffer {:clear 0}))]
   ["ball 0.2 to 1, cube 0 to 0.2" (cube-on-top ball-and-cube)]])

(defn experiment []
  (let [plain (lesson/draw ball-and-cube)
        rows (lesson/measure variants (fn [s {:keys [width height] :as frame}]
                                        {:stored-on-ball (depth-at frame (quot width 3) (quot height 2))
                                         :bits-lost (precision/bits-lost s)
                                         :pixels-changed (lesson/differing plain frame)}))
        [_ subset backward own] (map :pixels-changed rows)]
    (lesson/print-table [:stored-on-ball :bits-lost :pixels-changed] rows)
    (lesson/say "A subset changes " subset " pixels, and a reversed range " backward ". A range of its own brings "
                own " pixels of the cube to the front.")
    {:rows rows
     :picture (lesson/sheet 4 (concat (lesson/panels rows)
                                      (lesson/panels (map #(assoc % :label "its depth") rows) :depth)))}))

(comment
  ;; The stored values. Press 1 to see that the picture stays the same, and 2 to come back.
  (show! #'ball-and-cube {:view :depth})
  (def ball-and-cube (depth-range ball-and-cube 0.5 0.75))

  ;; The cube gets the front of the range. Drag around: it stays on top from every side.
  (def ball-and-cube (cube-on-top ball-and-cube)))

(lesson/script experiment)
