(ns fathom.advice.opengl-test
  "Every :opengl spelling, compiled as it stands into draw.c and run on Mesa."
  (:require
   [clojure.edn :as edn]
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.advice.scenes :as scenes]
   [fathom.core :as fathom]
   [fathom.test.mesa.matrices :as matrices]
   [fathom.test.support :as support])
  (:import
   (org.joml Matrix4d)))

(def ^:private places
  "The comment that says where statements belong, and that place in draw.c."
  {"// To allocate the depth buffer" :allocate-depth "// Once" :once "// To load the projection" :load-projection
   "// To place the camera" :place-camera "// To load each object" :load-object "// To draw a frame" :draw-frame
   "// Before clearing" :before-clear "// Before drawing" :before-object "// After drawing" :after-object
   "// Between the view and the model matrix" :between-matrices
   "// In the vertex shader" :vertex "// In the fragment shader" :fragment})

(defn- sections
  "Returns the statements of `code` by their place. Those for one object are made to run only for it."
  [code]
  (apply merge-with str
         (when (str/includes? code "// Stop writing gl_FragDepth.") {:fragment ""})
         (for [[_ heading body] (re-seq #"(?m)^(//.*:)\n((?:(?!//.*:$).*\n)*)" (str code "\n"))
               :let [statements (str/join " " (remove #(str/starts-with? % "//") (str/split-lines body)))
                     object (re-find #"\".*\"" heading)]]
           {(or (some (fn [[words place]] (when (str/starts-with? heading words) place)) places)
                (throw (ex-info (str "No place for " heading) {})))
            (if object (str "if (strcmp(object->name, " object ") == 0) { " statements " }") statements)})))

(defn- numbers [xs]
  (str/join ", " (if (instance? Matrix4d xs) (.get ^Matrix4d xs (double-array 16)) xs)))

(defn- object-literal [{:keys [name positions triangles lines matrix color]}]
  (let [indices (concat triangles lines)]
    (str "{" (pr-str name) ", " (if (seq lines) "GL_LINES" "GL_TRIANGLES") ", " (quot (count positions) 3) ", "
         (count indices) ", (double[]){" (numbers positions) "}, (GLuint[]){" (numbers indices) "}, {" (numbers matrix)
         "}, {" (numbers color) "}}")))

(defn- own-state [index {:keys [depth-func polygon-offset shading]}]
  (let [switch #(str (if %2 "glEnable(" "glDisable(") %1 ");")
        bit #(if % 1 0)]
    (str "if (index == " index ") {" (switch "GL_DEPTH_TEST" (:enabled? depth-func))
         (switch "GL_POLYGON_OFFSET_FILL" polygon-offset)
         "glPolygonOffset(" (:factor polygon-offset 0) ", " (:units polygon-offset 0) ");"
         "glDepthMask(" (bit (:write? depth-func)) ");"
         "glColorMask(" (numbers (repeat 4 (bit (not= :none (:type shading))))) "); }")))

(defn- definitions
  "Returns the macros with which draw.c draws `scene`, after the advice `code` has been pasted in."
  [scene code]
  (let [[{:keys [viewport camera projection depth-buffer]} :as passes] (scenes/as-arrays scene)
        objects (for [pass passes, object (:objects pass)] (merge pass object))
        pasted (sections code)
        vertex #(if (= :separate (:matrices (:arithmetic %)))
                  "gl_Position = projection * (view * (model * position));"
                  "gl_Position = gl_ModelViewProjectionMatrix * position;")
        fragment (if (= :log (:encoding depth-buffer))
                   (str "gl_FragDepth = -log(gl_FragCoord.w * " (:near projection) ") / log("
                        (/ (double (:far projection)) (:near projection)) ");")
                   "")]
    (merge (zipmap (vals places) (repeat ""))
           {:width (:width viewport) :height (:height viewport)
            :view (numbers (matrices/view camera))
            :objects (numbers (map object-literal objects))
            :own-state (str/join (map-indexed own-state objects))
            :programs (numbers (for [object objects]
                                 (str "linked(" (pr-str (:vertex pasted (vertex object))) ", "
                                      (pr-str (:fragment pasted fragment)) ")")))
            :allocate-depth (str "glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT"
                                 (if (= :unorm16 (:format depth-buffer)) 16 24) ", width, height);")
            :load-projection (str "glLoadMatrixd((double[]){" (numbers (matrices/projection projection viewport)) "});")
            :draw-frame "drawObjects();"}
           pasted)))

(defn- program [runs]
  (str "#include \"draw.h\"\n"
       (str/join (for [[index macros] (map-indexed vector runs)]
                   (str (str/join (for [[k text] (assoc macros :case (str "case" index))
                                        :let [macro (str/upper-case (str/replace (name k) "-" "_"))]]
                                    (str "#undef " macro "\n#define " macro " " text "\n")))
                        "#include \"draw.c\"\n")))
       "int main(void) { openContext(); " (str/join (map #(str "case" % "();") (range (count runs)))) "}\n"))

(defn- build
  "Compiles the C `source` into `dir`, and returns the result of the compiler, or nil where there is none."
  [dir source]
  (spit (io/file dir "main.c") source)
  (try
    (shell/sh "gcc" "-Werror=implicit-function-declaration" "-o" "main" "main.c"
              "-I" (.getParent (io/file (io/resource "fathom/advice/draw.h")))
              "-l:libOSMesa.so.8" "-lGLU" :dir dir)
    (catch java.io.IOException _ nil)))

(def ^:private cases
  "Each scene, and the fixes that it must get."
  {:distant-sign [scenes/distant-sign #{:near-plane :reversed-float :log-depth :polygon-offset :move :depth-slices}]
   :sixteen-bits [(fathom/patch scenes/distant-sign {[:projection :near] 10 [:depth-buffer :format] :unorm16})
                  #{:more-bits}]
   :frustum [(assoc scenes/distant-sign :projection {:type :frustum :left -0.001 :right 0.0014 :bottom -0.0008
                                                     :top 0.001 :near 0.05 :far 5000})
             #{:near-plane :reversed-float}]
   :matrix [(assoc scenes/distant-sign :projection {:matrix [[42 0 0 0] [0 56 0 0] [0 0 -1.00002 -0.1] [0 0 -1 0]]})
            #{:near-plane :reversed-float}]
   :decal [scenes/decal #{:polygon-offset :move}]
   :untested [scenes/untested #{:depth-state}]
   :card [scenes/card #{:cull}]
   :far-by-matrices [scenes/far-by-matrices #{:recentre :camera-relative}]
   :far-by-vertices [scenes/far-by-vertices #{:recentre}]
   :wide-parallel [scenes/wide-parallel #{:combined}]
   :outlines [scenes/outlines #{:polygon-offset}]
   :offset-under-log [scenes/offset-under-log #{:offset-in-shader :reversed-float}]
   :prepass [scenes/prepass #{:matrix-order}]})

(defn- cured-on-mesa! [dir]
  (let [runs (for [[label [scene wanted]] cases
                   :let [advice (remove #(= :float64 (:fix %)) (:advice (fathom/check scene)))
                         _ (is (every? (set (map :fix advice)) wanted) (str label))]
                   {:keys [fixes opengl]} (cons {:opengl ""} advice)]
               {:label label :fixes fixes :macros (definitions scene opengl)})
        compiled (build dir (program (map :macros runs)))
        ran (when (is (zero? (:exit compiled)) (:err compiled)) (shell/sh (str (io/file dir "main"))))
        results (map merge runs (edn/read-string (str "[" (:out ran) "]")))]
    (is (= [0 (count runs)] [(:exit ran) (count results)]) (:err ran))
    (doseq [[before & afters] (partition-by :label results)]
      (testing (:label before)
        (is (< 10 (:lost before)) "Mesa shows the fight")
        (doseq [after afters]
          (testing (:fixes after)
            (is (= {:lost 0 :error 0} (select-keys after [:lost :error])))
            (is (< 0.9 (/ (:sign after) (:sign before)) 1.1))
            (is (< 0.95 (/ (:covered after) (max (:sign before) (:covered before))) 1.05))))))))

(deftest every-spelling-compiles-and-cures-the-fight
  (support/with-temp-dir [dir]
    (if (= 0 (:exit (build dir (program []))))
      (cured-on-mesa! dir)
      (support/skip! :missing-tool "gcc, OSMesa or the headers of GLU are not installed"))))
