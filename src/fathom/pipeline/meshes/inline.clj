(ns fathom.pipeline.meshes.inline
  "Internal. A :mesh that lists its own vertices, as Java meshes."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.cached :as cached]
   [fathom.rule :as rule])
  (:import
   (fathom.mesh Mesh)))

(set! *warn-on-reflection* true)

(defn- flatten-rows
  "The numbers of the rows under `k` in `spec`, each of which has `size` items that pass `accept?`."
  ^doubles [path spec k size accept? description]
  (let [rows (get spec k)
        size (long size)
        numbers (double-array (* size (count rows)))]
    (reduce (fn [^long index row]
              (when-not (and (sequential? row) (= size (count row)) (every? accept? row))
                (rule/refuse! (conj path k index) row ". It must be " description "."))
              (dotimes [i size]
                (aset numbers (+ (* size index) i) (double (nth row i))))
              (inc index))
            0
            rows)
    numbers))

(defn- narrow ^floats [^doubles numbers]
  (let [floats (float-array (alength numbers))]
    (dotimes [i (alength numbers)]
      (aset floats i (unchecked-float (aget numbers i))))
    floats))

(defn- per-corner ^floats [^floats uvs ^ints corners]
  (let [result (float-array (* 2 (alength corners)))]
    (dotimes [i (alength result)]
      (aset result i (aget uvs (+ (* 2 (aget corners (quot i 2))) (rem i 2)))))
    result))

(defn- build-inline [{:keys [positions triangles lines colors alphas uvs normals] :as spec} path]
  (let [vertex-count (count positions)
        indices (fn [k size]
                  (let [numbers (flatten-rows path spec k size #(and (number? %) (< -1 % vertex-count) (== % (long %)))
                                              (str size " indices from 0 to " (dec vertex-count)))
                        ints (int-array (alength numbers))]
                    (dotimes [i (alength numbers)]
                      (aset ints i (int (aget numbers i))))
                    ints))
        fraction? #(and (number? %) (<= 0 % 1))
        per-vertex (fn [k size accept? description]
                     (when-not (= vertex-count (count (get spec k)))
                       (rule/refuse! (conj path k) (get spec k) ". It needs one item for each of the "
                                     vertex-count " positions."))
                     (if (= 1 size)
                       (float-array ((rule/each (rule/where accept? description)) (conj path k) (get spec k)))
                       (narrow (flatten-rows path spec k size accept? description))))
        corners (indices :triangles 3)]
    (when-not (or triangles lines)
      (error/fail! (error/brief path) " has :positions, and needs :triangles or :lines too."))
    (cond-> (Mesh/of (flatten-rows path spec :positions 3 number? "three numbers, [x y z]") corners)
      lines (.withLines (indices :lines 2))
      colors (.withColors (per-vertex :colors 3 fraction? "three numbers from 0 to 1"))
      alphas (.withAlphas (per-vertex :alphas 1 fraction? "a number from 0 to 1"))
      uvs (.withUvs (per-corner (per-vertex :uvs 2 rule/finite? "two numbers, [u v]") corners))
      normals (.withNormals (per-vertex :normals 3 rule/finite? "three numbers, [x y z]") corners))))

(def ^:private sizes {:positions 3 :triangles 3 :lines 2 :colors 3 :uvs 2 :normals 3})

(defn with-rows
  "Returns `spec` with each primitive array as rows."
  [spec path]
  (reduce-kv (fn [spec k numbers]
               (let [size (sizes k)]
                 (cond
                   (not (rule/array? numbers)) spec
                   (nil? size) (assoc spec k (vec numbers))
                   (zero? (rem (count numbers) size)) (assoc spec k (into [] (partition-all size) numbers))
                   :else (error/fail! (error/brief (conj path k)) " has " (count numbers) " numbers, and needs " size
                                      " for each item."))))
             spec
             spec))

(def ^:private infinity
  "So far beyond the rest that float32 loses every translation, as it does for w = 0. As a power of 2, it rounds nothing."
  (Math/scalb 1.0 (int 40)))

(defn- four? [row]
  (and (sequential? row) (= 4 (count row))))

(defn- at-infinity? [row]
  (and (four? row) (number? (nth row 3)) (zero? (nth row 3))))

(defn- cartesian
  "Returns homogeneous `positions` as [x y z]."
  [positions path]
  (let [power #(Math/scalb 1.0 (Math/getExponent (double (transduce (map abs) max Double/MIN_NORMAL %))))
        divided (into [] (map-indexed (fn [index row]
                                        (when (and (four? row) (not (and (every? rule/finite? row) (<= 0 (nth row 3)))))
                                          (rule/refuse! (conj path :positions index) row
                                                        ". It must be [x y z w], with a w of 0 or more."))
                                        (if (and (four? row) (pos? (nth row 3)))
                                          (mapv #(/ (double %) (nth row 3)) (take 3 row))
                                          row)))
                      positions)
        far (* infinity (power (cons 1.0 (filter rule/finite? (flatten (remove four? divided))))))]
    (mapv (fn [row] (if (four? row) (let [scale (/ far (power row))] (mapv #(* scale %) (take 3 row))) row)) divided)))

(defn- piece
  "Returns the mesh of only some `triangles` of `spec`, whose box is then that of their own corners."
  [spec triangles]
  (let [used (into [] (comp cat (distinct)) triangles)
        numbers (zipmap used (range))]
    (into {:triangles (mapv (partial mapv numbers) triangles)}
          (for [k [:positions :colors :alphas :uvs :normals], :when (spec k)] [k (mapv (vec (spec k)) used)]))))

(defn- homogeneous-parts
  "Triangles that lie at infinity are parts of their own where they can be, so that culling still works on the rest."
  [{:keys [positions triangles lines] :as given} path]
  (let [spec (assoc given :positions (cartesian positions path))
        whole (build-inline spec path)
        far? (mapv at-infinity? positions)
        kind (fn [corners] (set (map (comp far? long) corners)))
        runs (take 17 (partition-by kind triangles))]
    (if (or lines (not (<= 1 (count runs) 16)))
      [{:mesh whole :unbounded? (some true? far?)}]
      (mapv (fn [run] {:mesh (build-inline (piece spec (map (partial mapv long) run)) path)
                       :unbounded? (contains? (kind (first run)) true)})
            runs))))

(def parts
  "Returns the parts of the :mesh `spec` at `path`. One that reaches to infinity is :unbounded?."
  (cached/weakly (fn [spec path]
                   (let [spec (with-rows spec path)]
                     (if (some four? (:positions spec))
                       (homogeneous-parts spec path)
                       [{:mesh (build-inline spec path)}])))))
