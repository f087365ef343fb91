(ns fathom.io.model.tools
  "The other programs that the readers are held against, and the skips where they are absent."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [fathom.test.support :refer [outside! skip!]]))

(defn installed? [program]
  (zero? (:exit (shell/sh "sh" "-c" "command -v \"$0\"" program))))

(defmacro with-program [program & body]
  `(if (installed? ~program)
     (do ~@body)
     (skip! :missing-tool (str ~program " is not on the PATH"))))

(defn run-in!
  "Runs `command` in `dir`, and returns what it prints. Throws if it fails."
  [dir & command]
  (let [{:keys [exit out err]} (apply shell/sh (concat (map str command) [:dir dir]))]
    (if (zero? exit) out (throw (ex-info (str (first command) " failed: " out err) {:command command})))))

(defmacro with-assimp-library [& body]
  `(if (or (outside!) (some System/getProperty ["fathom.assimp" "fathom.assimp.fetch"]))
     (do ~@body)
     (skip! :missing-tool "LWJGL's Assimp is fetched only under bin/fathom")))

(def test-models
  "The folder of Debian's assimp-testmodels."
  (io/file "/usr/share/assimp/models"))

(defmacro with-test-models [& body]
  `(if (or (outside!) (.isDirectory test-models))
     (do ~@body)
     (skip! :missing-tool "assimp-testmodels is not installed")))
