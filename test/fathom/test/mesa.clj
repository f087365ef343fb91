(ns fathom.test.mesa
  "The peer: a scene map drawn by Mesa llvmpipe, through OpenGL calls that owe nothing to fathom's pipeline.

  It fits nothing, so a scene states its viewport, camera and planes. A :mesh is a Mesh or inline, and is
  drawn in its object's flat :color. A scene's ::glsl ends the fragment shader, and its ::map is the scene whose
  depth that reads."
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
  (-> (mapv #(state/overlay (dissoc scene :passes :clear-stencil) %) (:passes scene [{}]))
      (update-in [0 :clear-stencil] #(or % (:clear-stencil scene) 0))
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
                                         (get-in scene [:depth-buffer :format] :unorm24) color?
                                         {:samples (get-in scene [:depth-buffer :samples] 1)
                                          :stencil? (boolean (some :stencil (concat passes (mapcat :objects passes))))})
     :upside-down? (state/upside-down? scene)
     :map (some-> (::map scene) upload)
     :program (resources/program (separate? scene) color? (::glsl scene))
     :vertex-arrays (vals vertex-arrays)
     :draws (mapv #(prepare-draws % vertex-arrays) passes)}))

(defn release! [{:keys [framebuffer program vertex-arrays] :as stage}]
  (some-> (:map stage) release!)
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

(defn- draw-pass! [pass draws program color? queries]
  (state/begin-pass! pass)
  (load-matrices! pass)
  (doseq [{:keys [id triangle-corners line-ends ^floats model ^floats color state]} draws]
    (some-> state (state/set-draw-state! (get-in pass [:projection :reversed?])))
    (GL11/glLoadMatrixf model)
    (when color? (GL33/glUniform4fv (int (:color program)) color))
    (GL33/glBindVertexArray id)
    (when queries (GL33/glBeginQuery GL33/GL_SAMPLES_PASSED (peek (swap! queries conj (GL33/glGenQueries)))))
    (GL33/glDrawElements GL33/GL_TRIANGLES triangle-corners GL33/GL_UNSIGNED_INT 0)
    (when (pos? line-ends)
      (GL33/glDrawElements GL33/GL_LINES line-ends GL33/GL_UNSIGNED_INT (* Integer/BYTES triangle-corners)))
    (when queries (GL33/glEndQuery GL33/GL_SAMPLES_PASSED))))

(defn draw!
  "`stage`, once it has been cleared and `scene` is fully drawn. Only the view may differ from the uploaded scene's."
  [{:keys [framebuffer program draws queries] :as stage} {{:keys [camera projection viewport] :as source} ::map :as scene}]
  (some-> (:map stage) (draw! source))
  (GL33/glBindFramebuffer GL33/GL_FRAMEBUFFER (:id framebuffer))
  (GL33/glUseProgram (:id program))
  (when source
    (GL33/glBindTexture GL33/GL_TEXTURE_2D (get-in stage [:map :framebuffer :depth]))
    (GL33/glUniformMatrix4fv (GL33/glGetUniformLocation (int (:id program)) "toMap") false
                             (narrow (.mul ^Matrix4d (matrices/projection projection viewport) (matrices/view camera)))))
  (when (:color? framebuffer)
    (let [[red green blue] (:background scene [0 0 0])]
      (GL33/glDisable GL33/GL_SCISSOR_TEST)
      (GL33/glColorMask true true true true)
      (GL33/glClearColor red green blue 1)
      (GL33/glClear GL33/GL_COLOR_BUFFER_BIT)))
  (dorun (map #(draw-pass! %1 %2 program (:color? framebuffer) queries) (passes scene) draws))
  (GL33/glFinish)
  stage)

(defn- read-ints ^ints [{:keys [width height]} layout type]
  (let [values (int-array (* width height))]
    (GL33/glReadPixels 0 0 (int width) (int height) (int layout) (int type) values)
    values))

(defn read-back
  "Returns what `stage` holds: :width, :height, :depths from 0 to 1, and :colors as 0xRRGGBB or nil, and :stencils or nil.
  The top row is first."
  [{{:keys [format color? stencil?] :as framebuffer} :framebuffer :keys [upside-down?]}]
  (GL33/glBindFramebuffer GL33/GL_FRAMEBUFFER (:id (resources/resolve! framebuffer)))
  (let [width (long (:width framebuffer))
        height (long (:height framebuffer))
        float? (= :float32 format)
        ;; Fixed-point depth comes widened to 32 bits, with its code in the top ones.
        bits (long (if (= :unorm16 format) 16 24))
        stored (read-ints framebuffer GL33/GL_DEPTH_COMPONENT (if float? GL33/GL_FLOAT GL33/GL_UNSIGNED_INT))
        ^ints argb (when color? (read-ints framebuffer GL33/GL_BGRA GL33/GL_UNSIGNED_INT_8_8_8_8_REV))
        ^ints values (when stencil? (read-ints framebuffer GL33/GL_STENCIL_INDEX GL33/GL_UNSIGNED_INT))
        ^ints stencils (when stencil? (int-array (* width height)))
        depths (double-array (* width height))
        ^ints colors (when color? (int-array (* width height)))]
    (assert (zero? (GL33/glGetError)))
    (dotimes [from (* width height)]
      (let [to (if upside-down? from (+ (* width (- height 1 (quot from width))) (rem from width)))]
        (when stencil? (aset stencils to (aget values from)))
        (aset depths to (if float?
                          (double (Float/intBitsToFloat (aget stored from)))
                          (/ (double (bit-shift-right (Integer/toUnsignedLong (aget stored from)) (- 32 bits)))
                             (double (dec (bit-shift-left 1 bits))))))
        (when color? (aset colors to (int (bit-and (aget argb from) 0xffffff))))))
    {:width width :height height :depths depths :colors colors :stencils stencils}))

(defn render
  "The `read-back` of one frame of `scene`, with the samples that :passed in each draw."
  [scene]
  (let [stage (assoc (upload scene) :queries (atom []))]
    (try
      (assoc (read-back (draw! stage scene))
             :passed (mapv #(let [passed (GL33/glGetQueryObjecti % GL33/GL_QUERY_RESULT)]
                              (GL33/glDeleteQueries (int %))
                              passed)
                           @(:queries stage)))
      (finally (release! stage)))))

(defmacro with-mesa
  "The value of `body`. The test is skipped where Mesa is not installed."
  [& body]
  `(if (renderer)
     (do ~@body)
     (support/skip! :missing-tool "Mesa's libOSMesa is not installed (Debian: libosmesa6).")))
