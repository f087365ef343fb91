(ns fathom.dsl
  "Small functions that build scene maps. No name here clashes with clojure.core or fathom.core.

  All but the shapes take a scene first and return one, and each refuses a bad value at once:

      (-> (scene) (perspective {:near 0.01 :far 1000}) (depth-buffer :unorm16)
          (add :floor (plane 50)) (add :crate (cube) {:translate [0 0.5 0]}))"
  (:require
   [fathom.dsl.meshes :as meshes]
   [fathom.dsl.objects :as objects]
   [fathom.dsl.save :as save]
   [fathom.dsl.settings :as settings]
   [fathom.pipeline.meshes.geometry :as geometry]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.scene.schema :as schema]))

(defn scene
  "Returns an empty scene, or the one that `start` is: a map, the path of a scene or mesh file, or a var."
  ([] {})
  ([start] (schema/scene [] (file/as-scene start))))

;; Cameras and projections

(defn viewport
  "Returns `scene` drawn at `width` by `height` pixels."
  [scene width height]
  (settings/amend scene :viewport nil {:width width :height height}))

(defn look-at
  "Returns `scene` seen from the point `eye`, looking at the point `target` or the origin."
  ([scene eye] (look-at scene eye [0 0 0]))
  ([scene eye target] (settings/put scene :camera {:eye eye :target target}))
  ([scene eye target up] (settings/put scene :camera {:eye eye :target target :up up})))

(defn orbit
  "Returns `scene` seen from a :distance (5) around a :target (the origin), at an :azimuth (0) and :elevation (20) in degrees.
  Azimuth 0 is the front: +z, or -y in a Z-up scene. Azimuth 90 is +x."
  [scene place]
  (let [scene (file/as-scene scene)]
    (settings/put scene :camera (settings/orbit-camera place (:up scene)))))

(defn perspective
  "Returns `scene` in perspective. The `options` are :fovy, :aspect, :near, :far and any other key of :projection."
  ([scene] (perspective scene {}))
  ([scene options] (settings/lens scene :perspective options)))

(defn orthographic
  "Returns `scene` in parallel projection. The `options` are :left, :right, :bottom, :top, :near and :far; absent ones fit."
  ([scene] (orthographic scene {}))
  ([scene options] (settings/lens scene :orthographic options)))

(defn frustum
  "Returns `scene` through glFrustum's :left, :right, :bottom, :top, :near and :far."
  [scene options]
  (settings/lens scene :frustum options))

(defn pinhole
  "Returns `scene` through a camera with OpenCV's intrinsics :fx, :fy, :cx and :cy, and with :near and :far."
  [scene options]
  (settings/lens scene :pinhole options))

(defn planes
  "Returns `scene` with these near and far planes. `far` may be ##Inf, and nil fits a plane to the objects."
  [scene near far]
  (settings/planes scene near far))

;; Depth state

(defn reversed
  "Returns `scene` with reversed depth. The clip range, the compare function and the clear value follow, unless it states them."
  ([scene] (reversed scene true))
  ([scene reversed?] (settings/amend scene :projection :reversed? reversed?)))

(defn depth-buffer
  "Returns `scene` with a format such as :unorm16, or with a map of :format, :encoding and :clear."
  [scene format-or-map]
  (settings/amend scene :depth-buffer :format format-or-map))

(defn depth-func
  "Returns `scene` with a compare function such as :lequal, or with a map of :compare, :enabled? and :write?."
  [scene compare-or-map]
  (settings/amend scene :depth-func :compare compare-or-map))

(defn depth-range
  "Returns `scene` with the window depths of its near and far planes, as glDepthRange sets them."
  [scene near far]
  (settings/put scene :depth-range {:near near :far far}))

(defn stencil
  "Returns `scene` with a stencil test: a map of :compare, :ref, :read-mask, :write-mask, :fail, :depth-fail, :pass
  and :back. With an `id` it is for that object or group alone."
  ([scene test] (settings/put scene :stencil test))
  ([scene id test] (objects/change scene id {:stencil test})))

(defn clear-stencil
  "Returns `scene` with its stencil buffer cleared to `value`."
  [scene value]
  (settings/put scene :clear-stencil value))

(defn scissor
  "Returns `scene`, drawn only in the box of pixels whose bottom left corner is at `x` and `y`."
  [scene x y width height]
  (settings/put scene :scissor {:x x :y y :width width :height height}))

(defn depth-bounds
  "Returns `scene`, drawn only where the window depth that is already stored is from `least` to `greatest`."
  [scene least greatest]
  (settings/put scene :depth-bounds {:min least :max greatest}))

(defn multisample
  "Returns `scene` with 1, 2, 4 or 8 `samples` in each pixel. Depth is read back as :sample-zero, :min, :max or :average."
  ([scene samples] (settings/amend scene :depth-buffer :samples samples))
  ([scene samples resolve] (settings/amend scene :depth-buffer nil {:samples samples :resolve resolve})))

(defn arithmetic
  "Returns `scene` computed in :float32 or :float64, or with a map of :precision and :matrices."
  [scene precision-or-map]
  (settings/amend scene :arithmetic :precision precision-or-map))

(defn cull
  "Returns `scene` without its :back or its :front faces, or with all of them for :none."
  [scene faces]
  (settings/put scene :cull faces))

(defn shading
  "Returns `scene` shaded as :lambert, :unlit, :depth or :linear-depth, or with :none for depth alone."
  [scene type]
  (settings/amend scene :shading :type type))

;; Shapes. Each is the value of an object's :mesh. A size is one number, or [x y z].

(defn cube
  "Returns a box around the origin, one unit or `size` across."
  ([] {:shape :cube})
  ([size] {:shape :cube :size size}))

(defn plane
  "Returns a square that faces +y, one unit or `size` across."
  ([] {:shape :plane})
  ([size] {:shape :plane :size size}))

(defn quad
  "Returns a square that faces +z, one unit or `size` across."
  ([] {:shape :quad})
  ([size] {:shape :quad :size size}))

(defn sphere
  "Returns a ball one unit or `size` across, with 32 or `segments` steps around."
  ([] {:shape :sphere})
  ([size] {:shape :sphere :size size})
  ([size segments] {:shape :sphere :size size :segments segments}))

(defn cylinder
  "Returns a cylinder along y, one unit or `size` across, with 32 or `segments` steps around."
  ([] {:shape :cylinder})
  ([size] {:shape :cylinder :size size})
  ([size segments] {:shape :cylinder :size size :segments segments}))

(defn cone
  "Returns a cone that points along +y, one unit or `size` across, with 32 or `segments` steps around."
  ([] {:shape :cone})
  ([size] {:shape :cone :size size})
  ([size segments] {:shape :cone :size size :segments segments}))

(defn torus
  "Returns a ring around y, one unit or `size` across, with 32 or `segments` steps around."
  ([] {:shape :torus})
  ([size] {:shape :torus :size size})
  ([size segments] {:shape :torus :size size :segments segments}))

(defn model
  "Returns the mesh in an OBJ, PLY, STL or glTF file, or the part of it that is named `part`."
  ([path] {:file (str path)})
  ([path part] {:file (str path) :part part}))

(defn mesh
  "Returns the mesh of `positions`, each [x y z], and `triangles`, each [i j k]. A large one prints as a summary."
  [positions triangles]
  (meshes/inline positions triangles))

(defn surface
  "Returns the mesh of the points (f u v), over a grid of `columns` by `rows` cells with u and v from 0 to 1.
  Its front is the side from which u runs right and v runs up. A large one prints as a summary."
  [columns rows f]
  (meshes/surface columns rows f))

(defn deform
  "Returns `mesh` with each vertex moved, as by a vertex shader. `f` takes a map of its :position, :normal and :uv,
  and returns the new position."
  [mesh f]
  (meshes/printing-briefly (geometry/deformed mesh f)))

(defn shadow-volume
  "Returns the closed volume that the closed `mesh` shadows, out to infinity. The `light` is in the mesh's own space:
  [x y z 1] for a point, or [x y z 0] for the direction toward a distant one."
  [mesh light]
  (meshes/printing-briefly (geometry/shadow-volume mesh light)))

;; Objects, groups and repetition

(defn add
  "Returns `scene` with the object `id`, in the place of any that had that id.
  The `options` are :translate, :rotate, :scale and :matrix, and any key of an object, such as :color."
  ([scene id shape] (add scene id shape nil))
  ([scene id shape options] (objects/put scene id [(objects/single id shape options)])))

(defn group
  "Returns `scene` with the objects of the scene `members` as the group `id`, placed as one by the `options` of `add`.
  They are plain objects, with ids such as :table.leg, and the group's id stands for them all in this namespace."
  ([scene id members] (group scene id members nil))
  ([scene id members options] (objects/put scene id (objects/grouped id members options))))

(defn copies
  "Returns `scene` with a copy of `thing`, a shape or a scene, for each of the `placements`, which are options of `add`.
  They form the group `id`, with ids such as :posts.0, and the `options` place that group as one."
  ([scene id thing placements] (copies scene id thing placements nil))
  ([scene id thing placements options] (group scene id (objects/repeated thing placements) options)))

(def ^:private copy-count (rule/whole 0 1000000))

(defn row
  "Returns `scene` with `n` `copies` of `thing`: one at the origin, and each a `step` [x y z] beyond the last."
  ([scene id thing n step] (row scene id thing n step nil))
  ([scene id thing n step options]
   (let [step (rule/point ['step] step)]
     (copies scene id thing (for [i (range (copy-count ['n] n))] {:translate (mapv #(* i %) step)}) options))))

(defn grid
  "Returns `scene` with `copies` of `thing` in a grid from the origin: `counts` [x y z] of them, `spacing` [x y z] apart."
  ([scene id thing counts spacing] (grid scene id thing counts spacing nil))
  ([scene id thing counts spacing options]
   (let [[xs ys zs] (map range ((rule/tuple 3 copy-count "three counts, [x y z]") ['counts] counts))
         spacing (rule/point ['spacing] spacing)]
     (copies scene id thing (for [z zs, y ys, x xs] {:translate (mapv * [x y z] spacing)}) options))))

(defn ring
  "Returns `scene` with `n` `copies` of `thing` on a circle of `radius` around the y axis, each with its +z outward."
  ([scene id thing n radius] (ring scene id thing n radius nil))
  ([scene id thing n radius options]
   (copies scene id thing
           (for [i (range (copy-count ['n] n))]
             {:transform [{:translate [0 0 radius]} {:rotate [0 (/ (* 360.0 i) n) 0]}]})
           options)))

(defn change
  "Returns `scene` with the `options` of `add` applied to the object or group `id`. A transform acts after those it has."
  [scene id options]
  (objects/change scene id options))

(defn translate
  "Returns `scene` with the object or group `id` moved by `offset`, [x y z]."
  [scene id offset]
  (change scene id {:translate offset}))

(defn rotate
  "Returns `scene` with the object or group `id` turned about the world's x, then y, then z axis by `degrees`, [x y z]."
  [scene id degrees]
  (change scene id {:rotate degrees}))

(defn scale
  "Returns `scene` with the object or group `id` scaled about the world's origin by `factor`, one number or [x y z]."
  [scene id factor]
  (change scene id {:scale factor}))

(defn polygon-offset
  "Returns `scene` with glPolygonOffsetClamp's `factor`, `units` and `clamp` on the object or group `id`."
  ([scene id factor units] (change scene id {:polygon-offset {:factor factor :units units}}))
  ([scene id factor units clamp] (change scene id {:polygon-offset {:factor factor :units units :clamp clamp}})))

(defn without
  "Returns `scene` without the object or group `id`."
  [scene id]
  (objects/without scene id))

(defn save!
  "Writes `value` to the file `path`, in the form that its extension names, and returns the path.

  a scene   .edn, with its files named from that folder
  a frame   .png for its picture; .npy, .pfm or .exr for its distances; .ply for its points
  a report  .edn, .json or .html
  an image  .png
  an array  .npy, in the shape of the frame that gave it
  a chart   .png or .svg"
  [value path]
  (save/save! value path))
