(ns fathom.raster.warm-up-test
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.core :as fathom]
   [fathom.pipeline.frame :as frame]
   [fathom.test.support :as support])
  (:import
   (fathom.raster Kernels)
   (java.lang.reflect Constructor Method)
   (java.util.function Consumer)))

(set! *warn-on-reflection* true)

(defn- new-job
  "A function that takes 20 ms over a frame of `scene` under a new WarmUp, and returns the kernel that it was given."
  [scene]
  (let [type (Class/forName "fathom.raster.WarmUp")
        ^Constructor constructor (doto ^Constructor (first (.getDeclaredConstructors type)) (.setAccessible true))
        ^Method draw (first (filter #(= "draw" (Method/.getName %)) (.getDeclaredMethods type)))
        warm-up (.newInstance constructor (object-array [(Kernels/vector)]))
        list (.drawList (frame/pixels (fathom/render scene)))]
    (.setAccessible draw true)
    (fn []
      (let [given (promise)
            drawing (reify Consumer (accept [_ kernel] (Thread/sleep 20) (deliver given kernel)))]
        (.invoke draw warm-up (object-array [list true drawing]))
        @given))))

(def ^:private scene {:viewport {:width 64 :height 64} :objects [{:mesh {:shape :sphere}}]})

(deftest a-job-starts-on-the-scalar-kernel-and-changes-over-once-it-is-long
  (if (= Kernels/SCALAR (Kernels/vector))
    (support/skip! :missing-tool "The JVM cannot run the vector kernel.")
    (let [[first-frames later] (split-at 30 (repeatedly 3000 (new-job scene)))]
      (is (every? #{Kernels/SCALAR} first-frames))
      (is (some #{(Kernels/vector)} later)))))

(deftest a-fragment-function-is-never-run-to-warm-the-kernel
  (let [calls (atom 0)
        draw (new-job (assoc scene :fragment (fn [_] (swap! calls inc) nil)))
        in-one-frame @calls]
    (dotimes [_ 60] (draw))
    (is (pos? in-one-frame))
    (is (= in-one-frame @calls))))
