(ns fathom.export
  "Internal. Depth as standard files. Each function gives {:files :notes :warnings}: contents for
  fathom.io.output/write-files!, and sentences for the user. See docs/depth-files.md."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.export.camera :as camera]
   [fathom.io.data :as data]
   [fathom.number :as number]
   [fathom.pipeline.frame :as frame]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.frame PixelGeometry Readback)
   (fathom.io Png)
   (fathom.io.depth ExrWriter Grid Npy Pfm Png16)))

(set! *warn-on-reflection* true)

(def ^:private millimetres 1000)

(def png-scale-option
  [:png-scale (str "What :png16 multiplies a distance by. The default, " millimetres ", stores metres as millimetres")])

(def options
  "The [key description] pairs of the options that `frame-files` takes."
  [[:export "More files: a vector of :exr, :pfm, :png16, :ply (a point cloud), :ids (an object-id image)
             and :camera (intrinsics and pose)"]
   [:distance "What :exr, :pfm and :png16 hold: :axis, the distance along the view axis (the default), or :ray"]
   png-scale-option])

(defn check-options
  "The :export (as a set), :distance and :png-scale of `given`, checked and with their defaults."
  ([given] (check-options given [:exr :pfm :png16 :ply :ids :camera]))
  ([{:keys [export distance png-scale]} formats]
   {:export (set ((rule/each (rule/choice formats))
                  [:export]
                  (if (or (nil? export) (sequential? export) (set? export)) (vec export) [export])))
    :distance ((rule/choice [:axis :ray]) [:distance] (or distance :axis))
    :png-scale (rule/positive [:png-scale] (or png-scale millimetres))}))

(defn- join [& results]
  (apply merge-with into {:files [] :notes [] :warnings []} results))

(defn npy
  "The content of a .npy file of the Grid that `grid-fn` makes when the file is written."
  [grid-fn]
  #(Npy/write (grid-fn) %))

(defn- png16 [file-name ^Grid distances scale]
  (let [meaning (str "distance x " (number/text scale 15) ", with 0 for no data")
        lost (Png16/lostCount distances scale)
        largest (double Png16/MAX_VALUE)
        span (.span distances)]
    {:files [[file-name #(Png16/write distances scale meaning %)]]
     :notes [(str file-name " holds " meaning ".")]
     :warnings (when (pos? lost)
                 [(str file-name " has 0 for " (number/counted lost "pixel") " that 16 bits cannot hold: at this scale"
                       " they reach from " (number/text (/ 1.0 scale)) " to " (number/text (/ largest scale) 5)
                       ", and the distances from " (number/text (.least span)) " to " (number/text (.greatest span)) "."
                       (when (pos? (.greatest span))
                         (str " The farthest fits with :png-scale "
                              (number/text (number/floor-to (/ largest (.greatest span)) 1)) ".")))])}))

(defn distance-files
  "`distances`, a Grid, as `base`.npy and in whichever of EXR, PFM and PNG the checked `options` ask for."
  [base distances {:keys [export png-scale]}]
  (join {:files [[(str base ".npy") (npy (constantly distances))]]}
        (when (:exr export) {:files [[(str base ".exr") #(ExrWriter/write distances %)]]})
        (when (:pfm export) {:files [[(str base ".pfm") #(Pfm/write distances %)]]})
        (when (:png16 export) (png16 (str base "-16.png") distances png-scale))))

(defn- id-files [frame]
  (let [pixels (frame/pixels frame)
        by-surface (map (comp schema/id-text :name) (get-in (frame/plan frame) [:objects :surfaces]))
        names (distinct by-surface)
        labels (int-array (map (zipmap names (iterate inc 1)) by-surface))]
    (when (> (count names) Png16/MAX_VALUE)
      (error/fail! "[:export] has :ids, which tells " Png16/MAX_VALUE " objects apart; this scene has " (count names) "."))
    {:files [["ids.png" #(Png/writeGrey16 (PixelGeometry/labels pixels labels) (.width pixels) "index into ids.json" %)]
             ["ids.json" (data/json-text {:version 1 :ids (into [nil] names)})]]}))

(defn frame-files
  "The files of the render command for `frame` and the checked `options`, and the Grid of its :eye-depths.
  The contents read the frame as they are written, so it must not be drawn again before that."
  [frame {:keys [export distance] :as options}]
  (error/translating
    (let [pixels (frame/pixels frame)
          read-back (frame/eye-depths frame)
          grid #(Grid. (.width pixels) (.height pixels) %)
          eye-depths (grid (Readback/eyeDepths read-back))
          ray? (= :ray distance)]
      (assoc (join {:files [["color.png" #(Png/write (Readback/color pixels) %)]
                            ["depth.png" #(Png/write (Readback/linearDepth read-back) %)]
                            ["window-depth.npy" (npy #(grid (Readback/windowDepths pixels)))]]}
                   (distance-files "eye-depth" eye-depths (when-not ray? options))
                   (when ray? (distance-files "ray-distance" (PixelGeometry/rayDistances read-back eye-depths) options))
                   (when (:ply export) {:files [["points.ply" #(PixelGeometry/writePoints read-back eye-depths %)]]})
                   (when (:ids export) (id-files frame))
                   (when (:camera export) {:files [["camera.json" (data/json-text (camera/describe frame))]]}))
             :eye-depths eye-depths))))
