(ns fathom.shader
  "Fast fragment functions, and the reads of a frame that they can make without allocating. See docs/passes.md.

  A `frame` here is one of the scene's :targets, or any frame from fathom.core/render that is not being drawn.
  x and y are in pixels from its bottom left, and a position outside it reads the nearest pixel."
  (:require
   [clojure.string :as str]
   [fathom.pipeline.frame :as frame]
   [fathom.shader.compiler :as compiler]))

(set! *warn-on-reflection* true)

(defmacro shader
  "Returns a value for :fragment. It is written like a fragment function, and runs many times as fast:

      (shader [{:keys [eye-depth] [r g b] :color}]
        (let [k (Math/exp (* -0.1 eye-depth))]
          {:color [(* k r) (* k g) (* k b)]}))

  What the destructuring names is bound as primitives. The literal maps and vectors that the body returns become
  stores, and tell whether it discards or writes depth. Any other result works too, but is taken to do both."
  [bindings & body]
  (compiler/expand bindings body (keys &env) (str (str/replace (str *file*) #".*/" "") ":" (:line (meta &form)))))

(definline stored-depth
  "Returns the window depth that `frame` stores at a pixel."
  [frame x y]
  `(.windowDepth (frame/sampler ~frame) (double ~x) (double ~y)))

(definline stored-eye-depth
  "Returns the distance along the view axis that a pixel of `frame` stands for. It is infinite where nothing was drawn."
  [frame x y]
  `(.eyeDepth (frame/sampler ~frame) (double ~x) (double ~y)))

(definline stored-color
  "Returns red, green or blue of a pixel of `frame`, from 0 to 1, for the `channel` 0, 1 or 2."
  [frame x y channel]
  `(.color (frame/sampler ~frame) (int ~channel) (double ~x) (double ~y)))

(definline behind?
  "Returns true if the window depth `z` is farther than what `frame` stores at a pixel. It compares the stored codes,
  so a surface is never behind itself, and it follows reversed depth."
  [frame x y z]
  `(.isBehind (frame/sampler ~frame) (double ~x) (double ~y) (double ~z)))

(definline visibility
  "Returns 1.0 if the camera of `frame` sees the point `px` `py` `pz` of the world, and 0.0 if something nearer hides
  it. `bias` is in window depth, toward that camera. A point outside the frame is seen. This is a shadow map's test."
  [frame px py pz bias]
  `(.visibility (frame/sampler ~frame) (double ~px) (double ~py) (double ~pz) (double ~bias) false))

(definline filtered-visibility
  "As `visibility`, but the tests of the four nearest texels are blended, as by a GPU's percentage-closer filter."
  [frame px py pz bias]
  `(.visibility (frame/sampler ~frame) (double ~px) (double ~py) (double ~pz) (double ~bias) true))

(definline tapped-visibility
  "As `filtered-visibility`, but `right` and `up` texels from where the point falls. A wider filter is a sum of these."
  [frame px py pz bias right up]
  `(.visibility (frame/sampler ~frame) (double ~px) (double ~py) (double ~pz) (double ~bias) true (double ~right) (double ~up)))

(definline facing
  "Returns the cosine between the unit normal `nx` `ny` `nz` at a point and the way from there to the camera of `frame`."
  [frame px py pz nx ny nz]
  `(.facing (frame/sampler ~frame) (double ~px) (double ~py) (double ~pz) (double ~nx) (double ~ny) (double ~nz)))

(definline projected
  "Returns window x, y or depth in `frame` of a point of the world, for the `axis` 0, 1 or 2. It is NaN behind the eye."
  [frame px py pz axis]
  `(.project (frame/sampler ~frame) (int ~axis) (double ~px) (double ~py) (double ~pz)))
