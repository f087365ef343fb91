(ns fathom.scan.pictures
  "Internal. Close-ups of overlaps, and pictures of the whole model with their places."
  {:no-doc true}
  (:require
   [fathom.check :as check]
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.transform :refer [vector3 xyz]]
   [fathom.scan.setup :as setup])
  (:import
   (fathom.draw DrawList Extent Pass)
   (fathom.frame Frame Readback)
   (java.awt BasicStroke Color RenderingHints)
   (java.awt.geom Ellipse2D$Double)
   (java.awt.image BufferedImage)
   (org.joml Matrix4d Vector3d)))

(set! *warn-on-reflection* true)

(def close-up-size {:width 360 :height 240})
(def overview-size {:width 720 :height 480})
(def colors {:z-fighting 0xff2d3c :at-risk 0xffc21a})

(defn- with-lens
  "Returns `scene` at `size`, with a plain perspective lens in place of any that holds an aspect of its own."
  [scene {{:keys [type] :as projection} :projection} size fovy]
  (let [kept (select-keys projection [:near :far :reversed? :clip-range :clamp?])]
    (if (#{:matrix :orthographic} type)
      (assoc scene :viewport size)
      (cond-> (assoc scene :viewport size :projection (assoc kept :type :perspective :fovy fovy))
        (:passes scene) (update :passes (partial mapv #(dissoc % :viewport)))))))

(defn- draw
  "Returns the plan of `scene`, with the :rasterizer that drew it and its :pixels."
  [scene previous]
  (let [plan (check/showing (pipeline/plan scene previous))
        rasterizer (frame/rasterizer nil)]
    (assoc plan :rasterizer rasterizer :pixels (error/translating (.draw rasterizer (:draw-list plan) (Frame.))))))

(def ^:private plain-share
  "A close-up shows its fight plainly when that is seen on this share of the picture."
  0.01)

(defn- look
  "Returns the :scene of a close-up, its pictures as :drawn and :marked, and on how many pixels a fight is :seen."
  [plan {:keys [camera level]} fovy]
  (let [scene (with-lens (setup/seen-through plan camera level) (first (:passes plan)) close-up-size fovy)
        {:keys [rasterizer ^Frame pixels] :as drawn} (draw scene plan)
        marked (Readback/blank pixels)
        checked (check/of-pixels rasterizer drawn pixels nil)]
    (check/paint-fights! checked (Readback/pixels marked))
    {:scene scene :drawn (Readback/color pixels) :marked marked :seen (transduce (map :seen) + (:fights checked))}))

(defn close-up-of-plan
  "As `close-up`, and with its :scene. It saves work to give the plan of the scene. An overlap may be a long thin
  strip, or mostly covered, so the lens grows longer until the fight shows."
  [plan {{:keys [eye target]} :camera :keys [area from-distance places] :as overlap}]
  (let [side (Math/sqrt (:area (first places) area))
        ;; A gap fights only from afar, so its close-up is taken through a long lens.
        fitting (Math/toDegrees (* 2 (Math/atan2 (* 3 side) (.distance (vector3 eye) (vector3 target)))))
        enough (* plain-share (:width close-up-size) (:height close-up-size))]
    (reduce (fn [best fovy]
              (let [best (max-key :seen (look plan overlap fovy) best)]
                (cond-> best (<= enough (:seen best)) reduced)))
            {:seen -1}
            (take 4 (iterate #(/ % 5) (min 60 (max fitting (if (pos? from-distance) 0.05 20))))))))

(defn close-up
  "Returns two pictures of `scene` through the camera of an exposed `overlap`: :drawn, and :marked as by a check."
  [scene overlap]
  (close-up-of-plan (pipeline/plan scene) overlap))

(defn whole-view
  "Returns a scene that shows all of `plan` from above its front, or from below its back, with planes that fit."
  [{[{:keys [up]}] :passes :as plan} below?]
  (let [^Extent extent (:extent (:objects plan))
        radius (if (pos? (.size extent)) (/ (.size extent) 2) 1.0)
        back (.normalize (.mul (vector3 (if (= :z up) [0.5 -0.8 0.6] [0.5 0.6 0.8])) (if below? -1.0 1.0)))
        scene (setup/seen-through plan {:eye (xyz (.fma (.centre extent) (* 3.6 radius) back)) :target (xyz (.centre extent))} 0)]
    (cond-> (assoc scene :viewport overview-size :projection {:type :perspective :fovy 30 :near (* 2 radius) :far (* 5 radius)}
                   :background [0.93 0.94 0.95])
      (get-in scene [:projection :reversed?]) (assoc-in [:projection :reversed?] true)
      (:passes scene) (update :passes (partial mapv #(dissoc % :viewport :projection))))))

(defn whole-model
  "Returns a grey :image of all of `plan`, and a function that gives the :pixel of a point, from the top left."
  [plan {:keys [below?]}]
  (let [{:keys [^DrawList draw-list ^Frame pixels]} (draw (whole-view plan below?) plan)
        ^Pass pass (first (.passes draw-list))
        to-clip (.mul (.matrix (.projection pass)) (.view pass) (Matrix4d.))
        image (Readback/color pixels)
        rgb (Readback/pixels image)]
    ;; Few greys keep the file small, and leave colour to the marks.
    (dotimes [i (alength rgb)]
      (let [color (aget rgb i)
            luma (+ (* 77 (bit-and (bit-shift-right color 16) 255)) (* 150 (bit-and (bit-shift-right color 8) 255))
                    (* 29 (bit-and color 255)))]
        (aset rgb i (int (* 0x010101 (+ 48 (* 13 (bit-shift-right luma 12))))))))
    {:image image
     :pixel (fn [position]
              (let [^Vector3d ndc (.transformProject to-clip (vector3 position))]
                [(* (.width pixels) (/ (+ 1 (.x ndc)) 2)) (* (.height pixels) (/ (- 1 (.y ndc)) 2))]))}))

(defn positions
  "Returns the positions that a report lists for an overlap: of its places, and of its copies."
  [overlap]
  (distinct (map :position (concat [overlap] (:places overlap) (:copies overlap)))))

(defn mark!
  "Draws a ring on `image` for each [verdict x y] of `marks`, and returns it. Where they crowd, the first is drawn."
  [^BufferedImage image marks]
  (let [graphics (doto (.createGraphics image)
                   (.setRenderingHint RenderingHints/KEY_ANTIALIASING RenderingHints/VALUE_ANTIALIAS_OFF)
                   (.setStroke (BasicStroke. 2.0)))
        cells (group-by (fn [[_ x y]] [(quot (long x) 4) (quot (long y) 4)]) marks)
        radius (if (< 200 (count cells)) 2.0 6.0)]
    (doseq [[verdict x y] (sort-by #(= :z-fighting (first %)) (map first (vals cells)))]
      (.setColor graphics (Color. (int (colors verdict))))
      (.draw graphics (Ellipse2D$Double. (- x radius) (- y radius) (* 2 radius) (* 2 radius))))
    (.dispose graphics)
    image))

(defn overview
  "Returns a picture of all of `scene`, with a ring at each of `overlaps` that can be seen to flicker."
  [scene overlaps]
  (let [{:keys [image pixel]} (whole-model (pipeline/plan scene) {})]
    (mark! image (for [{:keys [verdict] :as overlap} overlaps, :when (colors verdict), position (positions overlap)]
                   (cons verdict (pixel position))))))
