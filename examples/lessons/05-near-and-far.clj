(ns lessons.near-and-far
  "A sign hangs 0.05 before a wall that is 500 away. The buffer's step there is in proportion to 1 / near - 1 / far,
  so the near plane is all that matters, and the far plane may as well be at infinity."
  (:require
   [fathom.dsl :refer [add group look-at perspective planes quad scene shading]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]
   [fathom.precision :as precision]))

(def sign-on-wall
  (-> (scene)
      (add :wall (quad [26 19 1]) {:color :steelblue})
      (add :sign (quad [18 11 1]) {:color :gold :translate [0 0 0.05]})))

(def far-sign
  (-> (scene)
      (look-at [0 0 500])
      (perspective {:fovy 2.5 :near 0.1 :far 2000})
      (shading :unlit)
      (group :far sign-on-wall {:rotate [-8 12 0]})))

(defn experiment []
  (let [rows (lesson/measure (for [near [0.1 10], [far far-text] [[600 "600"] [2000 "2000"] [##Inf "infinity"]]]
                               [(str "near " near ", far " far-text) (planes far-sign near far)])
                             (fn [s _] (assoc (lesson/fighting s) :step (precision/resolution s 500))))
        [far-in base _ _ near-out] (map :step rows)
        gains {:far (/ base far-in) :near (/ base near-out)}]
    (lesson/print-table [:step :wrong :tied] rows)
    (lesson/say "Far from 2000 to 600 makes the step " (:far gains) " times finer. "
                "Near from 0.1 to 10 makes it " (:near gains) " times finer.")
    {:rows rows :gains gains :picture (lesson/sheet 3 (lesson/panels rows))}))

(comment
  ;; The red dot on the chart is the gap. The fight ends when the curve drops under it.
  (show! #'far-sign)
  (precision/resolution far-sign 500)

  ;; Pulling the far plane in changes next to nothing.
  (def far-sign (planes far-sign 0.1 600))

  ;; Pushing the near plane out cures it, even with no far plane at all.
  (def far-sign (planes far-sign 10 ##Inf)))

(lesson/script experiment)
