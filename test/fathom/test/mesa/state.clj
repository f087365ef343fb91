(ns fathom.test.mesa.state
  "The keys of a scene map as OpenGL's state, with the defaults of docs/scene.md."
  (:require
   [fathom.test.mesa.matrices :as matrices])
  (:import
   (org.lwjgl.opengl ARBClipControl EXTPolygonOffsetClamp GL33)))

(set! *warn-on-reflection* true)

(def draw-keys [:depth-func :depth-range :polygon-offset :cull :shading :wireframe? :line-width :stencil :scissor])

(defn overlay
  "`inner` laid over `outer`, key by key."
  [outer inner]
  (merge-with #(if (map? %2) (merge %1 %2) %2) outer inner))

(defn- switch! [capability on?]
  (if on? (GL33/glEnable capability) (GL33/glDisable capability)))

(defn- compare-function
  "Not a constant map: reading a GL constant while this namespace loads would load OpenGL, which may be absent."
  [compare]
  (case compare
    :never GL33/GL_NEVER :less GL33/GL_LESS :equal GL33/GL_EQUAL :lequal GL33/GL_LEQUAL
    :greater GL33/GL_GREATER :notequal GL33/GL_NOTEQUAL :gequal GL33/GL_GEQUAL :always GL33/GL_ALWAYS))

(defn- operation [k]
  (case (or k :keep)
    :keep GL33/GL_KEEP :zero GL33/GL_ZERO :replace GL33/GL_REPLACE :invert GL33/GL_INVERT :increment GL33/GL_INCR
    :decrement GL33/GL_DECR :increment-wrap GL33/GL_INCR_WRAP :decrement-wrap GL33/GL_DECR_WRAP))

(defn- set-stencil! [face {:keys [compare ref read-mask write-mask fail depth-fail pass]}]
  (GL33/glStencilFuncSeparate face (compare-function (or compare :always)) (or ref 0) (or read-mask 255))
  (GL33/glStencilMaskSeparate face (or write-mask 255))
  (GL33/glStencilOpSeparate face (operation fail) (operation depth-fail) (operation pass)))

(defn upside-down?
  "Mesa counts the positions of samples from row 0, so a scene with several is drawn with its top row there."
  [scene]
  (< 1 (get-in scene [:depth-buffer :samples] 1)))

(defn begin-pass!
  "Sets a pass's viewport and clipping, and clears depth if it asks for that."
  [{:keys [projection depth-buffer clear-depth? clear-stencil] {:keys [x y width height] :or {x 0 y 0}} :viewport
    :as pass}]
  (GL33/glViewport x y width height)
  ;; fathom never draws outside the viewport. In OpenGL a wide line can, unless a scissor stops it.
  (GL33/glScissor x y width height)
  (switch! GL33/GL_DEPTH_CLAMP (:clamp? projection))
  (ARBClipControl/glClipControl (if (upside-down? pass) GL33/GL_UPPER_LEFT GL33/GL_LOWER_LEFT)
    (if (matrices/zero-to-one? projection)
      ARBClipControl/GL_ZERO_TO_ONE
      ARBClipControl/GL_NEGATIVE_ONE_TO_ONE))
  (when clear-stencil
    (GL33/glDisable GL33/GL_SCISSOR_TEST)
    (GL33/glStencilMask 255)
    (GL33/glClearStencil clear-stencil)
    (GL33/glClear GL33/GL_STENCIL_BUFFER_BIT))
  (when clear-depth?
    (GL33/glDisable GL33/GL_SCISSOR_TEST)
    (GL33/glDepthMask true)
    (GL33/glClearDepth (:clear depth-buffer (if (:reversed? projection) 0.0 1.0)))
    (GL33/glClear GL33/GL_DEPTH_BUFFER_BIT)))

(defn set-draw-state!
  "Sets all that the `draw-keys` of `state` stand for."
  [{:keys [depth-func depth-range polygon-offset cull shading wireframe? line-width stencil scissor]} reversed?]
  (let [color? (not= :none (:type shading))]
    (GL33/glColorMask color? color? color? color?))
  (switch! GL33/GL_DEPTH_TEST (:enabled? depth-func true))
  (GL33/glDepthFunc (compare-function (:compare depth-func (if reversed? :greater :less))))
  (GL33/glDepthMask (:write? depth-func true))
  (GL33/glDepthRange (:near depth-range 0.0) (:far depth-range 1.0))
  (switch! GL33/GL_POLYGON_OFFSET_FILL polygon-offset)
  (switch! GL33/GL_POLYGON_OFFSET_LINE polygon-offset)
  (EXTPolygonOffsetClamp/glPolygonOffsetClampEXT (:factor polygon-offset 0.0) (:units polygon-offset 0.0)
                                                 (:clamp polygon-offset 0.0))
  (switch! GL33/GL_STENCIL_TEST stencil)
  (set-stencil! GL33/GL_FRONT stencil)
  (set-stencil! GL33/GL_BACK (merge stencil (:back stencil)))
  (when-let [{:keys [x y width height]} scissor]
    (GL33/glScissor x y width height))
  (switch! GL33/GL_CULL_FACE (#{:back :front} cull))
  (GL33/glCullFace (if (= :front cull) GL33/GL_FRONT GL33/GL_BACK))
  (GL33/glPolygonMode GL33/GL_FRONT_AND_BACK (if wireframe? GL33/GL_LINE GL33/GL_FILL))
  (GL33/glLineWidth (or line-width 1))
  (switch! GL33/GL_SCISSOR_TEST (or scissor (< 1 (or line-width 1)))))
