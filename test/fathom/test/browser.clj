(ns fathom.test.browser
  "Real three.js in Chromium on SwiftShader, and Khronos's glTF validator, as second references.

    (browser/with-browser
      (is (= 0 (:lost (browser/run \"check/decals.js\" {:scenes scenes})))))

  Starting Chromium takes seconds, so give one call many cases."
  (:require
   [clojure.data.json :as json]
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [fathom.test.support :as support])
  (:import
   (java.io File)))

(def ^:private scripts (.getParentFile (io/file (io/resource "browser/package.json"))))

(def ^:private root (.getParentFile (.getParentFile scripts)))

(def ^:private packages (io/file root "target" "browser"))

(defn- on-path [program]
  (some #(let [file (io/file % program)] (when (.canExecute file) (str file)))
        (str/split (System/getenv "PATH") (re-pattern File/pathSeparator))))

(defn- install!
  "Installs the npm packages unless they are up to date. Returns the reason if that fails."
  []
  (let [wanted (slurp (io/file scripts "package.json"))
        stamp (io/file packages "installed.json")]
    (when-not (and (.exists stamp) (= wanted (slurp stamp)))
      (io/make-parents stamp)
      (spit (io/file packages "package.json") wanted)
      (let [{:keys [exit err]} (shell/sh "npm" "install" "--no-audit" "--no-fund" "--ignore-scripts" :dir packages)]
        (if (zero? exit) (spit stamp wanted) (str "npm could not install three.js: " err))))))

(def problem
  "A delay of the reason that the browser cannot be used, or of nil."
  (delay (if-let [missing (first (remove on-path ["chromium" "node" "npm"]))]
           (str missing " is not installed")
           (install!))))

(defmacro with-browser
  "Evaluates `body`, or skips the test where there is no Chromium or npm."
  [& body]
  `(if-let [problem# (or (support/outside!) @problem)]
     (support/skip! :missing-tool problem#)
     (do ~@body)))

(defn- node [script job]
  (let [{:keys [exit out err]} (shell/sh "node" (str (io/file scripts script))
                                         :in (json/write-str (assoc job :packages (str packages)))
                                         :in-enc "UTF-8" :out-enc "UTF-8")]
    (when-not (zero? exit)
      (throw (ex-info (str script " failed: " err) {:exit exit})))
    (let [result (json/read-str out :key-fn keyword)]
      (cond-> result (coll? result) (with-meta {:console (str/split-lines err)})))))

(defn run
  "Calls the default export of `module`, a path under test/browser, with `input`, and returns what it resolves to.

  Both travel as JSON, and the page's console is under :console in the result's metadata. The module can import
  `three` and `three/addons/...`. It finds the project's examples under /examples/, and the contents of `folder`
  under /files/."
  ([module input] (run module input nil))
  ([module input folder]
   (node "run.js" {:chromiumPath (on-path "chromium")
                   :module module
                   :input input
                   :folders {:test (str scripts)
                             :three (str (io/file packages "node_modules" "three"))
                             :packages (str (io/file packages "node_modules"))
                             :examples (str (io/file root "examples"))
                             :files (some-> folder io/file .getAbsolutePath)}})))

(defn validate-gltf
  "Returns the validator's findings for each of `files`: :numErrors, and :messages with a :code and a :severity."
  [files]
  (node "validate.js" {:files (map str files)}))
