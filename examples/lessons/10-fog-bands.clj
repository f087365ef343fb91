(ns lessons.fog-bands
  "Old hardware looked fog up in a table, indexed by window depth. With a large far / near nearly all of the view
  falls into the last few entries, and the fog comes in bands."
  (:require
   [fathom.dsl :refer [add look-at plane planes scene shading]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def meadow
  (-> (scene {:background "#d9e6f2" :fog {:mode :exp :density 0.07}})
      (look-at [0 4 0] [0 0 -9])
      (planes 2 100)
      (shading :unlit)
      (add :grass (plane [200 1 80]) {:color "#0d401a" :translate [0 0 -42]})))

(def table-fog (update meadow :fog assoc :source :table :table-size 256))

(def variants
  [["per fragment, from distance" meadow]
   ["per vertex" (assoc-in meadow [:fog :source] :vertex)]
   ["per fragment, from window depth" (assoc meadow :fog {:source :window-depth :start 0.5 :end 1})]
   ["table, far / near 50" table-fog]
   ["table, far / near 250" (planes table-fog 0.4 100)]
   ["table, far / near 1000" (planes table-fog 0.1 100)]])

(defn worst-error
  "Returns the greatest difference between two frames, in levels of red."
  [frame exact]
  (let [red #(bit-and 255 (bit-shift-right % 16))]
    (apply max (map #(abs (- (red %1) (red %2))) (lesson/colors frame) (lesson/colors exact)))))

(defn experiment []
  (let [exact (lesson/draw meadow)
        rows (lesson/measure variants (fn [_ frame]
                                        {:shades (count (set (lesson/colors frame)))
                                         :worst-error (worst-error frame exact)}))]
    (lesson/print-table [:shades :worst-error] rows)
    (lesson/say "As far / near goes from 50 to 1000, the table's " (:shades (rows 3)) " shades fall to "
                (:shades (peek rows)) ".")
    {:rows rows :picture (lesson/sheet 3 (lesson/panels rows))}))

(comment
  ;; Drag the near plane's slider to the left, and watch the bands widen.
  (show! #'table-fog)
  (def table-fog (planes table-fog 0.1 100))

  ;; A larger table hides the fault, and fog from the distance does not have it.
  (def table-fog (assoc-in table-fog [:fog :table-size] 4096))
  (def table-fog (assoc-in table-fog [:fog :source] :eye-depth)))

(lesson/script experiment)
