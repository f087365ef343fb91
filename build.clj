(ns build
  "The Java compiler and the jars, for clj -T:build, :deps/prep-lib and bin/fathom package."
  (:require
   [clojure.string :as str]
   [clojure.tools.build.api :as b])
  (:import
   (java.nio.file Files StandardCopyOption)))

(def ^:private lib 'fathom/fathom)
(def ^:private version (str/trim (slurp (b/resolve-path "resources/fathom/VERSION"))))
(def ^:private basis (delay (b/create-basis {:project "deps.edn"})))

(defn- with-staging
  "What `f` returns for a new folder under target/, which is deleted afterwards."
  [f]
  (let [staging (str "target/staging-" (random-uuid))]
    (try
      (f staging)
      (finally (b/delete {:path staging})))))

(defn- publish!
  "`to`, after renaming `from` to it, so that it is never seen half written."
  [from to]
  (when (.isDirectory (b/resolve-path to))
    (b/delete {:path to}))
  (Files/move (.toPath (b/resolve-path from))
              (.toPath (b/resolve-path to))
              (into-array [StandardCopyOption/ATOMIC_MOVE]))
  to)

(defn- javac! [class-dir]
  (b/javac {:src-dirs ["java-src"]
            :class-dir class-dir
            :basis @basis
            :javac-opts ["--release" "17" "--add-modules=jdk.incubator.vector" "-encoding" "UTF-8" "-proc:none" "-g"
                         "-XDstringConcat=inline"]}))

(def ^:private oldest-clojure
  "What it compiles runs on every later one too."
  {:deps {'org.clojure/clojure {:mvn/version "1.11.4"}}})

(defn- compile-clojure!
  "Compiles fathom and its libraries into `class-dir`, with the Clojure of `basis`."
  [class-dir basis]
  (let [command (b/java-command {:cp [class-dir]
                                 :basis basis
                                 :java-cmd (str (System/getProperty "java.home") "/bin/java")
                                 :java-opts ["-XX:TieredStopAtLevel=1" "-Djava.awt.headless=true"]
                                 :main 'clojure.main
                                 :main-args ["bin/lib/aot.clj" class-dir]})]
    (when-not (zero? (:exit (b/process command)))
      (throw (ex-info "The Clojure sources did not compile." {})))))

(defn- compile-own-clojure!
  "Compiles fathom's namespaces alone. The user's project chooses the versions of the libraries."
  [class-dir]
  (compile-clojure! class-dir (b/create-basis {:project "deps.edn" :extra oldest-clojure}))
  (b/delete {:path (str class-dir "/clojure")}))

(defn compile-java
  "The folder target/classes, compiled from java-src. Prep checks only that it exists, so it appears whole.
  A git dependency lives in a folder that is named for its commit and is never edited, so its Clojure is compiled too."
  [_]
  (with-staging (fn [staging]
                  (javac! staging)
                  (when (re-matches #"\p{XDigit}{40}" (.getName (.getCanonicalFile (b/resolve-path "."))))
                    (compile-own-clojure! staging))
                  (publish! staging "target/classes"))))

(defn- fill-library!
  "Puts the library jar's content in `class-dir`."
  [class-dir]
  (javac! class-dir)
  (b/copy-dir {:src-dirs ["src" "resources"] :target-dir class-dir})
  (compile-own-clojure! class-dir)
  (b/copy-file {:src "LICENSE" :target (str class-dir "/META-INF/fathom/LICENSE")})
  (b/write-pom {:class-dir class-dir
                :lib lib
                :version version
                :basis (dissoc @basis :mvn/repos)
                :pom-data [[:description "A depth-buffer laboratory for the JVM"]
                           [:licenses [:license [:name "MIT"] [:url "https://opensource.org/license/mit"]]]]}))

(defn package
  "The paths of the library jar, its pom and the standalone jar, built into target/."
  [_]
  (with-staging
    (fn [staging]
      (let [class-dir (str staging "/classes")
            jar (str staging "/fathom.jar")
            standalone (str staging "/fathom-standalone.jar")]
        (fill-library! class-dir)
        (b/jar {:class-dir class-dir :jar-file jar :manifest {"Automatic-Module-Name" "fathom"}})
        ;; With no class of its own left, a namespace is compiled again, and so are the libraries that it loads.
        (run! #(when (str/ends-with? (str %) "__init.class") (.delete %)) (file-seq (b/resolve-path class-dir)))
        (compile-clojure! class-dir @basis)
        (b/uber {:class-dir class-dir
                 :uber-file standalone
                 :basis @basis
                 :main 'fathom.cli
                 :manifest {"Enable-Native-Access" "ALL-UNNAMED"}})
        {:jar (publish! jar "target/fathom.jar")
         :pom (publish! (b/pom-path {:class-dir class-dir :lib lib}) "target/pom.xml")
         :standalone (publish! standalone "target/fathom-standalone.jar")}))))

;; The package command of fathom.cli.

(def options [])

(defn run
  "What `package` returns, after printing the paths."
  [_]
  (let [paths (package nil)]
    (doseq [path (vals paths)]
      (println "Wrote" (.getCanonicalPath (b/resolve-path path))))
    paths))
