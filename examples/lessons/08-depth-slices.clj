(ns lessons.depth-slices
  "A bolt 6 cm from the eye, and a ringed planet 30,000 km away. One 24-bit buffer cannot hold both,
  but it can hold each slice of the distance in turn, drawn far to near with a clear between."
  (:require
   [fathom.core :refer [slice]]
   [fathom.dsl :refer [add cylinder group look-at perspective planes scene sphere torus]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def planet
  (-> (scene)
      (add :globe (sphere 1.3e7) {:color :dodgerblue})
      (add :ring (torus [2.3e7 1e6 2.3e7]) {:color :burlywood})))

(def bolt
  (-> (scene)
      (add :shank (cylinder [0.005 0.02 0.005]))
      (add :head (cylinder [0.011 0.004 0.011] 6) {:translate [0 0.01 0]})))

(def space
  (-> (scene)
      (look-at [0 0 0] [0 0 -1])
      (perspective {:fovy 45 :near 0.01 :far 1e8})
      (group :planet planet {:rotate [22 0 15] :translate [2.5e6 3e6 -3e7]})
      (group :bolt bolt {:color :silver :rotate [35 0 -50] :translate [-0.019 -0.012 -0.06]})))

(defn experiment []
  (let [sliced (slice space 1000)
        slices (count (:passes sliced))
        rows (lesson/measure [["one buffer, near 0.01" space]
                              ["one buffer, near 1000" (planes space 1000 1e8)]
                              [(str slices " slices") sliced]]
                             (fn [_ frame] (lesson/coverage frame)))]
    (lesson/say "Pixels that show each object:")
    (lesson/print-table [:bolt.shank :planet.globe :planet.ring] rows)
    {:rows rows :slices slices :picture (lesson/sheet 3 (lesson/panels rows))}))

(comment
  ;; The planet is missing. Press n until it appears, and see what has become of the bolt.
  (show! #'space)

  ;; Each slice gets the whole buffer. The chart has one curve for each.
  (show! (slice space 1000))
  (map :projection (:passes (slice space 1000)))

  ;; Fewer slices are cheaper to draw, and coarser.
  (show! (slice space 1e5)))

(lesson/script experiment)
