(ns lessons.shadow-bias
  "Shadow acne is z-fighting seen from the light. A bias cures it, and too much lifts shadows off their objects."
  (:require
   [fathom.core :refer [check image patch]]
   [fathom.dsl :refer [add cube look-at perspective plane scene sphere]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def yard
  (-> (scene {:light {:camera {:eye [-6 5 -2]} :viewport {:width 256 :height 256}}})
      (look-at [2.5 3 4] [0.3 0.2 0]) (perspective {:fovy 40 :near 0.5 :far 30})
      (add :ground (plane 6) {:color :wheat})
      (add :wall (cube [0.1 1.2 2.4]) {:color :tomato :translate [-0.8 0.59 0]})
      (add :ball (sphere 0.9) {:color :steelblue :translate [1.3 0.45 0.2]})))

(defn experiment []
  (let [[best] (:advice (:shadows (check yard)))
        rows (lesson/measure [["no bias" yard] ["a bias of 0.06" (assoc-in yard [:light :bias] 0.06)]
                              ["fathom's answer" (patch yard (:patch best))]]
                             (fn [scene _] (select-keys (:shadows (check scene {:advice? false})) [:acne :leaks])))]
    (lesson/print-table [:acne :leaks] rows)
    (println (:summary best))
    {:rows rows
     :picture (lesson/sheet 3 (for [view [:color :fights], {:keys [label frame]} rows] [label (image frame view)]))}))

(comment
  (show! #'yard)
  (def yard (assoc-in yard [:light :bias] 0.06)))

(lesson/script experiment)
