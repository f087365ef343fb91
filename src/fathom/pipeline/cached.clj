(ns fathom.pipeline.cached
  "Internal. Java values that are built from parts of a scene map once, and not for each frame."
  {:no-doc true}
  (:import
   (java.util Collections WeakHashMap)))

(set! *warn-on-reflection* true)

(defn weakly
  "Returns `f`, with each result kept for as long as its first argument lives. The other arguments are no part of
  the key, and the result must not hold the key."
  [f]
  (let [results (Collections/synchronizedMap (WeakHashMap.))]
    (fn [k & more]
      (or (.get results k)
          (let [result (apply f k more)]
            (or (.putIfAbsent results k result) result))))))
