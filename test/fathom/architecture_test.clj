(ns fathom.architecture-test
  "The floor plan of docs/architecture.md: imports point down, and no folder is crowded."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is]])
  (:import
   (com.tngtech.archunit.core.importer ClassFileImporter)
   (com.tngtech.archunit.lang.syntax ArchRuleDefinition)
   (com.tngtech.archunit.library.dependencies SlicesRuleDefinition)))

(def java-layers
  "From the top down. A package belongs to the first of these that it begins with."
  ["repair" "scan" "check" "lens" "spatial" "surface" "raster" "frame" "draw" "io" "mesh" "buffer" "util"])

(def clojure-layers
  "From the top down. A namespace belongs to the layer that follows `fathom.` in its name."
  ["cli" "command" "lessons" "live" "sweep" "dsl" "core" "view" "report" "advice" "repair" "scan" "check" "precision" "export"
   "pipeline" "scene" "presets" "io" "rule" "number" "error"])

(def ^:private classes (delay (.importPath (ClassFileImporter.) "target/classes")))

(defn- violations [rule]
  (-> rule (.allowEmptyShould true) (.evaluate @classes) .getFailureReport .getDetails))

(defn- packages [layers]
  (into-array String (map #(str "fathom." % "..") layers)))

(deftest java-packages-use-only-those-below
  (is (< 100 (count @classes)))
  (is (empty? (violations (-> (ArchRuleDefinition/classes) (.that) (.resideOutsideOfPackage "fathom")
                              (.should) (.resideInAnyPackage (packages java-layers))))))
  (doseq [[index layer] (map-indexed vector java-layers)
          :let [in-layer #(-> (ArchRuleDefinition/noClasses) (.that) (.resideInAnyPackage (packages [layer]))
                              (.should) (.dependOnClassesThat))]]
    (is (empty? (violations (.resideInAnyPackage (in-layer) (packages (take index java-layers))))))
    (is (empty? (violations (.haveNameMatching (in-layer) "fathom\\.(?!InputException)[A-Z].*"))))))

(deftest no-java-package-depends-on-itself-by-a-detour
  (is (empty? (violations (-> (SlicesRuleDefinition/slices) (.matching "fathom.(**)") (.should) (.beFreeOfCycles))))))

(deftest only-the-simd-package-uses-the-vector-api
  (is (empty? (violations (-> (ArchRuleDefinition/noClasses) (.that) (.resideOutsideOfPackage "..simd")
                              (.should) (.dependOnClassesThat) (.resideInAPackage "jdk.incubator.vector"))))))

(defn- used-namespaces
  "The namespaces of fathom that `text` requires, at once or through requiring-resolve."
  [text]
  (concat (for [clause (read-string text), :when (and (seq? clause) (= :require (first clause)))
                lib (rest clause), :let [lib (str (if (vector? lib) (first lib) lib))]
                :when (str/starts-with? lib "fathom.")]
            lib)
          (map second (re-seq #"requiring-resolve '(fathom\.[\w.-]+)/" text))))

(defn- level
  "A shader reads the pipeline's frames, and the pipeline's light is a shader, so the two are one layer."
  [ns-name]
  (.indexOf clojure-layers (as-> (second (str/split (str ns-name) #"\.")) word ({"shader" "pipeline"} word word))))

(deftest namespaces-use-only-those-below
  (let [texts (for [file (file-seq (io/file "src")), :when (str/ends-with? (str file) ".clj")] (slurp file))]
    (is (< 100 (count texts)))
    (doseq [text texts, :let [own (second (read-string text))]]
      (is (nat-int? (level own)) (str own " is in no layer"))
      (is (empty? (filter #(< (level %) (level own)) (used-namespaces text))) (str own " uses a layer above it")))))

(defn- folders [root]
  (filter #(.isDirectory %) (file-seq (io/file root))))

(defn- file-names [folder]
  (into #{} (comp (filter #(.isFile %)) (map #(.getName %))) (.listFiles folder)))

(deftest no-folder-has-more-than-twenty-files
  (doseq [folder (mapcat folders ["src" "java-src"])]
    (is (<= (count (file-names folder)) 20) (str folder))))

(deftest every-java-package-says-what-it-is-for
  (doseq [folder (folders "java-src"), :when (seq (file-names folder))]
    (is (contains? (file-names folder) "package-info.java") (str folder))))
