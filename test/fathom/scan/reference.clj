(ns fathom.scan.reference
  "Seeded models, and the areas of their overlaps by brute force: every triangle against every other, in JTS."
  (:require
   [fathom.test.triangles :refer [between]])
  (:import
   (java.util Random)
   (org.joml Matrix4d Vector3d)
   (org.locationtech.jts.geom Coordinate GeometryFactory PrecisionModel)
   (org.locationtech.jts.operation.overlayng OverlayNG UnaryUnionNG)))

(defn- odd-placement ^Matrix4d [random reach]
  (let [shift #(between random (- reach) reach)
        turn #(between random 0 6.28)]
    (-> (Matrix4d.) (.translate (double (shift)) (double (shift)) (double (shift))) (.rotateXYZ (turn) (turn) (turn)))))

(defn- moved [^Matrix4d matrix [x y z]]
  (let [point (.transformPosition matrix (Vector3d. (double x) (double y) (double z)))]
    [(.x point) (.y point) (.z point)]))

(defn- sheet
  "The triangles of a parallelogram somewhere in the xy plane, cut into a few cells, and wound either way."
  [^Random random]
  (let [[origin across along] (repeatedly 3 (fn [] [(between random -1 1) (between random -1 1) 0]))
        cells (inc (.nextInt random 3))
        at (fn [i j] (mapv #(+ %1 (* 1.5 (/ i cells) %2) (* 1.5 (/ j cells) %3)) origin across along))]
    (for [i (range cells), j (range cells)
          corners [[[0 0] [1 0] [1 1]] [[0 0] [1 1] [0 1]]]]
      (mapv (fn [[di dj]] (at (+ i di) (+ j dj))) corners))))

(defn model
  "Returns parts by id, each with its :triangles in the world and whether it is :two-sided?. Each part has sheets
  in some of three planes that cross at odd angles, and a few loose triangles."
  [seed]
  (let [random (Random. (hash [seed]))
        planes (vec (repeatedly 3 #(odd-placement random 1)))]
    (into {} (for [id [:a :b :c :d]]
               [id {:two-sided? (.nextBoolean random)
                    :triangles (vec (concat (for [plane planes, _ (range (.nextInt random 3)), triangle (sheet random)]
                                              (mapv #(moved plane %) triangle))
                                            (for [_ (range 3)]
                                              (mapv #(moved (odd-placement random 2) %) (repeat 3 [0 0 0])))))}]))))

(defn scene
  "Returns the scene of a `model`. Each mesh has a space of its own, and each triangle its own colour."
  [seed model]
  (let [random (Random. (hash [seed :placements]))]
    {:objects (vec (for [[id {:keys [triangles two-sided?]}] model
                         :let [matrix (.scale (odd-placement random 5) (between random 0.5 2) (between random 0.5 2) 1.0)
                               inverse (.invertAffine matrix (Matrix4d.))
                               shade (fn [index] (let [n (+ index (* 70 (.indexOf [:a :b :c :d] id)))]
                                                   (mapv #(/ (rem (quot n %) 7) 6.0) [1 7 49])))]]
                     {:id id
                      :cull (if two-sided? :none :back)
                      :transform {:matrix (vec (.get matrix (double-array 16)))}
                      :mesh {:positions (for [triangle triangles, corner triangle] (moved inverse corner))
                             :colors (for [index (range (count triangles)), _ (range 3)] (shade index))
                             :triangles (partition 3 (range (* 3 (count triangles))))}}))}))

(defn- minus [a b] (mapv - a b))
(defn- dot [a b] (reduce + (map * a b)))
(defn- cross [[a b c] [x y z]] [(- (* b z) (* c y)) (- (* c x) (* a z)) (- (* a y) (* b x))])
(defn- unit [v] (mapv #(/ % (Math/sqrt (dot v v))) v))

(def ^:private grid (PrecisionModel. 1e10))

(defn- polygon [[origin u v] corners]
  (.createPolygon (GeometryFactory.)
                  (into-array (for [corner (conj corners (first corners)), :let [offset (minus corner origin)]]
                                (Coordinate. (dot offset u) (dot offset v))))))

(defn areas
  "Returns the area that each pair of parts shares, by the set of their ids. Layers count once, but one-sided
  faces that look opposite ways are never seen together, so they are no layers of one another."
  [model]
  (let [faces (vec (for [[id {:keys [triangles two-sided?]}] model, [a b c :as corners] triangles]
                     {:id id :two-sided? two-sided? :corners corners :normal (unit (cross (minus b a) (minus c a)))}))
        in-plane? (fn [{[origin] :corners :keys [normal]} {:keys [corners]}]
                    (every? #(< (abs (dot normal (minus % origin))) 1e-9) corners))
        frame (memoize (fn [face]
                         (let [{[a b] :corners :keys [normal]} (first (filter #(in-plane? face %) faces))]
                           [a (unit (minus b a)) (cross normal (unit (minus b a)))])))
        shared (for [i (range (count faces)), j (range i)
                     :let [a (faces i), b (faces j)]
                     :when (and (in-plane? a b) (or (:two-sided? a) (:two-sided? b) (pos? (dot (:normal a) (:normal b)))))
                     :let [both (OverlayNG/overlay (polygon (frame a) (:corners a)) (polygon (frame a) (:corners b))
                                                   OverlayNG/INTERSECTION ^PrecisionModel grid)]
                     :when (< 1e-8 (.getArea both))
                     :let [[_ u v] (frame a)
                           side (some #(when-not (:two-sided? %) (Math/signum (dot (:normal %) (cross u v)))) [a b])]]
                 [[(hash-set (:id a) (:id b)) (frame a) side] (.convexHull both)])]
    (apply merge-with + {}
           (for [[[ids] pieces] (group-by first shared)]
             {ids (.getArea (UnaryUnionNG/union ^java.util.Collection (mapv second pieces) ^PrecisionModel grid))}))))
