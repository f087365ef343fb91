(ns prep
  "Prepares the libraries of ./deps.edn, as `clj -X:deps prep` does, and then prints their classpath."
  (:require
   [clojure.string :as str]
   [clojure.tools.deps :as deps]
   [clojure.tools.deps.edn :as deps-edn]))

(let [config (deps-edn/merge-edns [(deps-edn/root-deps) (read-string (slurp "deps.edn"))])]
  (deps/prep-libs! (deps/resolve-deps config nil) {:action :prep :log :info} config)
  (println (str/join java.io.File/pathSeparator (:classpath-roots (deps/create-basis {:user nil}))))
  (System/exit 0))
