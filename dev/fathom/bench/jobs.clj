(ns fathom.bench.jobs
  "Whole jobs, each a new process: against a JVM that only starts Clojure, or against llvmpipe's whole process."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.test.mesa.matrices :as matrices]
   [fathom.test.support :as support])
  (:import
   (fathom.bench.peer FlatMesh)
   (fathom.draw DrawList Pass)
   (java.io File IOException)
   (org.joml Matrix4d)))

(set! *warn-on-reflection* true)

(def root (.getCanonicalFile (io/file (.getParentFile (io/file (io/resource "fathom/cli.clj"))) "../..")))

(defn output
  "Runs a command in `dir`, and throws if it fails."
  [dir & command]
  (let [environment (assoc (into {} (System/getenv)) "FATHOM_AOT" "1" "GITLIBS" (str (io/file dir "gitlibs")))
        {:keys [exit out err]} (apply shell/sh (concat (map str command) [:dir dir :env environment]))]
    (if (zero? exit) out (error/fail! (str/join " " command) " failed: " (str/trim err)))))

(defn runs? [dir & command]
  (try (apply output dir command) (catch IOException _ false) (catch clojure.lang.ExceptionInfo _ false)))

(defn fathom [& words]
  (cons (io/file root "bin/fathom") words))

(defn row
  "Prints and returns the median seconds of the command `ours`, and their :ratio to those of `theirs`. The two take
  turns, after one run that builds what is stale. `dir`/out is emptied for each."
  [dir label ours theirs rounds]
  (let [seconds (fn [command]
                  (support/delete-tree! (io/file dir "out"))
                  (/ (timing/milliseconds #(apply output dir command)) 1000))
        _ (apply output dir (fathom "--version"))
        [own other] (apply map #(timing/median %&) (repeatedly rounds #(mapv seconds [ours theirs])))]
    (table/print-row label (table/ms own) (table/ms other) (table/ratio (/ own other)))
    [label {:seconds own :ratio (/ own other)}]))

(defn- bare-clojure []
  (let [jars (filter #(re-find #"(clojure|spec\.alpha|core\.specs\.alpha)-[\d.]+\.jar$" %)
                     (str/split (System/getProperty "java.class.path") (re-pattern File/pathSeparator)))]
    [(io/file (System/getProperty "java.home") "bin/java") "-cp" (str/join File/pathSeparator jars) "clojure.main" "-e" "nil"]))

(defn- script
  "Returns the command of a script that draws `scene` so many times, from a camera that moves."
  [dir scene frames]
  (let [file (io/file dir (str (gensym "frames") ".clj"))]
    (spit file (str "(require '[fathom.core :as f]) (def scene " (pr-str scene) ") (def frame (f/render scene))"
                    "(dotimes [i " (dec frames) "] (f/render! frame (update-in scene [:camera :eye 0] + (* 1e-5 i))))"))
    (fathom "run" file)))

(defn- llvmpipe
  "Returns the command of a C program that does the same. It is spared reading the model's own file."
  [dir {:keys [viewport projection camera] :as scene} frames]
  (let [mesh (io/file dir (str (gensym "mesh")))]
    (io/copy (FlatMesh/of (.draws ^Pass (first (.passes ^DrawList (:draw-list (pipeline/plan scene)))))) mesh)
    (concat [(io/file dir "frames") mesh (:width viewport) (:height viewport) frames]
            (.get (.mul ^Matrix4d (matrices/projection projection viewport) (matrices/view camera)) (double-array 16)))))

(defn- git-dependency!
  "Makes `dir` a project that depends on this checkout's last commit. Returns false without the Clojure CLI."
  [dir]
  (when-let [sha (and (runs? dir "clojure" "-Sdescribe") (runs? dir "git" "-C" root "rev-parse" "HEAD"))]
    (spit (io/file dir "deps.edn") (pr-str {:deps {'fathom/fathom {:git/url (str "file://" root) :git/sha (str/trim sha)}}
                                            :aliases (select-keys (:aliases (read-string (slurp (io/file root "deps.edn")))) [:fathom])}))
    (and (runs? dir "clojure" "-X:deps" "prep") (runs? dir "clojure" "-X:fathom" "help"))))

(defn run [{:keys [width height]}]
  (if-let [[bunny level] (and (support/shared-model "zdm2.glb") (map (comp str support/shared-model) ["stanford-bunny.obj" "zdm2.glb"]))]
    (support/with-temp-dir [dir]
      (let [example #(str (io/file root "examples" %))
            scene (fn [file eye target near]
                    {:viewport {:width width :height height} :projection {:fovy 60 :near near :far 200} :shading {:type :none}
                     :cull :back :camera {:eye eye :target target} :objects [{:mesh {:file file}}]})
            scenes {"model" (scene bunny [-0.017 0.11 0.2] [-0.017 0.11 0] 0.01) "level" (scene level [2 3 6] [-8 2 -10] 0.1)}
            against-bare (fn [[label command]] (row dir label command (bare-clojure) 3))]
        (table/print-row "Whole jobs" "seconds" "bare Clojure" "ratio")
        (-> (into {} (map against-bare)
                  (concat [["check" (fathom "check" (example "billboard.edn"))]
                           ["precision" (fathom "precision" :at 500)]
                           ["run, one frame" (script dir (scenes "model") 1)]]
                          (if (git-dependency! dir)
                            [["clj -X render" ["clojure" "-X:fathom" "render" :scene (pr-str bunny)]]
                             ["clj -X sweep" ["clojure" "-X:fathom" "sweep" :scene (pr-str (example "experiments/near-plane.edn"))]]]
                            (println "SKIP clj -X: it needs the Clojure CLI and git."))))
            (into (if (runs? dir "cc" "-O2" (io/file (io/resource "fathom/bench/peer/frames.c")) "-l:libOSMesa.so.8" "-o" "frames")
                    (do (table/print-row "300 frames" "seconds" "llvmpipe" "ratio")
                        (for [[label scene] scenes] (row dir label (script dir scene 300) (llvmpipe dir scene 300) 3)))
                    (println "SKIP llvmpipe's process: it needs a C compiler, libosmesa6 and OpenGL's headers."))))))
    (println "SKIP whole jobs: they need the models in the folder that FATHOM_MODELS names.")))
