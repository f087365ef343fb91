(ns fathom.core
  "Draw a scene's depth as OpenGL would, and find where it shows the wrong surface. See docs/repl.md.

  A scene is a plain map (see docs/scene.md), the path of a scene or mesh file, or a var that holds either. Pixels
  count from the bottom left, as gl_FragCoord does. Bad input throws ex-info with a message for a person."
  (:require
   [fathom.error :as error]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.readback :as readback]
   [fathom.pipeline.slices :as slices]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch]
   [fathom.view.origin :as origin])
  (:import
   (fathom.frame Frame Readback)
   (java.awt.image BufferedImage)))

(set! *warn-on-reflection* true)

(defn load-scene
  "Returns the scene in the EDN or JSON file at `path`, or the scene of the parts of the mesh file there.
  Mesh files are read once, and again only when they change."
  [path]
  (file/load-scene path))

(defn patch
  "Returns `scene` with each key path of `changes` set to its value: {[:projection :near] 0.5}.
  The step after :objects is an object's id, and nil removes a key."
  [scene changes]
  (patch/apply-to (file/as-scene scene) changes))

(defn slice
  "Returns `scene` cut into depth slices, which are drawn far to near with a clear between.
  No slice's far / near is over `ratio`."
  ([scene] (slice scene 1000))
  ([scene ratio]
   (let [scene (file/as-scene scene)]
     (assoc scene :passes (slices/passes scene ratio)))))

(defn render
  "Returns a new frame of `scene`. It has the keys :width, :height, :format, :triangles, :kernel, :threads and :warnings.
  The `options` :threads and :kernel (:best, :scalar or :vector) change the speed, and never a bit of the frame."
  ([scene] (render scene nil))
  ([scene options] (frame/draw scene options)))

(defn render!
  "Draws `scene` into the memory of `frame`, and returns `frame`. One thread at a time may use a frame."
  [frame scene]
  (frame/draw! frame scene))

(defn- pixels-at ^Frame [frame x y]
  (doto (frame/pixels frame) (-> .drawList (frame/check-pixel! x y))))

(defn depth-at
  "Returns the window depth that `frame` stores at a pixel, on the scale 0 to 1."
  [frame x y]
  (.windowDepth (pixels-at frame x y) (int x) (int y)))

(defn eye-depth-at
  "Returns the distance along the view axis that a pixel's stored depth stands for, or 0.0 where nothing was drawn."
  [frame x y]
  (pixels-at frame x y)
  (.at (frame/eye-depths frame) (int x) (int y)))

(defn window-depths
  "Returns a new double array of the window depth of every pixel of `frame`, top row first."
  ^doubles [frame]
  (frame/shaped frame (error/translating (Readback/windowDepths (frame/pixels frame)))))

(defn eye-depths
  "Returns a new double array of the distance of every pixel of `frame` along the view axis, top row first.
  It has 0.0 where nothing was drawn."
  ^doubles [frame]
  (frame/shaped frame (error/translating (Readback/eyeDepths (frame/eye-depths frame)))))

(defn id-at
  "Returns the id of the object that a pixel shows, or nil. A part of an object is \"id/part\"."
  [frame x y]
  (get-in (frame/plan frame) [:objects :surfaces (.surface (pixels-at frame x y) (int x) (int y)) :name]))

(defn stencil-at
  "Returns the stencil value that `frame` stores at a pixel, from 0 to 255."
  [frame x y]
  (long (.stencil (pixels-at frame x y) (int x) (int y))))

(defn positions
  "Returns a new double array of x, y and z in the world for every pixel of `frame`, top row first.
  They are exact, from the triangle that the pixel shows, and NaN where it shows none."
  ^doubles [frame]
  (frame/shaped frame (readback/vectors frame :position)))

(defn normals
  "As `positions`, but the unit normals in the world, on the side that the eye sees."
  ^doubles [frame]
  (frame/shaped frame (readback/vectors frame :normal)))

(defn project
  "Returns [x y z] as gl_FragCoord would have it in `frame`, for a `point` of the world. It is NaN behind the eye."
  [frame point]
  (readback/project frame (rule/point ['point] point)))

(defn unproject
  "Returns the point of the world that `frame` has at the window position [x y z]. It is the inverse of `project`."
  [frame position]
  (readback/unproject frame (rule/point ['position] position)))

(defn matrices
  "Returns the :view and the :projection matrix that `frame` was drawn with, each as four rows."
  [frame]
  (readback/matrices frame))

(defn target
  "Returns the frame of one of the :targets of the scene of `frame`. `render!` on `frame` may draw it again."
  [frame target-name]
  (let [{:keys [targets]} (frame/plan frame)]
    (or (get targets target-name)
        (error/fail! "The frame has no target " (error/brief target-name) ". "
                     (when (seq targets) (error/suggestion target-name (keys targets)))))))

(defn geometry
  "Returns any value of :mesh as a map of :positions and :triangles, with :normals, :uvs and :colors where it has them."
  [mesh]
  ((requiring-resolve 'fathom.pipeline.meshes.geometry/of) mesh))

(defn samples-passed
  "Returns a map from the id of each object of `frame` to its occlusion query: how many samples passed as it was drawn."
  [frame]
  (let [surfaces (get-in (frame/plan frame) [:objects :surfaces])
        counts (.samplesPassed (frame/drawn-by frame) (.drawList (frame/pixels frame)) (count surfaces))]
    (apply merge-with + {} (map #(hash-map (:object %1) %2) surfaces counts))))

(defn fragment-counts
  "Returns how many fragments of `frame` were :tested against the buffer, :passed, and were :shaded."
  [frame]
  (let [counts (.counts (frame/drawn-by frame) (frame/pixels frame))]
    {:tested (.tested counts) :passed (.passed counts) :shaded (.shaded counts)}))

(def ^:private view-rule (rule/choice [:color :depth :linear-depth :step-size :fights :normals :ids :overdraw :stencil]))

(defn image
  "Returns a new BufferedImage of `frame`. The `view` is one of:

  :color         the shaded picture
  :depth         window depth as it is stored, 0 black and 1 white
  :linear-depth  distance, from black for the nearest in view to light grey; white where nothing was drawn
  :step-size     the buffer's step as a share of the distance, from blue (1e-7) to red (1e-2)
  :fights        the picture in grey, with z-fighting marked
  :normals       the normal in the world, with x, y and z as red, green and blue
  :ids           a colour for each object
  :overdraw      how many fragments passed, from blue (1) to red (8 or more)
  :stencil       a colour for each stencil value, and black for 0"
  (^BufferedImage [frame] (image frame :color))
  (^BufferedImage [frame view]
   (let [pixels (frame/pixels frame)]
     (error/translating
       (case (view-rule ['view] view)
         :color (Readback/color pixels)
         :depth (Readback/depth pixels)
         :linear-depth (Readback/linearDepth (frame/eye-depths frame))
         :step-size (Readback/stepSize (frame/eye-depths frame))
         :normals (Readback/normals pixels)
         :ids (Readback/labels pixels (->> (get-in (frame/plan frame) [:objects :surfaces])
                                           readback/surface-names readback/numbered :labels (readback/labels frame)))
         :overdraw (Readback/counts pixels (.overdraw (frame/drawn-by frame) pixels))
         :stencil (Readback/stencil pixels)
         :fights ((requiring-resolve 'fathom.check/fights-image) frame))))))

(defn- report-of [make scene options]
  (let [scene (file/as-scene scene)]
    (origin/remember (make scene options) scene)))

(defn check
  "Returns the z-fighting report of `scene`: its :verdict, :pixels, :fights and :advice. See docs/check.md.

  The `options` are :advice? (true unless false), :orbit (a number of views around the target) and
  its :degrees, :path (a vector of cameras) and its :views, :progress (a function of a sentence) and those of `render`."
  ([scene] (check scene nil))
  ([scene options] (report-of (requiring-resolve 'fathom.report/report) scene options)))

(defn explain
  "Returns each fragment of one pixel of `scene` in draw order, stage by stage, with the test's outcome.
  It is a vector of maps that prints as a table."
  [scene x y]
  ((requiring-resolve 'fathom.check.explain/history) scene x y))

(defn scan
  "Returns the report of where `scene` can flicker from any view: its :verdict and :overlaps. See docs/scan.md.

  The `options` are :distance (the farthest that it is seen from), :ignore, :baseline and :roles."
  ([scene] (scan scene nil))
  ([scene options] (report-of (requiring-resolve 'fathom.scan/scan) scene options)))

(defn repair
  "Writes the model `scene` again, without its z-fighting, into the folder :out, and returns the report.
  The `options` are those of the command. See docs/repair.md."
  ([scene] (repair scene nil))
  ([scene options] ((requiring-resolve 'fathom.repair/repair) scene options)))

(defn print-report
  "Prints a `report` of check or scan as the command line does. Its warnings go to *err*."
  [report]
  (run! println ((requiring-resolve 'fathom.view.report/lines) report))
  (binding [*out* *err*]
    (run! println ((requiring-resolve 'fathom.view.report/warnings) report))))

(defn view
  "Returns `value` as Hiccup, with the metadata by which Clay and Portal display it. In Clerk, pass that to clerk/html.
  The `value` is a frame, an image, a scene, a report, a pixel's history, a chart or the rows of a sweep."
  [value]
  ((requiring-resolve 'fathom.view/of) value))
