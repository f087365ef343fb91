(ns fathom.export
  "Internal. Depth as standard files. Each function gives {:files :notes :warnings}: contents for
  fathom.io.output/write-files!, and sentences for the user. See docs/depth-files.md."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.export.camera :as camera]
   [fathom.export.instances :as instances]
   [fathom.io.data :as data]
   [fathom.number :as number]
   [fathom.pipeline.cached :as cached]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.readback :as readback]
   [fathom.rule :as rule])
  (:import
   (fathom.frame Points Readback)
   (fathom.io Png)
   (fathom.io.depth ExrWriter Grid Npy Pfm Png16)
   (java.util Arrays)))

(set! *warn-on-reflection* true)

(def ^:private millimetres 1000)

(def png-scale-option
  [:png-scale (str "What :png16 multiplies a distance by. The default, " millimetres ", stores metres as millimetres")])

(def options
  "The [key description] pairs of the options that `frame-files` takes."
  [[:export "More files: a vector of :exr, :pfm, :png16, :ply (a point cloud), :ids and :instances (masks by part and
             by object), :normals, :stencil and :camera (intrinsics and pose)"]
   [:distance "What :exr, :pfm and :png16 hold: :axis, the distance along the view axis (the default), or :ray"]
   png-scale-option])

(defn check-options
  "The :export (as a set), :distance and :png-scale of `given`, checked and with their defaults."
  ([given] (check-options given [:exr :pfm :png16 :ply :ids :camera :normals :instances :stencil]))
  ([{:keys [export distance png-scale]} formats]
   {:export (set ((rule/each (rule/choice formats))
                  [:export]
                  (if (or (nil? export) (sequential? export) (set? export)) (vec export) [export])))
    :distance ((rule/choice [:axis :ray]) [:distance] (or distance :axis))
    :png-scale (rule/positive [:png-scale] (or png-scale millimetres))}))

(defn join [& results]
  (apply merge-with into {:files [] :notes [] :warnings []} results))

(defn npy
  "The content of a .npy file of the Grid that `grid-fn` makes when the file is written."
  [grid-fn]
  #(Npy/write (grid-fn) %))

(defn- png16 [file-name {:keys [width height pieces grid]} scale]
  (let [meaning (str "distance x " (number/text scale 15) ", with 0 for no data")
        stored (Png16. pieces (int width) (int height) (double scale))
        lost (.lostCount stored)
        largest (double Png16/MAX_VALUE)
        span (when (pos? lost) (.span ^Grid @grid))]
    {:files [[file-name #(.write stored meaning %)]]
     :notes [(str file-name " holds " meaning ".")]
     :warnings (when span
                 [(str file-name " has 0 for " (number/counted lost "pixel") " that 16 bits cannot hold: at this scale"
                       " they reach from " (number/text (/ 1.0 scale)) " to " (number/text (/ largest scale) 5)
                       ", and the distances from " (number/text (.least span)) " to " (number/text (.greatest span)) "."
                       (when (pos? (.greatest span))
                         (str " The farthest fits with :png-scale "
                              (number/text (number/floor-to (/ largest (.greatest span)) 1)) ".")))])}))

(defn whole
  "Returns a Grid as the distances that `distance-files` takes."
  [^Grid grid]
  {:width (.-width grid) :height (.-height grid) :pieces [(.-values grid)] :grid (delay grid)})

(defn distance-files
  "`distances` as `base`.npy and in whichever of EXR, PFM and PNG the checked `options` ask for. They are a :width, a
  :height, their rows in :pieces, and the delay of a :grid, which a data set has no time to make for each picture."
  [base {:keys [width height pieces grid] :as distances} {:keys [export png-scale]}]
  (join {:files [[(str base ".npy") #(Npy/write pieces "<f8" (int-array [height width]) %)]]}
        (when (:exr export) {:files [[(str base ".exr") #(ExrWriter/write @grid %)]]})
        (when (:pfm export) {:files [[(str base ".pfm") #(Pfm/write @grid %)]]})
        (when (:png16 export) (png16 (str base "-16.png") distances png-scale))))

(defn- legend
  "Returns the :labels of the `surfaces` in a mask of one `kind`, and the :text of the table that names them."
  [kind surfaces]
  (let [{:keys [names labels]} (readback/numbered (case kind
                                                    :ids (readback/surface-names surfaces)
                                                    :instances (instances/names surfaces)))]
    (when (> (count names) Png16/MAX_VALUE)
      (error/fail! "[:export] has " kind ", which tells " Png16/MAX_VALUE " objects apart; this scene has " (count names) "."))
    {:labels labels :text (data/json-text {:version 1 kind (into [nil] names)})}))

(def ^:private legends
  "The legends of a plan's objects, made once for all their poses. Their Extent is a key that is quick to look up."
  (cached/weakly (fn [_extent] (atom {}))))

(defn- mask-files [frame kind]
  (let [{:keys [extent surfaces]} (:objects (frame/plan frame))
        {:keys [labels text]} (kind (swap! (legends extent) update kind #(or % (legend kind surfaces))))
        [picture table] (map #(str (name kind) %) [".png" ".json"])]
    {:files [[picture #(Png/writeGrey16 (readback/labels frame labels) (.width (frame/pixels frame)) (str "index into " table) %)]
             [table text]]}))

(defn normals-file
  "The file of the normals that `normals-fn` gives, in pieces."
  [width height normals-fn]
  {:files [["normals.npy" #(Npy/write (normals-fn) "<f4" (int-array [height width 3]) %)]]})

(defn camera-file [plan]
  {:files [["camera.json" (data/json-text (camera/describe plan))]]})

(defn frame-files
  "The files of the render command for `frame` and the checked `options`, and the delayed Grid of its :eye-depths.
  The contents read the frame as they are written, so it must not be drawn again before that."
  [frame {:keys [export distance] :as options}]
  (error/translating
    (let [pixels (frame/pixels frame)
          plan (frame/plan frame)
          read-back (frame/eye-depths frame)
          width (.width pixels)
          height (.height pixels)
          grid #(Grid. width height %)
          eye-depths (delay (grid (Readback/eyeDepths read-back)))
          points #(Points/of read-back @eye-depths)
          ray? (= :ray distance)]
      (assoc (join {:files [["color.png" #(Png/write (Readback/color pixels) %)]
                            ["depth.png" #(Png/write (Readback/linearDepth read-back) %)]
                            ["window-depth.npy" (npy #(grid (Readback/windowDepths pixels)))]]}
                   (distance-files "eye-depth" {:width width :height height :pieces (.rows read-back) :grid eye-depths}
                                   (when-not ray? options))
                   (when ray? (distance-files "ray-distance" (whole (.alongRays ^Points (points) 1)) options))
                   (when (:ply export) {:files [["points.ply" #(.write ^Points (points) (Readback/pixels (Readback/color pixels)) %)]]})
                   (when (:ids export) (mask-files frame :ids))
                   (when (:instances export) (mask-files frame :instances))
                   (when (:normals export) (normals-file width height #(readback/face-normal-rows frame)))
                   (when (:stencil export)
                     {:files [["stencil.npy" #(Npy/write [(.toArray (.asDoubleStream (Arrays/stream (Readback/stencils pixels))))]
                                                         "|u1" (int-array [height width]) %)]]})
                   (when (:camera export) (camera-file plan)))
             :eye-depths eye-depths))))
