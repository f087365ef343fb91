(ns lessons.stencil
  "The stencil buffer marks pixels, so that a later draw can keep to them or keep off them, whatever its depth."
  (:require
   [fathom.dsl :refer [add change look-at perspective quad scene stencil torus]]
   [fathom.lessons :as lesson]
   [fathom.live :refer [show!]]))

(def stage (-> (scene {:background :lightsteelblue}) (look-at [1.6 1.4 2.6]) (perspective {:fovy 36 :near 0.5 :far 50})))

(def marking {:ref 1 :pass :replace})

(def ring
  "The outline is a fatter copy, which would cover the ring."
  (-> stage
      (add :base (torus 1.7) {:color :steelblue})
      (add :overlay (torus [1.8 2.2 1.8]) {:color :gold :shading {:type :unlit}})))

(def poster
  "The decal lies in the wall, and hangs over its corner."
  (-> stage
      (add :base (quad [1.7 1.2 1]) {:color :steelblue})
      (add :overlay (quad 0.9) {:color :gold :rotate [0 0 20] :translate [0.5 0.3 0]})))

(defn outlined [s]
  (-> s (stencil :base marking) (stencil :overlay {:compare :notequal :ref 1})))

(defn pasted [s]
  (-> s (stencil :base marking) (change :overlay {:stencil {:compare :equal :ref 1} :depth-func {:enabled? false}})))

(defn experiment []
  (let [rows (lesson/measure [["outline: no stencil" ring] ["outline: only off the marks" (outlined ring)]
                              ["decal: no stencil" poster] ["decal: only on the marks" (pasted poster)]]
                             (fn [s frame] (merge (lesson/coverage frame) (lesson/fighting s))))]
    (lesson/print-table [:base :overlay :wrong :tied] rows)
    {:rows rows :picture (lesson/sheet 4 (lesson/panels rows))}))

(comment
  ;; Press 9 to see the marks.
  (show! (outlined ring))

  ;; The decal needs no offset, and ends where the wall does.
  (show! poster {:beside (pasted poster)}))

(lesson/script experiment)
