(ns lessons.polygon-offset
  "Decals and outlines lie in their surface, so no buffer can separate them.
  A polygon offset can, if its sign suits the direction of depth."
  (:require
   [fathom.core :refer [check]]
   [fathom.dsl :refer [add depth-buffer look-at perspective polygon-offset quad reversed scene shading sphere]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def stage (-> (scene) (look-at [1.6 1 2.4]) (perspective {:fovy 36 :near 0.5 :far 50})))

(def poster
  (-> (shading stage :unlit)
      (add :base (quad [1.9 1.3 1]) {:color :steelblue})
      (add :overlay (quad 0.9) {:color :gold :rotate [0 0 20]})))

(def ball
  (-> stage
      (add :base (sphere 1.7 12) {:color :steelblue})
      (add :overlay (sphere 1.7 12) {:color :gold :wireframe? true :shading {:type :unlit}})))

(defn reversed-float [s]
  (-> s reversed (depth-buffer :float32)))

(def variants
  "A decal is pulled forward. Lines have no slope to scale, so under an outline the faces are pushed back."
  (for [[title s id sign] [["decal" poster :overlay -1] ["outline" ball :base 1]]
        :let [offset #(polygon-offset s id % (* 4 %))]
        [label variant] [["no offset" s]
                         [(str "offset " sign) (offset sign)]
                         [(str "reversed, offset " sign) (reversed-float (offset sign))]
                         [(str "reversed, offset " (- sign)) (reversed-float (offset (- sign)))]]]
    [(str title ": " label) variant]))

(defn experiment []
  (let [rows (lesson/measure variants (fn [_ frame] {:pixels-showing (:overlay (lesson/coverage frame) 0)}))
        [bare pulled sunk] (map :pixels-showing rows)]
    (lesson/print-table [:pixels-showing] rows)
    (lesson/say "Of the decal's " pulled " pixels, " bare " show with no offset, and " sunk
                " when reversed depth keeps the old sign.")
    {:rows rows :picture (lesson/sheet 4 (lesson/panels rows))}))

(comment
  ;; Drag the camera, and the decal flickers. Then pull it toward the eye.
  (show! #'poster)
  (def poster (polygon-offset poster :overlay -1 -4))

  ;; Reverse depth and forget the offset: the decal sinks. The window's r key would have turned the offset round.
  (def poster (reversed-float poster))
  (check poster)

  ;; An outline, without and with an offset on the faces.
  (show! ball {:beside {[:objects :base :polygon-offset] {:factor 1 :units 4}}}))

(lesson/script experiment)
