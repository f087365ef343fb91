(ns fathom.raster.warm-up-test
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.test.support :as support])
  (:import
   (fathom.raster Kernels)
   (java.lang.reflect InvocationHandler Proxy)))

(defn- call [target method-name & args]
  (let [method (first (filter #(= method-name (.getName %)) (.getDeclaredMethods (class target))))]
    (.invoke (doto method (.setAccessible true)) target (object-array args))))

(defn- frame!
  "Draws 8 regions that take a second and allocate `bytes` each. Returns how many went to the vector kernel."
  [warm-up bytes]
  (let [type (Class/forName "fathom.raster.RegionScheduler$Job")
        job (Proxy/newProxyInstance (.getClassLoader type) (into-array [type])
                                    (reify InvocationHandler
                                      (invoke [_ _ method _] (if (= "allocates" (.getName method)) false (byte-array bytes)))))
        kernels (mapv #(let [kernel (call warm-up "kernelFor" (int %) (int 8))]
                         (call warm-up "draw" kernel (int 1) job nil)
                         kernel)
                      (range 8))]
    (call warm-up "noteFrame" 1000000001)
    (count (remove #{Kernels/SCALAR} kernels))))

(deftest the-vector-kernel-gets-regions-only-while-it-draws-them-compiled
  (if (= Kernels/SCALAR (Kernels/vector))
    (support/skip! :missing-tool "The JVM cannot run the vector kernel.")
    (let [constructor (doto (first (.getDeclaredConstructors (Class/forName "fathom.raster.WarmUp"))) (.setAccessible true))
          warm-up (.newInstance constructor (object-array [(Kernels/vector)]))
          frames #(mapv (fn [_] (frame! warm-up %2)) (range %1))]
      (is (= [0 0 0 0 0 8 8 8 1 1 1] (frames 11 1000000)) "a short job, and then a machine that never compiles it")
      (is (= 8 (peek (frames 6 0))))
      (is (= 1 (peek (frames 3 1000000))) "as when a new path is taken for the first time"))))
