(ns lessons.shadow-volumes
  "A pixel is in shadow when more back faces than front faces of a shadow's volume lie behind it.
  The volume reaches to infinity, so a far plane cuts it open and spoils the count."
  (:require
   [fathom.dsl :refer [add deform look-at perspective plane scene shadow-volume torus]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def hoop (deform (torus 2) (fn [{[x y z] :position}] [x (+ y 1.2 (* 0.3 x)) z])))

(def stage
  (-> (scene {:background :lightsteelblue})
      (look-at [1 4 5] [0 0.4 0])
      (perspective {:fovy 40 :near 0.5 :far 14})
      (add :floor (plane 7) {:color :wheat})
      (add :hoop hoop {:color :tomato})
      (add :volume (shadow-volume hoop [1 5 2 1])
           {:shading {:type :none} :depth-func {:write? false}
            :stencil {:depth-fail :decrement-wrap :back {:depth-fail :increment-wrap}}})
      (add :shadow (plane 7) {:color :dimgray :depth-func {:compare :equal} :stencil {:compare :notequal :ref 0}})))

(defn experiment []
  (let [infinite (perspective stage {:far ##Inf})
        rows (lesson/measure [["far plane at 14" stage] ["infinite far plane" infinite]
                              ["depth clamp" (perspective stage {:clamp? true})]]
                             (fn [_ frame] {:in-shadow (:shadow (lesson/coverage frame) 0)
                                            :wrong-pixels (lesson/differing frame (lesson/draw infinite))}))]
    (lesson/print-table [:in-shadow :wrong-pixels] rows)
    {:rows rows :picture (lesson/sheet 3 (lesson/panels rows))}))

(comment
  ;; Press i for an infinite far plane, and 9 to see the counts.
  (show! #'stage)
  (def stage (perspective stage {:clamp? true})))

(lesson/script experiment)
