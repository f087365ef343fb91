(ns fathom.live.paint
  "Internal. Marks, painted with Quil."
  {:no-doc true}
  (:require
   [fathom.live.marks :as marks]
   [fathom.live.text :as text]
   [quil.core :as q])
  (:import
   (java.awt Color Graphics2D RenderingHints)
   (java.awt.image BufferedImage DataBufferInt DirectColorModel Raster)
   (processing.core PConstants PImage)))

(set! *warn-on-reflection* true)

(defn- fill! [color]
  (q/no-stroke)
  (apply q/fill (marks/colors color)))

(defn- text!
  "Java2D draws the text, with the metrics that the layout measured. Processing's fonts come only in whole sizes."
  [{[x y] :at [_ size :as font] :font :keys [^String text color align]}]
  (let [[red green blue] (marks/colors color)
        left (- x (* ({:left 0 :center 0.5 :right 1} align) (text/width font text)))]
    (doto ^Graphics2D (.getNative (q/current-graphics))
      (.setRenderingHint RenderingHints/KEY_TEXT_ANTIALIASING RenderingHints/VALUE_TEXT_ANTIALIAS_ON)
      (.setRenderingHint RenderingHints/KEY_FRACTIONALMETRICS RenderingHints/VALUE_FRACTIONALMETRICS_ON)
      (.setFont (text/awt-font font))
      (.setColor (Color. (int red) (int green) (int blue)))
      (.drawString text (float left) (float (+ y (Math/round (* 0.36 (double size)))))))))

(defn- picture!
  "Java2D takes the picture as it is, where a PImage would cost two more copies of each frame."
  [{[x y width height] :pixels :keys [^BufferedImage picture]}]
  (let [^Graphics2D graphics (.getNative (q/current-graphics))]
    (.setRenderingHint graphics RenderingHints/KEY_INTERPOLATION
                       (if (< width (.getWidth picture))
                         RenderingHints/VALUE_INTERPOLATION_BILINEAR
                         RenderingHints/VALUE_INTERPOLATION_NEAREST_NEIGHBOR))
    (locking picture
      (.drawImage graphics picture (int x) (int y) (int width) (int height) nil))))

(defn mark!
  "Paints one mark of fathom.live.marks, which is in pixels."
  [{[x y width height] :box :keys [color radius at points weight] :as mark}]
  (case (:mark mark)
    :area nil
    :picture (picture! mark)
    :text (text! mark)
    :rect (do (fill! color)
              (if radius (q/rect x y width height radius) (q/rect x y width height)))
    :dot (do (fill! color)
             (q/ellipse (first at) (second at) (* 2 radius) (* 2 radius)))
    :line (do (q/no-fill)
              (apply q/stroke (marks/colors color))
              (q/stroke-weight weight)
              ;; Hairlines are crisp when snapped to pixels, and curves smooth when not.
              (q/hint (if (= 1 weight) :disable-stroke-pure :enable-stroke-pure))
              (q/begin-shape)
              (doseq [[x y] points] (q/vertex x y))
              (q/end-shape))))

(defn ->quil-image
  "Returns a new PImage of `picture`."
  [^BufferedImage picture]
  (let [[width height] [(.getWidth picture) (.getHeight picture)]
        image (PImage. (int width) (int height) PConstants/RGB)
        ^DirectColorModel argb (java.awt.image.ColorModel/getRGBdefault)
        ;; Drawing into the PImage's own array sets the alpha bits, which Processing expects even in RGB.
        raster (Raster/createWritableRaster (.createCompatibleSampleModel argb width height)
                                            (DataBufferInt. (.-pixels image) (int (* width height)))
                                            nil)]
    (doto (.createGraphics (BufferedImage. argb raster false nil))
      (.drawImage picture 0 0 nil)
      .dispose)
    image))
