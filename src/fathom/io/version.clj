(ns fathom.io.version
  "Internal. fathom's own version, as pages, reports and sweep folders state it."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]))

(def text (str/trim (slurp (io/resource "fathom/VERSION"))))
