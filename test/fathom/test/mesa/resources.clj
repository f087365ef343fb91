(ns fathom.test.mesa.resources
  "The OpenGL objects behind a frame. Each is a map whose :release! deletes it."
  (:import
   (fathom.mesh Mesh)
   (org.lwjgl.opengl ARBTextureStorage GL33)))

(set! *warn-on-reflection* true)

(defn- attach-storage!
  "Returns a new texture, which holds one attachment of the bound framebuffer."
  [attachment internal-format width height samples]
  (let [texture (GL33/glGenTextures)
        kind (if (= 1 samples) GL33/GL_TEXTURE_2D GL33/GL_TEXTURE_2D_MULTISAMPLE)]
    (GL33/glBindTexture kind texture)
    (if (= 1 samples)
      (do (ARBTextureStorage/glTexStorage2D kind 1 internal-format width height)
          (GL33/glTexParameteri kind GL33/GL_TEXTURE_MIN_FILTER GL33/GL_NEAREST)
          (GL33/glTexParameteri kind GL33/GL_TEXTURE_MAG_FILTER GL33/GL_NEAREST))
      (GL33/glTexImage2DMultisample kind samples internal-format width height true))
    (GL33/glBindTexture kind 0)
    (GL33/glFramebufferTexture2D GL33/GL_FRAMEBUFFER attachment kind texture 0)
    texture))

(defn framebuffer
  "A framebuffer object with a :depth texture in `format`, with colour if `color?`, and with the :samples and the
  :stencil? of the `options`. One with several samples has another, :resolved, that has one."
  ([width height format color?] (framebuffer width height format color? nil))
  ([width height format color? {:keys [samples stencil?] :or {samples 1}}]
   (let [resolved (when (< 1 samples) (framebuffer width height format color? {:stencil? stencil?}))
         id (GL33/glGenFramebuffers)
         _ (GL33/glBindFramebuffer GL33/GL_FRAMEBUFFER id)
         depth-format (case format
                        :unorm16 GL33/GL_DEPTH_COMPONENT16
                        :unorm24 (if stencil? GL33/GL_DEPTH24_STENCIL8 GL33/GL_DEPTH_COMPONENT24)
                        :float32 (if stencil? GL33/GL_DEPTH32F_STENCIL8 GL33/GL_DEPTH_COMPONENT32F))
         textures (cond-> [(attach-storage! (if stencil? GL33/GL_DEPTH_STENCIL_ATTACHMENT GL33/GL_DEPTH_ATTACHMENT)
                                            depth-format width height samples)]
                    color? (conj (attach-storage! GL33/GL_COLOR_ATTACHMENT0 GL33/GL_RGBA8 width height samples)))
         target (if color? GL33/GL_COLOR_ATTACHMENT0 GL33/GL_NONE)]
     (GL33/glDrawBuffer target)
     (GL33/glReadBuffer target)
     (assert (= GL33/GL_FRAMEBUFFER_COMPLETE (GL33/glCheckFramebufferStatus GL33/GL_FRAMEBUFFER)))
     {:id id :width width :height height :format format :color? color? :stencil? stencil? :resolved resolved
      :depth (first textures)
      :release! #(do (GL33/glDeleteFramebuffers id)
                     (GL33/glDeleteTextures (int-array textures))
                     (some-> resolved :release! (apply [])))})))

(defn resolve!
  "Returns the framebuffer that holds the result of `framebuffer`: its mean colour, and the rest of its sample 0."
  [{:keys [id width height resolved color? stencil?] :as framebuffer} & {:keys [colors-only?]}]
  (when resolved
    (GL33/glDisable GL33/GL_SCISSOR_TEST)
    (GL33/glBindFramebuffer GL33/GL_READ_FRAMEBUFFER id)
    (GL33/glBindFramebuffer GL33/GL_DRAW_FRAMEBUFFER (:id resolved))
    (GL33/glBlitFramebuffer 0 0 width height 0 0 width height
                            (bit-or (if colors-only? 0 GL33/GL_DEPTH_BUFFER_BIT) (if color? GL33/GL_COLOR_BUFFER_BIT 0)
                                    (if (and stencil? (not colors-only?)) GL33/GL_STENCIL_BUFFER_BIT 0))
                            GL33/GL_NEAREST))
  (or resolved framebuffer))

(defn- attach-shader! [program kind source]
  (let [shader (GL33/glCreateShader kind)]
    (GL33/glShaderSource shader (str "#version 120\n" source))
    (GL33/glCompileShader shader)
    (GL33/glAttachShader program shader)
    (GL33/glDeleteShader shader)))

(defn program
  "The least that draws: each vertex times one matrix, or three if `separate?`, and one flat colour if `color?`.
  Any `glsl` ends the fragment shader. It can read the point in the `world`, the depth `map` and the matrix `toMap`."
  [separate? color? glsl]
  (let [id (GL33/glCreateProgram)]
    (attach-shader! id GL33/GL_VERTEX_SHADER
                    (str "attribute vec4 position; varying vec4 world; void main() { "
                         (when glsl "world = gl_ModelViewMatrix * position; ")
                         "gl_Position = "
                         (if separate?
                           "gl_TextureMatrix[0] * (gl_ProjectionMatrix * (gl_ModelViewMatrix * position)); }"
                           "gl_ModelViewProjectionMatrix * position; }")))
    (attach-shader! id GL33/GL_FRAGMENT_SHADER
                    (str "uniform vec4 color; uniform sampler2D map; uniform mat4 toMap; varying vec4 world; void main() {"
                         (when color? "gl_FragColor = color; ") glsl "}"))
    (GL33/glBindAttribLocation id 0 "position")
    (GL33/glLinkProgram id)
    (assert (= GL33/GL_TRUE (GL33/glGetProgrami id GL33/GL_LINK_STATUS)) (GL33/glGetProgramInfoLog id))
    {:id id
     :color (GL33/glGetUniformLocation id "color")
     :release! #(GL33/glDeleteProgram id)}))

(defn- arrays [mesh]
  (if (map? mesh)
    [(float-array (map unchecked-float (mapcat #(take 4 (concat % [1])) (:positions mesh))))
     (int-array (apply concat (:triangles mesh)))
     (int-array (apply concat (:lines mesh)))]
    [(float-array (map unchecked-float (Mesh/.positions mesh))) (Mesh/.triangles mesh) (Mesh/.lines mesh)]))

(defn vertex-array
  "A Mesh or an inline :mesh in buffers. Its indices are the :triangle-corners and then the :line-ends."
  [mesh]
  (let [[^floats positions ^ints triangles ^ints lines] (arrays mesh)
        id (GL33/glGenVertexArrays)
        buffers (int-array 2)]
    (GL33/glBindVertexArray id)
    (GL33/glGenBuffers buffers)
    (GL33/glBindBuffer GL33/GL_ARRAY_BUFFER (aget buffers 0))
    (GL33/glBufferData GL33/GL_ARRAY_BUFFER positions GL33/GL_STATIC_DRAW)
    (GL33/glBindBuffer GL33/GL_ELEMENT_ARRAY_BUFFER (aget buffers 1))
    (GL33/glBufferData GL33/GL_ELEMENT_ARRAY_BUFFER (int-array (concat triangles lines)) GL33/GL_STATIC_DRAW)
    (GL33/glEnableVertexAttribArray 0)
    (GL33/glVertexAttribPointer 0 (if (map? mesh) 4 3) GL33/GL_FLOAT false 0 0)
    {:id id :triangle-corners (alength triangles) :line-ends (alength lines)
     :release! #(do (GL33/glDeleteVertexArrays id) (GL33/glDeleteBuffers buffers))}))
