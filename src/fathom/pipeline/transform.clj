(ns fathom.pipeline.transform
  "Internal. The matrices and vectors of a scene map, as JOML's."
  {:no-doc true}
  (:require
   [fathom.rule :as rule])
  (:import
   (org.joml Matrix4d Matrix4dc Vector3d Vector3dc)))

(set! *warn-on-reflection* true)

(defn vector3 ^Vector3d [[x y z]]
  (Vector3d. (double x) (double y) (double z)))

(defn xyz [^Vector3dc v]
  [(.x v) (.y v) (.z v)])

(defn from-numbers
  "The matrix of 16 numbers in column order, or of four rows."
  ^Matrix4d [numbers]
  (let [rows? (sequential? (first numbers))]
    (.set (Matrix4d.) (double-array (if rows? (apply mapcat vector numbers) numbers)))))

(defn refuse-transposed!
  "Throws to say that the matrix `numbers` at `path` has its rows and columns swapped, and how to write it."
  [path numbers]
  (rule/refuse! path numbers ", which looks transposed. "
                (if (sequential? (first numbers))
                  "Nested numbers are read as rows. For OpenGL's column order, write all 16 in one vector."
                  "Sixteen numbers are read in OpenGL's column order. To write rows, nest them.")))

(defn- affine? [^Matrix4d matrix]
  (every? #(< (abs (double %)) 1e-6) [(.m03 matrix) (.m13 matrix) (.m23 matrix) (dec (.m33 matrix))]))

(defn require-affine
  "Returns `matrix`, which was made of the `numbers` at `path`. Throws unless its last row is [0 0 0 1]."
  ^Matrix4d [^Matrix4d matrix path numbers]
  (when-not (affine? matrix)
    (if (affine? (.transpose matrix (Matrix4d.)))
      (refuse-transposed! path numbers)
      (rule/refuse! path numbers ". Its last row must be [0 0 0 1]. A projection belongs in [:projection :matrix].")))
  (-> matrix (.m03 0.0) (.m13 0.0) (.m23 0.0) (.m33 1.0) .determineProperties))

(defn- sine
  "Exact at each right angle, so that a wall turned by 90 degrees stays in its plane; the same on every JVM."
  [degrees]
  (let [turn (mod (double degrees) 360.0)]
    (if (zero? (rem turn 90.0))
      (nth [0.0 1.0 0.0 -1.0 0.0] (long (/ turn 90.0)))
      (StrictMath/sin (Math/toRadians turn)))))

(defn- turn
  "The rotation by `degrees` that takes the axis `from` toward the axis `to`."
  ^Matrix4d [from to degrees]
  (let [sin (sine degrees)
        cos (sine (+ 90 degrees))
        at (fn [column row] (+ (* 4 column) row))]
    (from-numbers (assoc [1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1]
                         (at from from) cos (at from to) sin (at to from) (- sin) (at to to) cos))))

(defn- step-matrix ^Matrix4d [path {:keys [translate rotate scale] numbers :matrix}]
  (let [[x y z] (or rotate [0 0 0])
        result (Matrix4d.)]
    (when translate (.translate result (vector3 translate)))
    (doseq [[from to degrees] [[0 1 z] [2 0 y] [1 2 x]]
            :when (not (zero? degrees))]
      (.mul result (turn from to degrees)))
    (when scale (.scale result (vector3 (if (number? scale) [scale scale scale] scale))))
    (when numbers (.mul result (require-affine (from-numbers numbers) (conj path :matrix) numbers)))
    result))

(defn product
  "The product of `matrices`, of which the last acts first. Nil counts as the identity."
  ^Matrix4d [& matrices]
  (reduce (fn [^Matrix4d result ^Matrix4dc next] (if next (.mul result next) result)) (Matrix4d.) matrices))

(defn matrix
  "The matrix of a :transform: a map, or a vector of maps that act in turn.
  Within a map the order is :matrix, :scale, :rotate about x then y then z, and :translate."
  (^Matrix4d [transform] (matrix [] transform))
  (^Matrix4d [path transform]
   (if (sequential? transform)
     (apply product (reverse (map-indexed #(step-matrix (conj path %1) %2) transform)))
     (step-matrix path transform))))
