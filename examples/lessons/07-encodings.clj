(ns lessons.encodings
  "Six signs, at 1, 10, ... 100,000, each 0.04% of its distance before its wall, and all the same size on screen.
  Standard depth loses the far ones and linear depth the near ones. Reversed float and log depth keep them all."
  (:require
   [fathom.core :refer [check]]
   [fathom.dsl :refer [add copies depth-buffer look-at planes quad reversed scene shading]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def sign-on-wall
  (-> (scene)
      (add :wall (quad 0.4) {:color :steelblue})
      (add :sign (quad 0.28) {:color :gold :translate [0 0 0.0004]})))

(def signs
  "The copy :at.3 stands at 10 to the power of 3."
  (-> (scene)
      (look-at [0 0 0] [0 0 -1])
      (planes 0.1 1e6)
      (shading :unlit)
      (copies :at sign-on-wall (for [power (range 6)
                                     :let [place [(* 0.46 (dec (mod power 3))) (- 0.25 (* 0.5 (quot power 3))) -1]]]
                                 {:transform [{:rotate [-5 12 0] :translate place} {:scale (Math/pow 10 power)}]}))))

(def variants
  [["standard, 24 bits" signs]
   ["reversed float32" (-> signs reversed (depth-buffer :float32))]
   ["linear, 24 bits" (depth-buffer signs {:encoding :linear})]
   ["log, 24 bits" (depth-buffer signs {:encoding :log})]])

(defn experiment []
  (let [rows (lesson/measure variants (fn [s _]
                                        (let [{:keys [pixels fights]} (check s {:advice? false})]
                                          {:wrong (:wrong pixels) :fighting (sort (map (comp name :front) fights))})))
        step-label "step / distance: blue 1e-7, red 0.01"]
    (lesson/print-table [:wrong :fighting] rows)
    (doseq [{:keys [label fighting]} rows]
      (lesson/say label ": " (- 6 (count fighting)) " of the 6 signs hold."))
    {:rows rows
     :picture (lesson/sheet 4 (concat (lesson/panels rows)
                                      (lesson/panels (map #(assoc % :label step-label) rows) :step-size)))}))

(comment
  ;; Press l for the next encoding, and watch the curve tilt. Press 4 to see the step on each sign.
  (show! #'signs)

  ;; A float buffer alone does not help, and nor does reversing a fixed-point one. The two together do.
  (def signs (depth-buffer signs :float32))
  (def signs (reversed signs)))

(lesson/script experiment)
