(ns lessons.cube-on-a-floor
  "From inside a cube, its base fights the floor on which it rests. The three classic remedies are a gap, the near plane
  and more bits. The last two only let the gap be smaller: they cannot separate surfaces that lie in one plane."
  (:require
   [fathom.core :refer [check]]
   [fathom.dsl :refer [add cube depth-buffer look-at plane planes scene translate]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def room
  (-> (scene)
      (look-at [0.7 0.9 0.9] [-0.2 0 -0.3])
      (planes 0.002 100)
      (depth-buffer :unorm16)
      (add :floor (plane 9) {:color :royalblue :rotate [0 20 0]})
      (add :cube (cube 2) {:color :sandybrown :texture {:checker 4} :translate [0 1 0]})))

(defn gap [s height]
  (translate s :cube [0 height 0]))

(def variants
  [["resting: 16 bits, near 0.002" room]
   ["resting: 24 bits, near 0.3" (-> room (depth-buffer :unorm24) (planes 0.3 100))]
   ["a gap of 0.004" (gap room 0.004)]
   ["a gap of 0.1" (gap room 0.1)]
   ["a gap of 0.004, near 0.3" (-> room (gap 0.004) (planes 0.3 100))]
   ["a gap of 0.004, 24 bits" (-> room (gap 0.004) (depth-buffer :unorm24))]])

(defn experiment []
  (let [rows (lesson/measure variants (fn [s frame]
                                        (assoc (lesson/fighting s) :floor-showing (:floor (lesson/coverage frame) 0))))]
    (lesson/print-table [:floor-showing :wrong :tied] rows)
    (lesson/say "With no gap, the floor shows through on " (:floor-showing (second rows))
                " pixels despite both other remedies.")
    {:rows rows :picture (lesson/sheet 3 (lesson/panels rows))}))

(comment
  ;; The floor is drawn first, and wins every tie. Press b for more bits, and drag: now it flickers instead.
  (show! #'room)
  (check room)

  ;; Press u to undo that, and lift the cube a little. The cause changes from coplanar to storage, and b or n cures it.
  (def room (gap room 0.004))
  (check room))

(lesson/script experiment)
