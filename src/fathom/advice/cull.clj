(ns fathom.advice.cull
  "Internal. Back-face culling, the fix for two faces that lie back to back."
  {:no-doc true}
  (:require
   [fathom.advice.fights :as fights]
   [fathom.advice.trial :as trial]
   [fathom.check :as check]
   [fathom.check.unjudged :as unjudged]
   [fathom.check.views :as views]
   [fathom.pipeline :as pipeline])
  (:import
   (fathom.draw Draw DrawList)
   (fathom.draw.state Cull)
   (fathom.frame Frame)
   (fathom.raster Rasterizer)))

(set! *warn-on-reflection* true)

(defn- two-sided [fight]
  (filter #(= Cull/NONE (.cull (.faces ^Draw (:draw %)))) (concat (fights/front fight) (fights/back fight))))

(defn cullable? [fight]
  (boolean (and (::check/back-to-back? fight) (not= :state (:cause fight)) (seq (two-sided fight)))))

(defn thin?
  "Returns true when the sides of `fight` are as good as one sheet, and not the front and back of a solid."
  [fight]
  (or (= :coplanar (:cause fight))
      (and (fights/between-two? fight) (<= (:gap fight) (* 0.002 (fights/size (fights/front fight)))))))

(def ^:private samples-a-side 96)

(defn- sampled-depths
  "Returns the eye depth of `scene` at a grid of pixels."
  [{{:keys [^Rasterizer rasterizer plan]} :context :as search} scene]
  (let [^DrawList draw-list (:draw-list (pipeline/plan scene @plan))
        depths (.eyeDepths rasterizer (.drawUnshaded rasterizer draw-list (Frame.)))
        grid #(range 0 % (max 1 (quot % samples-a-side)))]
    (trial/spend! search 2)
    (vec (for [y (grid (.height (.tiling draw-list))), x (grid (.width (.tiling draw-list)))]
           (.at depths (int x) (int y))))))

(defn- opens-holes?
  "Returns true when `camera` sees through `after` where it met a surface in `before`."
  [search before camera after]
  (let [[old new] (map #(sampled-depths search (views/seen-through % camera)) [before after])
        same (for [[a b] (map vector old new)
                   :when (Double/isFinite a)]
               (<= (abs (- b a)) (* 0.05 (abs a))))]
    (< (* 0.005 (count same)) (count (remove true? same)))))

(defn cull [search {:keys [scene fights]}]
  (let [paths (distinct (map :path (mapcat two-sided (filter cullable? fights))))]
    {:patch (into {} (map #(vector (conj % :cull) :back)) paths)
     :summary (str "Cull the back faces of " (unjudged/listed (sort (map fights/owner paths)))
                   ". The faces that fight look opposite ways, so each then shows only from its own side.")
     :loses? (partial opens-holes? search scene)}))
