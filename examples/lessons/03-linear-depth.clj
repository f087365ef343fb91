(ns lessons.linear-depth
  "A raw depth buffer looks blank, because window depth follows 1 / distance. Linearising gives the distances back."
  (:require
   [fathom.core :refer [depth-at id-at image]]
   [fathom.dsl :refer [add copies cube look-at plane planes scene]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]
   [fathom.precision :as precision]))

(def pillars
  "Four pillars, whose fronts are 3, 5, 9 and 16 away."
  (-> (scene)
      (look-at [0 1 0] [0 1 -1])
      (planes 0.1 100)
      (add :floor (plane 40) {:color :darkgray})
      (copies :pillar (cube) (for [[across distance] [[-0.5 3] [-0.17 5] [0.16 9] [0.49 16]]]
                               {:scale [(* 0.15 distance) 2.5 0.5]
                                :translate [(* across distance) 1.25 (- -0.25 distance)]}))))

(defn stored-depth
  "Returns what `frame` stores in the middle of the object `id`, on the level of the eye."
  [{:keys [width height] :as frame} id]
  (let [y (quot height 2)
        columns (filterv #(= id (id-at frame % y)) (range width))]
    (depth-at frame (columns (quot (count columns) 2)) y)))

(defn experiment []
  (let [frame (lesson/draw pillars)
        rows (for [{:keys [id]} (rest (:objects pillars))
                   :let [stored (stored-depth frame id)]]
               {:label (name id)
                :stored stored
                :grey-level (Math/round (* 255.0 stored))
                :linearised (precision/eye-depth pillars stored)})]
    (lesson/print-table [:stored :grey-level :linearised] rows)
    (lesson/say "The pillars span " (- (:grey-level (last rows)) (:grey-level (first rows)))
                " of 255 grey levels in the raw buffer.")
    {:rows rows
     :picture (lesson/sheet 3 (for [view [:color :depth :linear-depth]] [view (image frame view)]))}))

(comment
  ;; The buffer as it is stored. Press 3 for the distances, and 2 to come back.
  (show! #'pillars {:view :depth})

  ;; Half of the range is gone by twice the near distance.
  (precision/window-depth pillars 0.2)

  ;; Move the near plane out, and the pillars appear.
  (def pillars (planes pillars 1.5 100)))

(lesson/script experiment)
