(ns fathom.advice.code.opengl
  "Internal. A change in C and GLSL. Each run of statements follows a comment that says where it belongs."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.code.text :as text :refer [commas decimal literal]]
   [fathom.advice.fights :as fights]
   [fathom.number :as number]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.transform :as transform])
  (:import
   (fathom.buffer DepthFormat DepthMapping)
   (fathom.draw.state Projection)
   (org.joml Matrix4dc)))

(set! *warn-on-reflection* true)

(defn- call [function & arguments]
  (str function "(" (commas (map #(if (number? %) (literal (number/round-to % 9)) %) arguments)) ");"))

(defn- projection [{{{:keys [type fovy aspect near far] :as lens} :projection} :settings
                    :keys [^DepthMapping mapping ^Projection projection]}]
  ["// To load the projection:"
   (if (or (.reversed mapping) (infinite? (.far mapping)) (#{:pinhole :matrix} type)
           (= :zero-to-one (:clip-range lens)))
     (let [matrix (if (= :matrix type) (transform/from-numbers (:matrix lens)) (.matrix projection))
           entries (mapv #(literal (number/round-to % 12)) (.get ^Matrix4dc matrix (double-array 16)))]
       [(str "const GLdouble projection[16] = {"
             (commas (cond-> entries (and (= :perspective type) (not aspect)) (assoc 0 (str (entries 5) " / aspect"))))
             "};")
        "glLoadMatrixd(projection);"])
     ["glLoadIdentity();"
      (if (= :perspective type)
        (call "gluPerspective" fovy (or aspect "aspect") near far)
        (apply call (if (= :frustum type) "glFrustum" "glOrtho") (map lens [:left :right :bottom :top :near :far])))])])

(defn- storage [gl-format]
  ["// To allocate the depth buffer:"
   (call "glRenderbufferStorage" "GL_RENDERBUFFER" (str "GL_DEPTH_COMPONENT" gl-format) "width" "height")])

(defn- statements
  "Returns the statements that set one entry of a patch, and those that undo it after the draw."
  [[path value]]
  (case (peek path)
    :compare [[(call "glDepthFunc" (str "GL_" (depth/enum-name value)))]]
    :clear [[(call "glClearDepth" value)]]
    (:enabled? :order) [["glEnable(GL_DEPTH_TEST);"]]
    :write? (if value [["glDepthMask(GL_TRUE);"]] [["glDepthMask(GL_FALSE);"] ["glDepthMask(GL_TRUE);"]])
    :encoding (when (= :objects (first path)) [[(str "// " text/same-depth-note)]])
    :alpha-cutoff [["glEnable(GL_ALPHA_TEST); // In a core profile, discard in the shader." (call "glAlphaFunc" "GL_GEQUAL" value)]
                   ["glDisable(GL_ALPHA_TEST);"]]
    :stencil [["glEnable(GL_STENCIL_TEST);"
               (call "glStencilFunc" (str "GL_" (depth/enum-name (:compare value :always))) 1 255)
               (call "glStencilOp" "GL_KEEP" "GL_KEEP" (str "GL_" (depth/enum-name (:pass value :keep))))]
              ["glDisable(GL_STENCIL_TEST);"]]
    :clear-depth? [["// Do not clear depth here."]]
    :depth-range [[(call "glDepthRange" (:near value) (:far value))]]
    :cull [["glEnable(GL_CULL_FACE);" "glCullFace(GL_BACK);"] ["glDisable(GL_CULL_FACE);"]]
    :polygon-offset [["glEnable(GL_POLYGON_OFFSET_FILL);" (call "glPolygonOffset" (:factor value 0) (:units value 0))]
                     ["glDisable(GL_POLYGON_OFFSET_FILL);"]]
    nil))

(defn- holder
  "Returns the words for the object or pass that `path` leads into, or nil for the whole scene."
  [path]
  (cond
    (some #{:objects} path) (text/quoted (fights/owner path))
    (= :passes (first path)) (str "pass " (second path))))

(defn- draw-state [patch]
  (for [[words entries] (sort-by key (group-by (comp holder key) (filter statements patch)))
        :let [pairs (map statements (sort-by (comp str key) entries))
              undo (distinct (mapcat second pairs))]]
    [(if words (str "// Before drawing " words ":") "// Before clearing the frame:")
     (distinct (mapcat first pairs))
     (when (and words (seq undo)) [(str "// After drawing " words ":") undo])]))

(defn- shader-depth
  "Returns the GLSL expression for the window depth that `mapping` gives a fragment."
  [^DepthMapping mapping]
  (let [eye-depth "1.0 / gl_FragCoord.w"
        shift (.logShift mapping)
        [near far] (map #(+ shift %) [(if (= 1.0 shift) 0.0 (.near mapping)) (.far mapping)])
        short-decimal #(decimal (number/round-to % 9))
        shifted (cond-> eye-depth (not (zero? shift)) (str " + " (short-decimal shift)))]
    (str (when (.reversed mapping) "1.0 - ")
         (cond
           (not (.perspective mapping)) "gl_FragCoord.z"
           (.isLog (.encoding mapping)) (str "log((" shifted ") / " (short-decimal near) ") / "
                                             (short-decimal (Math/log (/ far near))))
           :else (str "(" eye-depth " - " (short-decimal near) ") / " (short-decimal (- far near)))))))

(defn- fragment-depth [{:keys [mapping] {:keys [depth-buffer]} :settings :as model}]
  ["// In the fragment shader:"
   (if (:offset-in-shader? depth-buffer)
     ["// offset is a vec2 uniform that holds the factor and the units of each draw's glPolygonOffset."
      (str "float depth = " (shader-depth mapping) ";")
      (str "gl_FragDepth = depth + offset.x * max(abs(dFdx(depth)), abs(dFdy(depth))) + offset.y * exp2(-"
           (min 23 (.bits ^DepthFormat (:format model))) ".0);")]
     (str "gl_FragDepth = " (shader-depth mapping) ";"))])

(def ^:private clip-positions
  {:precomposed "(projection * view * model) * position"
   :separate "projection * (view * (model * position))"
   :view-projection "(projection * view) * (model * position)"
   :camera-relative "projection * (modelView * position)"})

(defn- vertex-shader [order]
  ["// In the vertex shader:" (str "gl_Position = " (clip-positions order) ";")])

(def ^:private model-view-in-doubles
  ["// Before drawing each object, with view and model as arrays of doubles:"
   "GLfloat modelView[16];"
   "for (int i = 0; i < 16; i++) {"
   "  double sum = 0;"
   "  for (int k = 0; k < 4; k++) sum += view[4 * k + i % 4] * model[i / 4 * 4 + k];"
   "  modelView[i] = (GLfloat) sum;"
   "}"
   "glUniformMatrix4fv(glGetUniformLocation(program, \"modelView\"), 1, GL_FALSE, modelView);"])

(defn- recentre [{:keys [origin far-vertices?]}]
  (let [declaration (str "const double origin[3] = {" (commas (map literal origin)) "};")]
    ["// To load each object, with vertices and model as arrays of doubles:"
     declaration
     (when far-vertices?
       ["const double first[3] = {vertices[0], vertices[1], vertices[2]};"
        "for (int i = 0; i < 3 * vertexCount; i++) vertices[i] -= first[i % 3];"
        "for (int i = 0; i < 12; i++) if (i % 4 < 3) model[12 + i % 4] += model[i] * first[i / 4];"])
     "for (int i = 0; i < 3; i++) model[12 + i] -= origin[i];"
     "// To place the camera, with view as an array of doubles:"
     declaration
     "for (int i = 0; i < 12; i++) if (i % 4 < 3) view[12 + i % 4] += view[i] * origin[i / 4];"]))

(defn lines [{:keys [kind patch model moves planes before] :as change}]
  (case kind
    :planes (projection model)
    :more-bits (storage (subs (name (get-in model [:settings :depth-buffer :format])) (count "unorm")))
    :reversed-float [(storage "32F")
                     (projection model)
                     "// Once:"
                     "glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);"
                     (draw-state patch)
                     (when (patch [:depth-buffer :encoding]) "// Stop writing gl_FragDepth.")]
    (:log-depth :offset-in-shader) [(when (seq planes) (projection model)) (fragment-depth model)]
    :state (draw-state patch)
    :move (for [{:keys [surface shift]} moves]
            [(str "// Between the view and the model matrix of " (text/quoted (fights/owner (:path surface))) ":")
             (apply call "glTranslated" shift)])
    :recentre (recentre change)
    :matrix-order (let [order (get-in before [:plan :passes 0 :arithmetic :matrices])]
                    ["// Use this in every pass, and declare invariant gl_Position in each."
                     (when (= :camera-relative order) model-view-in-doubles)
                     (vertex-shader order)])
    :separate-matrices (vertex-shader :separate)
    :camera-relative [model-view-in-doubles (vertex-shader :camera-relative)]
    :depth-slices ["// To draw a frame, where drawScene takes the near and the far plane:"
                   (for [{{:keys [near far]} :projection} (patch [:passes])]
                     (str/join " " ["glClear(GL_DEPTH_BUFFER_BIT);" (call "drawScene" near far)]))]
    :float64 "// OpenGL has no such setting. Recentre the model, or transform its vertices on the CPU."))
