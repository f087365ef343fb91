(ns fathom.pipeline.readback
  "Internal. Where the pixels of a frame are in the world, and what they show."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.transform :refer [xyz]]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw Pass)
   (fathom.draw.state Span)
   (fathom.frame PixelGeometry SpanGeometry)
   (org.joml Matrix4d Matrix4dc Vector3d)))

(set! *warn-on-reflection* true)

(defn- with-ids
  "Returns the Java frame of `frame`. One of depth alone is drawn again, so that its pixels know their triangles."
  ^fathom.frame.Frame [frame]
  (let [pixels (frame/pixels frame)]
    (if (.-ids pixels)
      pixels
      (.drawUnshaded (frame/drawn-by frame) (.withIds (.drawList pixels)) (fathom.frame.Frame.)))))

(defn vectors
  "Returns three doubles for each pixel: its :position or its :normal."
  ^doubles [frame kind]
  (error/translating
    (PixelGeometry/vectors (with-ids frame) (case kind :position Span/POSITION :normal Span/NORMAL))))

(defn face-normal-rows [frame]
  (PixelGeometry/rows (with-ids frame) (bit-or Span/NORMAL SpanGeometry/FLAT)))

(defn numbered
  "Returns the distinct :names among those `by-surface`, and for each surface the :labels that count them from 1."
  [by-surface]
  (let [names (distinct by-surface)]
    {:names names :labels (int-array (map (zipmap names (iterate inc 1)) by-surface))}))

(defn labels
  "Returns for each pixel of `frame` the one of `by-surface` that it shows, or 0."
  ^chars [frame by-surface]
  (PixelGeometry/labels (with-ids frame) by-surface))

(defn surface-names [surfaces]
  (map (comp schema/id-text :name) surfaces))

(defn project [frame [x y z]]
  (mapv #(.project (frame/sampler frame) (int %) (double x) (double y) (double z)) (range 3)))

(defn unproject [frame [x y z]]
  (xyz (.unproject (frame/sampler frame) (double x) (double y) (double z))))

(defn- rows [^Matrix4dc matrix]
  (mapv (fn [row] (mapv #(+ 0.0 (.get matrix (int %) (int row))) (range 4))) (range 4)))

(defn matrices [frame]
  (let [^Pass pass (first (.passes (.drawList (frame/pixels frame))))]
    {:view (rows (.translate (.view pass) (.negate (.origin pass) (Vector3d.)) (Matrix4d.)))
     :projection (rows (.matrix (.projection pass)))}))
