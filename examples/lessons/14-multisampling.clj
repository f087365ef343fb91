(ns lessons.multisampling
  "With several samples in a pixel, an outline has several depths. Their mean lies between two surfaces, on neither."
  (:require
   [fathom.core :refer [eye-depths image]]
   [fathom.dsl :refer [add look-at multisample perspective quad scene]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]])
  (:import
   (java.awt.image BufferedImage)))

(def stage
  (-> (scene) (look-at [0 0 0] [0 0 -1]) (perspective {:fovy 40 :near 1 :far 20})
      (add :wall (quad 9) {:color :steelblue :translate [0 0 -6]})
      (add :card (quad 0.9) {:color :gold :rotate [0 0 12] :translate [0 0 -2]})))

(defn hanging? [distance]
  (< 2.01 distance 5.99))

(defn from-above
  "Returns a picture of every pixel's point, with the eye below it. Points that hang in the air are red."
  [{:keys [width height] :as frame}]
  (let [picture (BufferedImage. width height BufferedImage/TYPE_INT_RGB)]
    (doseq [[index distance] (map-indexed vector (eye-depths frame))
            :let [x (+ (/ width 2) (* (- (mod index width) (/ width 2)) distance 0.16))]]
      (.setRGB picture x (* height (- 1 (/ distance 6.5))) (if (hanging? distance) 0xff5050 0xffffff)))
    picture))

(defn experiment []
  (let [rows (lesson/measure (cons ["1 sample" stage]
                                   (for [resolve [:sample-zero :min :average]]
                                     [(str "8 samples, " (name resolve)) (multisample stage 8 resolve)]))
                             (fn [_ frame] {:hanging (count (filter hanging? (eye-depths frame)))
                                            :colours (count (set (lesson/colors frame)))}))]
    (lesson/print-table [:colours :hanging] rows)
    {:rows rows
     :picture (lesson/sheet 4 (concat (for [{:keys [label frame]} rows] [label (image frame)])
                                      (for [{:keys [frame]} rows] ["its depth, from above" (from-above frame)])))}))

(comment
  (show! (multisample stage 8 :average) {:view from-above})
  (show! (assoc stage :viewport {:width 64 :height 48}) {:beside {[:depth-buffer :samples] 4} :view :color}))

(lesson/script experiment)
