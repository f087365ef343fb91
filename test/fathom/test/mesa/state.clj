(ns fathom.test.mesa.state
  "The keys of a scene map as OpenGL's state, with the defaults of docs/scene.md."
  (:require
   [fathom.test.mesa.matrices :as matrices])
  (:import
   (org.lwjgl.opengl ARBClipControl GL33)))

(set! *warn-on-reflection* true)

(def draw-keys [:depth-func :depth-range :polygon-offset :cull :shading :wireframe? :line-width])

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

(defn begin-pass!
  "Sets a pass's viewport and clipping, and clears depth if it asks for that."
  [{:keys [projection depth-buffer clear-depth?] {:keys [x y width height] :or {x 0 y 0}} :viewport}]
  (GL33/glViewport x y width height)
  ;; fathom never draws outside the viewport. In OpenGL a wide line can, unless a scissor stops it.
  (GL33/glScissor x y width height)
  (switch! GL33/GL_DEPTH_CLAMP (:clamp? projection))
  (ARBClipControl/glClipControl GL33/GL_LOWER_LEFT (if (matrices/zero-to-one? projection)
                                                     ARBClipControl/GL_ZERO_TO_ONE
                                                     ARBClipControl/GL_NEGATIVE_ONE_TO_ONE))
  (when clear-depth?
    (GL33/glDisable GL33/GL_SCISSOR_TEST)
    (GL33/glDepthMask true)
    (GL33/glClearDepth (:clear depth-buffer (if (:reversed? projection) 0.0 1.0)))
    (GL33/glClear GL33/GL_DEPTH_BUFFER_BIT)))

(defn set-draw-state!
  "Sets all that the `draw-keys` of `state` stand for."
  [{:keys [depth-func depth-range polygon-offset cull shading wireframe? line-width]} reversed?]
  (let [color? (not= :none (:type shading))]
    (GL33/glColorMask color? color? color? color?))
  (switch! GL33/GL_DEPTH_TEST (:enabled? depth-func true))
  (GL33/glDepthFunc (compare-function (:compare depth-func (if reversed? :greater :less))))
  (GL33/glDepthMask (:write? depth-func true))
  (GL33/glDepthRange (:near depth-range 0.0) (:far depth-range 1.0))
  (switch! GL33/GL_POLYGON_OFFSET_FILL polygon-offset)
  (switch! GL33/GL_POLYGON_OFFSET_LINE polygon-offset)
  (GL33/glPolygonOffset (:factor polygon-offset 0.0) (:units polygon-offset 0.0))
  (switch! GL33/GL_CULL_FACE (#{:back :front} cull))
  (GL33/glCullFace (if (= :front cull) GL33/GL_FRONT GL33/GL_BACK))
  (GL33/glPolygonMode GL33/GL_FRONT_AND_BACK (if wireframe? GL33/GL_LINE GL33/GL_FILL))
  (GL33/glLineWidth (or line-width 1))
  (switch! GL33/GL_SCISSOR_TEST (< 1 (or line-width 1))))
