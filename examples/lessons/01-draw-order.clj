(ns lessons.draw-order
  "Sorting cannot replace the depth buffer: triangles can overlap in a cycle, and objects can pass through each other."
  (:require
   [fathom.dsl :refer [add cube depth-func look-at mesh orbit perspective scene shading]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def stage (-> (scene) (look-at [0 0 5]) (perspective {:fovy 38})))

(def blade (mesh [[-1.2 -0.8 -0.3] [1.5 -0.4 0.3] [-1.2 -0.1 -0.3]] [[0 1 2]]))

(def pinwheel
  "Three triangles, each with its tip over the base of the next."
  (-> (shading stage :unlit)
      (add :red blade {:color :tomato})
      (add :green blade {:color :mediumseagreen :rotate [0 0 120]})
      (add :blue blade {:color :dodgerblue :rotate [0 0 240]})))

(def crossing
  (-> stage
      (add :bar (cube [2.8 0.6 0.6]) {:color :gold :rotate [25 35 15]})
      (add :slab (cube [0.3 2 2]) {:color :dodgerblue :rotate [25 35 15]})))

(defn no-test [s]
  (depth-func s {:enabled? false}))

(defn experiment []
  (let [rows (mapcat (fn [[title s]]
                       (lesson/measure [[(str title ": as given") (no-test s)]
                                        [(str title ": painter's order") (assoc s :order :painter)]
                                        [(str title ": depth buffer") s]]
                                       (fn [_ frame] {:wrong-pixels (lesson/differing frame (lesson/draw s))})))
                     [["cycle" pinwheel] ["crossing" crossing]])
        blades (:objects pinwheel)
        best-order (apply min (for [a blades, b blades, c blades :when (distinct? a b c)]
                                (lesson/differing (lesson/draw (no-test (assoc pinwheel :objects [a b c])))
                                                  (lesson/draw pinwheel))))]
    (lesson/print-table [:wrong-pixels] rows)
    (lesson/say "The best of the cycle's six orders still leaves " best-order " pixels wrong.")
    {:rows rows :best-order best-order :picture (lesson/sheet 3 (lesson/panels rows))}))

(comment
  ;; The left side has the depth test, and the right side draws in the order given.
  (show! #'pinwheel {:beside {[:depth-func :enabled?] false}})

  ;; Turn the order round. Only the right side changes, and it is still wrong.
  (def pinwheel (update pinwheel :objects (comp vec reverse)))

  ;; Sorted far to near, the crossing boxes are wrong from every side.
  (show! (fn [seconds] (orbit crossing {:azimuth (* 20 seconds)})) {:beside {[:order] :painter}}))

(lesson/script experiment)
