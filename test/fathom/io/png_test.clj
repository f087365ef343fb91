(ns fathom.io.png-test
  "The 16-bit pictures are compressed by fathom itself. ImageIO reads them back, through zlib."
  (:require
   [clojure.test :refer [deftest is testing]])
  (:import
   (fathom.io Png)
   (java.io ByteArrayInputStream ByteArrayOutputStream)
   (java.nio ByteBuffer)
   (java.util Arrays Random)
   (java.util.zip InflaterInputStream)
   (javax.imageio ImageIO)))

(defn- written [width values]
  (let [out (ByteArrayOutputStream.)]
    (Png/writeGrey16 (char-array (map char values)) width "" out)
    (.toByteArray out)))

(defn- inflated
  "Returns the filtered rows. ImageIO stops at the last pixel, and this goes on to the stream's checksum."
  [png]
  (let [chunks (.position (ByteBuffer/wrap png) 8)
        stream (ByteArrayOutputStream.)]
    (while (.hasRemaining chunks)
      (let [length (.getInt chunks)]
        (when (= 0x49444154 (.getInt chunks))
          (.write stream png (.position chunks) length))
        (.position chunks (+ (.position chunks) length 4))))
    (.readAllBytes (InflaterInputStream. (ByteArrayInputStream. (.toByteArray stream))))))

(def pictures
  {:flat (fn [_ _ _] 7)
   :slope (fn [_ x y] (mod (Math/round (+ (* 0.37 x) (* 2.61 y))) 65536))
   :noise (fn [^Random random _ _] (.nextInt random 65536))
   :stripes (fn [_ x y] (* (mod y 3) (mod (quot (* x x) 97) 5)))})

(deftest every-value-comes-back
  (doseq [[kind value] pictures, [width height] [[1 1] [3 2] [1 300] [333 250] [16384 5]]]
    (testing [kind width height]
      (let [random (Random. 1)
            values (for [y (range height), x (range width)] (value random x y))
            png (written width values)]
        (is (= (* height (inc (* 2 width))) (count (inflated png))))
        (is (Arrays/equals (int-array values)
                           (.getSamples (.getRaster (ImageIO/read (ByteArrayInputStream. png))) 0 0 width height 0
                                        (int-array (count values)))))))))

(deftest codes-are-complete-and-no-longer-than-the-format-allows
  ;; Huffman's own code for counts that double is as long as there are counts.
  (let [huffman (Class/forName "fathom.io.Huffman")
        open #(doto % (.setAccessible true))
        code (.newInstance (open (first (.getDeclaredConstructors huffman))) (object-array [(int 20)]))
        field #(.get (open (.getDeclaredField huffman %)) code)]
    (dotimes [symbol 20] (aset-int (field "counts") symbol (bit-shift-left 1 symbol)))
    (.invoke (open (.getDeclaredMethod huffman "build" (make-array Class 0))) code (object-array 0))
    (is (every? #(<= 1 % 15) (field "lengths")))
    (is (= 1 (reduce + (map #(/ (bit-shift-left 1 %)) (field "lengths")))) "Kraft's sum")))

(deftest the-longest-codes-are-read-back
  ;; High bytes in numbers like Fibonacci's make a deep code. Random low bytes keep them from being matched.
  (let [random (Random. 2)
        values (map #(+ (* 256 (+ 100 %)) 128 (.nextInt random 64))
                    (mapcat repeat [5 9 14 23 37 60 97 157 254 411 665 1076 1741 2817] (range)))]
    (is (true? (= (cons 2 (mapcat #(vector (quot % 256) (rem % 256)) values))
                  (map #(bit-and % 255) (inflated (written (count values) values))))))))

(deftest a-slope-takes-under-a-bit-a-pixel
  (is (< (count (written 640 (for [y (range 480), x (range 640)] ((:slope pictures) nil x y)))) (/ (* 640 480) 8))))
