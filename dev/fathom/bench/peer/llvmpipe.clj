(ns fathom.bench.peer.llvmpipe
  "Mesa llvmpipe at its best, for scenes of model files. Llvmpipe.java draws, and this gives it a framebuffer."
  (:require
   [fathom.test.mesa :as mesa]
   [fathom.test.mesa.matrices :as matrices]
   [fathom.test.mesa.resources :as resources]
   [fathom.test.mesa.state :as state])
  (:import
   (fathom.bench.peer Llvmpipe)
   (org.lwjgl.opengl GL33)))

(set! *warn-on-reflection* true)

(defn upload
  "Returns a stage that holds `draws`, which are those of `scene`. fathom.test.mesa/read-back reads it."
  [draws {{:keys [width height]} :viewport :as scene}]
  (mesa/renderer)
  (let [lit? (not= :none (get-in scene [:shading :type]))
        framebuffer (resources/framebuffer width height :unorm24 lit? (:depth-buffer scene))]
    (state/begin-pass! (assoc scene :clear-depth? true))
    (state/set-draw-state! scene false)
    {:framebuffer framebuffer :upside-down? (state/upside-down? scene) :peer (Llvmpipe. draws lit? (state/upside-down? scene) (::glsl scene ""))}))

(defn draw!
  "Draws one frame through the camera of `scene`, and returns the stage."
  [{:keys [^Llvmpipe peer framebuffer] :as stage} {:keys [camera projection viewport]}]
  (GL33/glBindFramebuffer GL33/GL_FRAMEBUFFER (:id framebuffer))
  (.draw peer (matrices/projection projection viewport) (matrices/view camera))
  (when (and (:resolved framebuffer) (:color? framebuffer))
    (resources/resolve! framebuffer :colors-only? true)
    (GL33/glFinish))
  stage)

(defn release! [{:keys [^Llvmpipe peer framebuffer]}]
  (.close peer)
  ((:release! framebuffer)))
