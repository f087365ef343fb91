(ns fathom.test.expect
  "What the tests of scene maps share."
  (:require
   [fathom.core :as fathom]
   [fathom.error :as error])
  (:import
   (java.awt.image BufferedImage)))

(defn near?
  "Returns true when two numbers, or two sequences of them, are within `tolerance` of each other."
  ([expected actual] (near? expected actual 1e-9))
  ([expected actual tolerance]
   (if (number? expected)
     (<= (abs (- expected actual)) tolerance)
     (and (= (count expected) (count actual)) (every? true? (map #(near? %1 %2 tolerance) expected actual))))))

(defmacro refusal
  "The message with which `body` refuses its input, or \"accepted\". A fault is thrown on."
  [& body]
  `(try
     ~@body
     "accepted"
     (catch clojure.lang.ExceptionInfo e#
       (if (error/bad-input? e#) (ex-message e#) (throw e#)))))

(defn wall
  "An object that fills any view down -z from the origin, at `distance`."
  [id distance]
  {:id id :mesh {:shape :quad} :transform {:translate [0 0 (- distance)] :scale (* 20 (max 1 (abs distance)))}})

(def room
  "A small unlit scene with no objects, seen down -z from the origin. Half its height is as long as the distance."
  {:viewport {:width 16 :height 16}
   :camera {:eye [0 0 0] :target [0 0 -1]}
   :projection {:fovy 90 :near 1 :far 100}
   :shading {:type :unlit}
   :background [0 0 0]})

(def ground
  "One below the eye of the `room`, from behind it to 200 ahead. Its u is x, and its v is the distance."
  {:id :ground
   :mesh {:positions [[-200 -1 8] [200 -1 8] [200 -1 -200] [-200 -1 -200]]
          :uvs [[-200 -8] [200 -8] [200 200] [-200 200]]
          :triangles [[0 1 2] [0 2 3]]}})

(defn ground-distance
  "How far away the `ground` is in row `y` of a `room` that is `height` pixels high."
  [height y]
  (/ (- 1 (/ (+ y 0.5) (/ height 2)))))

(defn color-at
  "The [red green blue] of a pixel in a `view` of `frame`, from 0 to 255."
  ([frame x y] (color-at frame :color x y))
  ([frame view x y]
   (let [^BufferedImage image (fathom/image frame view)
         rgb (.getRGB image (int x) (int (- (.getHeight image) 1 y)))]
     (mapv #(bit-and 255 (bit-shift-right rgb %)) [16 8 0]))))
