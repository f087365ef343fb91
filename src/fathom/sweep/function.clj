(ns fathom.sweep.function
  "Internal. The user's own code in a sweep: a function, or the var or the symbol that names one."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.rule :as rule]))

(set! *warn-on-reflection* true)

(defn named
  "Returns the var that the symbol at `path` names, once its namespace is loaded."
  [path function-name]
  (let [found (try
                (requiring-resolve function-name)
                (catch java.io.FileNotFoundException _
                  (rule/refuse! path function-name ", but the namespace " (namespace function-name)
                                " is not on the classpath. docs/sweeps.md shows how to add its folder.")))]
    (when-not (ifn? (some-> found deref))
      (rule/refuse! path function-name ", but " (namespace function-name) " has no function of that name."))
    found))

(defn function? [value]
  (fn? (cond-> value (var? value) deref)))

(defn full-name [function]
  (if (var? function) (str (symbol function)) (Compiler/demunge (.getName (class function)))))

(defn lasting-name
  "Returns a name without the numbers that the compiler gives, which differ from one process to the next."
  [function]
  (str/replace (full-name function) #"(?<=eval|--)\d+" ""))

(defn source-file
  "Returns the file in which the var `function` was defined, or nil."
  [function]
  (when-let [path (:file (meta function))]
    (let [url (io/resource path)
          file (if (= "file" (some-> url .getProtocol)) (io/file url) (io/file path))]
      (when (.isFile file) (.getCanonicalPath file)))))
