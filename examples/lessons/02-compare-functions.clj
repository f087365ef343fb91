(ns lessons.compare-functions
  "What each compare function keeps. The near cube is drawn twice, orange and then green, and the far one last."
  (:require
   [fathom.core :refer [explain]]
   [fathom.dsl :refer [add cube depth-buffer depth-func look-at perspective plane scene]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def cubes
  (-> (scene)
      (look-at [1.6 1.9 3.6] [0 0.4 0])
      (perspective {:fovy 40 :near 0.1 :far 100})
      (add :floor (plane 4) {:color :silver :texture {:checker 8}})
      (add :first (cube) {:color :darkorange :texture {:checker 4} :translate [-0.2 0.51 0.7]})
      (add :again (cube) {:color :lightgreen :texture {:checker 4} :translate [-0.2 0.51 0.7]})
      (add :far (cube) {:color :dodgerblue :texture {:checker 4} :translate [0.2 0.51 -1]})))

(def cleared-to-0 (depth-buffer cubes {:clear 0}))

(def variants
  [[":less" (depth-func cubes :less)]
   [":lequal" (depth-func cubes :lequal)]
   [":equal, after a depth pre-pass" (assoc cubes :passes [{:shading {:type :none}} {:depth-func {:compare :equal}}])]
   [":greater, cleared to 0" (depth-func cleared-to-0 :greater)]
   [":gequal, cleared to 0" (depth-func cleared-to-0 :gequal)]
   [":notequal" (depth-func cubes :notequal)]
   [":always" (depth-func cubes :always)]
   [":never" (depth-func cubes :never)]
   [":less, read-only" (depth-func cubes {:write? false})]])

(defn experiment []
  (let [rows (lesson/measure variants (fn [_ frame] (lesson/coverage frame)))
        read-only-against-always (lesson/differing (:frame (peek rows)) (:frame (rows 6)))]
    (lesson/say "Pixels that show each object:")
    (lesson/print-table [:first :again :far :floor] rows)
    (lesson/say "A read-only buffer stays clear, so every fragment passes. It differs from :always in "
                read-only-against-always " pixels.")
    {:rows rows :read-only-against-always read-only-against-always :picture (lesson/sheet 3 (lesson/panels rows))}))

(comment
  ;; Press c in the window to go through the functions, and click a pixel to see each fragment meet the test.
  (show! #'cubes)

  ;; The same table, for the middle of the picture. The green cube ties with the orange one, and fails.
  (explain cubes 560 360)

  ;; With :lequal, the last of two equal depths wins.
  (def cubes (depth-func cubes :lequal))

  ;; With :greater nothing shows, because nothing is beyond the clear value of 1. Then clear to 0.
  (def cubes (depth-func cubes :greater))
  (def cubes (depth-buffer cubes {:clear 0})))

(lesson/script experiment)
