(ns fathom.pipeline.meshes.geometry
  "Internal. Any :mesh as plain rows, and the meshes that are made from those."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.meshes :as meshes]
   [fathom.pipeline.meshes.inline :as inline]
   [fathom.pipeline.transform :as transform :refer [vector3 xyz]]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.mesh Mesh)
   (org.joml Matrix3d Matrix4d Vector3d)))

(set! *warn-on-reflection* true)

(defn- row [numbers start size]
  (when numbers
    (mapv #(double (nth numbers (+ start %))) (range size))))

(defn- unit [^Vector3d v]
  (xyz (if (pos? (.lengthSquared v)) (.normalize v) v)))

(defn- corners
  "Returns a map of the attributes of each corner of each triangle of a part, in the space of the whole."
  [index {:keys [^Mesh mesh model] :as part}]
  (let [^Matrix4d matrix (transform/product (:matrix part))
        for-normals (.normal matrix (Matrix3d.))
        ;; A reader has rewound the parts that their own file mirrors.
        order (if (and (not model) (neg? (.determinant3x3 matrix))) [0 2 1] [0 1 2])]
    (for [triangle (range (.triangleCount mesh))
          corner (map #(+ (* 3 triangle) %) order)
          :let [vertex (aget (.triangles mesh) corner)]]
      {:vertex [index vertex]
       :positions (xyz (.transformPosition matrix (vector3 (row (.positions mesh) (* 3 vertex) 3))))
       :normals (when (.normals mesh)
                  (unit (.transform for-normals (vector3 (row (.normals mesh) (* 3 (aget (.normalIndices mesh) corner)) 3)))))
       :uvs (row (.uvs mesh) (* 2 corner) 2)
       :colors (row (.colors mesh) (* 3 vertex) 3)})))

(defn of
  "Returns `mesh` as a map of rows. A vertex is split where its triangles give it different attributes."
  [mesh]
  (error/translating
    (let [spec (:mesh (schema/object [] 0 {:mesh mesh}))
          parts (meshes/parts [:mesh] spec {:up :y} (meshes/model-reader))]
      (if (and (map? spec) (:positions spec))
        (inline/with-rows spec [:mesh])
        (let [all (into [] (comp (map-indexed corners) cat) parts)
              vertices (vec (sort-by :vertex (distinct all)))
              numbers (zipmap vertices (range))]
          (into {:triangles (into [] (comp (map numbers) (partition-all 3)) all)}
                (for [[k absent] {:positions nil :normals [0.0 0.0 0.0] :uvs [0.0 0.0] :colors [1.0 1.0 1.0]}
                      :when (some k vertices)]
                  [k (mapv #(or (k %) absent) vertices)])))))))

(defn- face-normal ^Vector3d [positions triangle]
  (let [[a b c] (map (comp vector3 positions long) triangle)]
    (.cross (.sub ^Vector3d b ^Vector3d a) (.sub ^Vector3d c ^Vector3d a))))

(defn deformed
  "Returns the rows of `mesh` with each position replaced by what `f` gives. Normals follow, and creases stay."
  [mesh f]
  (let [{:keys [positions normals uvs triangles] :as rows} (update-vals (of mesh) #(cond-> % (sequential? %) vec))
        moved (into [] (map-indexed (fn [index position]
                                      (rule/point [(list 'f position)]
                                                  (f {:position position :normal (get normals index) :uv (get uvs index)}))))
                    positions)
        smooth-with #(vector (positions %) (normals %))
        sums (when normals
               (reduce (fn [sums triangle]
                         (let [normal (face-normal moved triangle)]
                           (reduce #(update %1 (smooth-with (long %2)) (fn [^Vector3d sum] (if sum (.add sum normal) (Vector3d. normal))))
                                   sums triangle)))
                       {}
                       triangles))]
    (cond-> (assoc rows :positions moved)
      normals (assoc :normals (mapv #(unit (Vector3d. ^Vector3d (sums (smooth-with %) (Vector3d.)))) (range (count moved)))))))

(defn shadow-volume
  "Returns the rows of the volume that `mesh` shadows from a `light`: its lit faces, their silhouette drawn out to
  infinity, and a cap there. This is the construction of Everitt and Kilgard (2002)."
  [mesh light]
  (let [[x y z w] ((rule/tuple 4 rule/number "[x y z 1] for a point, or [x y z 0] for the direction to the light") ['light] light)
        {:keys [positions triangles]} (of mesh)
        places (mapv (partial mapv #(+ 0.0 %)) positions)
        points (vec (distinct places))
        welded (mapv (zipmap points (range)) places)
        away (fn [point] (mapv #(- (* w %1) %2) point [x y z]))
        lit (filterv #(neg? (.dot (face-normal points %) (vector3 (away (points (first %))))))
                     (map (partial mapv (comp welded long)) triangles))
        edges (frequencies (for [[a b c] lit, edge [[a b] [b c] [c a]]] edge))
        silhouette (for [[[a b] uses] (sort edges), _ (range (- uses (edges [b a] 0)))] [a b])
        ;; Parallel rays meet in one point, which needs no cap.
        far #(+ (count points) (if (zero? w) 0 %))]
    {:positions (into points (map #(conj (away %) 0.0)) (if (zero? w) (take 1 points) points))
     :triangles (vec (concat lit
                             (for [[a b] silhouette, triangle [[b a (far a)] [b (far a) (far b)]]
                                   :when (apply distinct? triangle)]
                               triangle)
                             (when-not (zero? w) (map #(mapv far (rseq %)) lit))))}))
