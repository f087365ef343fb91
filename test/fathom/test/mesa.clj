(ns fathom.test.mesa
  "The peer: a scene map drawn by Mesa llvmpipe, through OpenGL calls that owe nothing to fathom's pipeline.

  It fits nothing, so a scene states its viewport, camera and planes. A :mesh is a Mesh or inline, and is
  drawn in its object's flat :color."
  (:require
   [fathom.test.mesa.matrices :as matrices]
   [fathom.test.mesa.resources :as resources]
   [fathom.test.mesa.state :as state]
   [fathom.test.support :as support])
  (:import
   (fathom.test.mesa OsMesa)
   (org.joml Matrix4d)
   (org.lwjgl.opengl GL11 GL33)))

(set! *warn-on-reflection* true)

(def ^:private loaded?
  (delay (try (boolean (OsMesa/makeCurrent)) (catch LinkageError _ false))))

(defn renderer
  "The name and version of the renderer, or nil where Mesa is not installed."
  []
  (support/outside!)
  (when @loaded? (OsMesa/makeCurrent)))

(defn- passes [scene]
  (-> (mapv #(state/overlay (dissoc scene :passes) %) (:passes scene [{}]))
      (assoc-in [0 :clear-depth?] true)))

(defn- separate? [scene]
  (= :separate (get-in scene [:arithmetic :matrices])))

(defn- narrow ^floats [^Matrix4d matrix]
  (.get matrix (float-array 16)))

(defn- prepare-draws
  "Each object of `pass` ready to draw. It has a :state only where that differs from the one before."
  [pass vertex-arrays]
  (let [states (map #(select-keys (state/overlay pass %) state/draw-keys) (:objects pass))]
    (mapv (fn [{:keys [mesh transform color]} draw-state previous-state]
            (assoc (vertex-arrays mesh)
                   :model (narrow (matrices/model transform))
                   :color (float-array (conj (or color [1 1 1]) 1))
                   :state (when (not= draw-state previous-state) draw-state)))
          (:objects pass) states (cons nil states))))

(defn upload
  "A stage for `scene`: its meshes in vertex buffers, and a framebuffer. Give it to `release!` when done."
  [scene]
  (OsMesa/makeCurrent)
  (let [passes (passes scene)
        reach (fn [offset side] (apply max (map #(+ (offset % 0) (side %)) (map :viewport passes))))
        color? (not= :none (get-in scene [:shading :type]))
        vertex-arrays (into {}
                            (comp (mapcat :objects) (map :mesh) (distinct) (map (juxt identity resources/vertex-array)))
                            passes)]
    {:framebuffer (resources/framebuffer (reach :x :width) (reach :y :height)
                                         (get-in scene [:depth-buffer :format] :unorm24) color?)
     :program (resources/program (separate? scene) color?)
     :vertex-arrays (vals vertex-arrays)
     :draws (mapv #(prepare-draws % vertex-arrays) passes)}))

(defn release! [{:keys [framebuffer program vertex-arrays]}]
  (run! #((:release! %)) (list* framebuffer program vertex-arrays)))

(defn- load-matrices!
  "Loads the projection and the view. Mesa composes (P V) M in float32, as :precomposed says.
  To keep the three :separate takes a third stack, and the texture's is free."
  [{:keys [camera projection viewport] :as pass}]
  (let [view (narrow (matrices/view camera))]
    (GL11/glMatrixMode (if (separate? pass) GL11/GL_TEXTURE GL11/GL_PROJECTION))
    (GL11/glLoadMatrixf (narrow (matrices/projection projection viewport)))
    (GL11/glMatrixMode GL11/GL_PROJECTION)
    (if (separate? pass) (GL11/glLoadMatrixf view) (GL11/glMultMatrixf view))
    (GL11/glMatrixMode GL11/GL_MODELVIEW)))

(defn- draw-pass! [pass draws program color?]
  (state/begin-pass! pass)
  (load-matrices! pass)
  (doseq [{:keys [id triangle-corners line-ends ^floats model ^floats color state]} draws]
    (some-> state (state/set-draw-state! (get-in pass [:projection :reversed?])))
    (GL11/glLoadMatrixf model)
    (when color? (GL33/glUniform4fv (int (:color program)) color))
    (GL33/glBindVertexArray id)
    (GL33/glDrawElements GL33/GL_TRIANGLES triangle-corners GL33/GL_UNSIGNED_INT 0)
    (when (pos? line-ends)
      (GL33/glDrawElements GL33/GL_LINES line-ends GL33/GL_UNSIGNED_INT (* Integer/BYTES triangle-corners)))))

(defn draw!
  "`stage`, once it has been cleared and `scene` is fully drawn. Only the view may differ from the uploaded scene's."
  [{:keys [framebuffer program draws] :as stage} scene]
  (GL33/glBindFramebuffer GL33/GL_FRAMEBUFFER (:id framebuffer))
  (GL33/glUseProgram (:id program))
  (when (:color? framebuffer)
    (let [[red green blue] (:background scene [0 0 0])]
      (GL33/glDisable GL33/GL_SCISSOR_TEST)
      (GL33/glColorMask true true true true)
      (GL33/glClearColor red green blue 1)
      (GL33/glClear GL33/GL_COLOR_BUFFER_BIT)))
  (dorun (map #(draw-pass! %1 %2 program (:color? framebuffer)) (passes scene) draws))
  (GL33/glFinish)
  stage)

(defn- read-ints ^ints [{:keys [width height]} layout type]
  (let [values (int-array (* width height))]
    (GL33/glReadPixels 0 0 (int width) (int height) (int layout) (int type) values)
    values))

(defn read-back
  "Returns what `stage` holds: :width, :height, :depths from 0 to 1, and :colors as 0xRRGGBB or nil. The top row is first."
  [{{:keys [id format color?] :as framebuffer} :framebuffer}]
  (GL33/glBindFramebuffer GL33/GL_FRAMEBUFFER id)
  (let [width (long (:width framebuffer))
        height (long (:height framebuffer))
        float? (= :float32 format)
        ;; Fixed-point depth comes widened to 32 bits, with its code in the top ones.
        bits (long (if (= :unorm16 format) 16 24))
        stored (read-ints framebuffer GL33/GL_DEPTH_COMPONENT (if float? GL33/GL_FLOAT GL33/GL_UNSIGNED_INT))
        ^ints argb (when color? (read-ints framebuffer GL33/GL_BGRA GL33/GL_UNSIGNED_INT_8_8_8_8_REV))
        depths (double-array (* width height))
        ^ints colors (when color? (int-array (* width height)))]
    (assert (zero? (GL33/glGetError)))
    (dotimes [from (* width height)]
      (let [to (+ (* width (- height 1 (quot from width))) (rem from width))]
        (aset depths to (if float?
                          (double (Float/intBitsToFloat (aget stored from)))
                          (/ (double (bit-shift-right (Integer/toUnsignedLong (aget stored from)) (- 32 bits)))
                             (double (dec (bit-shift-left 1 bits))))))
        (when color? (aset colors to (int (bit-and (aget argb from) 0xffffff))))))
    {:width width :height height :depths depths :colors colors}))

(defn render
  "The `read-back` of one frame of `scene`."
  [scene]
  (let [stage (upload scene)]
    (try
      (read-back (draw! stage scene))
      (finally (release! stage)))))
