(ns fathom.repair.three
  "What real three.js makes of a model before and after its repair."
  (:require
   [clojure.java.io :as io]
   [fathom.pipeline :as pipeline]
   [fathom.test.browser :as browser]))

(defn- orbit
  "Cameras spread over a sphere around a model, so that they see it from below too."
  [extent n]
  (let [centre (.centre extent)
        target [(.x centre) (.y centre) (.z centre)]]
    (for [i (range n)
          :let [y (- 1 (/ (+ i i 1.0) n))
                radius (Math/sqrt (- 1 (* y y)))
                angle (+ 0.4 (* 2.39996 i))]]
      {:eye (mapv #(+ %1 (* (.size extent) %2)) target [(* radius (Math/cos angle)) y (* radius (Math/sin angle))])
       :target target
       :up [0 1 0]})))

(defn compare-all
  "Returns the counts of test/browser/repair/compare.js for each case: the files :before and :after, both under `dir`,
  and the :report of the repair. It looks from `n` cameras around the model, and at the worst of its overlaps."
  [dir cases n]
  (let [path #(str (.relativize (.toPath (io/file dir)) (.toPath (io/file %))))]
    (browser/run "repair/compare.js"
                 {:width 320
                  :height 240
                  :cases (for [{:keys [before after report]} cases
                               :let [extent (pipeline/extent (str before))
                                     close (mapcat #(map :camera (or (:places %) [%])) (:overlaps (:before report)))]]
                           {:before (path before)
                            :after (path after)
                            :depth (/ (.size extent) 500)
                            :views (for [camera (concat (take 3 close) (orbit extent n))]
                                     (merge camera (select-keys (:settings report) [:near :far])))})}
                 dir)))

(defn new-errors
  "Returns, for each case, the codes of the errors that Khronos's validator finds :after and not :before."
  [cases]
  (let [errors (fn [{:keys [messages]}] (into #{} (comp (filter #(zero? (:severity %))) (map :code)) messages))]
    (for [[before after] (partition 2 (browser/validate-gltf (mapcat (juxt :before :after) cases)))]
      (remove (errors before) (errors after)))))
