(ns lessons.early-depth-test
  "The depth test can run before the fragment function, and spare it the hidden fragments, if the near ones come first.
  A function that writes depth must run before the test, even if it writes what was there already."
  (:require
   [fathom.core :refer [fragment-counts image render]]
   [fathom.dsl :refer [look-at perspective quad row scene]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def cards
  "Eight overlapping cards, near to far."
  (-> (scene)
      (look-at [0 0 4])
      (perspective {:fovy 36})
      (row :card (quad [2 1.5 1]) 8 [0.16 0.11 -0.1] {:translate [-0.5 -0.35 0]})))

(def far-to-near (update cards :objects (comp vec reverse)))

(defn heat [runs]
  (let [share (/ (dec runs) 7.0)]
    [(+ 0.15 (* 0.85 share)) (- 0.45 (* 0.25 share)) (- 0.9 (* 0.8 share))]))

(defn count-runs
  "Draws `s` with a function that counts its own runs, and then paints each pixel by its count."
  [label s declared]
  (let [runs (atom {})
        counting (fn [{:keys [x y z]}]
                   (swap! runs update [x y] (fnil inc 0))
                   (when (:writes-depth? declared) {:depth z}))
        painting (fn [{:keys [x y]}] {:color (heat (@runs [x y] 1))})]
    (lesson/draw (assoc s :fragment (assoc declared :fn counting)))
    {:label label :pixels (count @runs) :runs (reduce + (vals @runs)) :frame (lesson/draw (assoc s :fragment painting))}))

(defn experiment []
  ;; A function that declares nothing runs once a pixel in any order. One that may discard runs as each fragment passes.
  (let [rows [(count-runs "early test, near to far" cards {:discards? true})
              (count-runs "early test, far to near" far-to-near {:discards? true})
              (count-runs "writes depth, near to far" cards {:writes-depth? true})]]
    (lesson/print-table [:pixels :runs] rows)
    (lesson/say "Writing depth runs the function " (/ (:runs (peek rows)) (:runs (first rows))) " times as often.")
    {:rows rows
     :picture (lesson/sheet 4 (cons ["eight cards; blue is 1 run, red is 8" (image (lesson/draw cards))]
                                    (lesson/panels rows)))}))

(comment
  ;; Click where the cards overlap. The first fragment passes, and the other seven fail before any shading.
  (show! #'cards)
  (fragment-counts (render cards))

  ;; Click again. The picture is the same, but now all eight pass.
  (def cards far-to-near)
  (fragment-counts (render cards)))

(lesson/script experiment)
