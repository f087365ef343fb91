(ns fathom.pipeline.projection
  "Internal. The :projection stage: from eye space to clip space."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.number :as number]
   [fathom.pipeline.transform :as transform]
   [fathom.rule :as rule])
  (:import
   (fathom InputException)
   (fathom.draw Extent)
   (fathom.draw.state Projection Projection$Volume)
   (org.joml Matrix4dc Vector3d)))

(set! *warn-on-reflection* true)

(def sides [:left :right :bottom :top])

(defn- require-keys! [projection ks]
  (when-let [missing (seq (remove projection ks))]
    (error/fail! "[:projection] of :type " (:type projection) " needs " (apply str (interpose ", " missing)) ".")))

(defn implied-type [projection]
  (or (:type projection)
      (cond
        (:matrix projection) :matrix
        (some #(get projection %) [:fx :fy :cx :cy]) :pinhole
        :else :perspective)))

(defn with-lens
  "`projection` with the defaults that need no objects: all but the planes, and the sides of a parallel one."
  [projection {:keys [width height]}]
  (when (and (nil? (:type projection)) (some #(get projection %) sides))
    (error/fail! "[:projection] has sides, so it needs a :type: :frustum or :orthographic."))
  (let [kind (implied-type projection)]
    (merge {:type kind
            :reversed? false
            :clip-range (if (:reversed? projection) :zero-to-one :minus-one-to-one)
            :clamp? false}
           (case kind
             :perspective {:fovy 60}
             :pinhole {:fy (:fx projection) :cx (/ (dec width) 2.0) :cy (/ (dec height) 2.0)}
             nil)
           projection)))

(defn- refuse-near! [near far]
  (rule/refuse! [:projection :near] near ". A perspective projection divides by distance, so with a near plane"
                " at or behind the eye every surface gets the same depth. Use the farthest that clips nothing, such as "
                (number/text (if (and far (< 0 far ##Inf)) (/ far 1000.0) 0.1) 1) "."))

(defn check-stated!
  "Throws if the keys that `projection` states are wrong together, whatever may be added to them."
  [{:keys [near far left right bottom top matrix] :as projection}]
  (let [kind (implied-type projection)
        parallel? (= :orthographic kind)
        same? #(and %1 %2 (== %1 %2))]
    (cond
      (= :matrix kind)
      (do (when-let [plane (first (filter projection [:near :far]))]
            (rule/refuse! [:projection plane] (projection plane) ", but a :matrix holds its own planes. Leave it out."))
          (when (and matrix (Projection/looksTransposed (transform/from-numbers matrix)))
            (transform/refuse-transposed! [:projection :matrix] matrix)))

      (and far (not parallel?) (not (pos? far)))
      (rule/refuse! [:projection :far] far ". It is a distance in front of the eye, so it must be above 0.")

      (and near (not parallel?) (not (pos? near)))
      (refuse-near! near far)

      (and near far (<= far near))
      (rule/refuse! [:projection :far] far ". It must be beyond :near, which is " near
                    ". For reversed depth, set :reversed? true.")

      (and parallel? (= ##Inf far))
      (rule/refuse! [:projection :far] far ". An orthographic one must be finite.")

      (and (#{:orthographic :frustum} kind) (or (same? left right) (same? bottom top)))
      (rule/refuse! [:projection] (select-keys projection sides) ". Opposite sides must differ."))))

(defn- sides-at-unit-depth
  "The left, right, bottom and top of a perspective view at eye depth 1, or nil for another kind."
  [{:keys [type fovy aspect near far fx fy cx cy] :as projection} {:keys [width height]}]
  (case type
    :perspective (let [top (StrictMath/tan (/ (Math/toRadians fovy) 2))
                       right (* top (or aspect (/ (double width) height)))]
                   [(- right) right (- top) top])
    :frustum (do (require-keys! projection (conj sides :near))
                 (when-not (pos? near) (refuse-near! near far))
                 (mapv #(/ (double (projection %)) near) sides))
    ;; OpenCV counts from the centre of the top left pixel.
    :pinhole (do (require-keys! projection [:fx])
                 [(/ (- -0.5 cx) fx) (/ (- width cx 0.5) fx) (/ (- (+ cy 0.5) height) fy) (/ (+ cy 0.5) fy)])
    nil))

(defn half-tangents
  "The tangents of half the field of view, across and up, for a camera to frame objects with."
  [projection viewport]
  (let [[left right bottom top] (or (sides-at-unit-depth projection viewport) [-0.5 0.5 -0.5 0.5])]
    (for [[low high] [[left right] [bottom top]]]
      ;; An off-centre view has the least room on its narrow side. Where the axis is outside it, nothing will fit.
      (max 1e-9 (if (neg? (* low high)) (min (abs low) (abs high)) (/ (abs (- high low)) 2.0))))))

(defn- corner-cosine [[left right bottom top]]
  (/ (Vector3d/length (max (abs left) (abs right)) (max (abs bottom) (abs top)) 1.0)))

(defn- fitted-planes
  "Round planes a little outside all that can be in view. `unit-sides` is nil in a parallel projection."
  [^Extent extent view unit-sides]
  (if-let [[least greatest] (seq (.eyeDepths extent view (if unit-sides (corner-cosine unit-sides) 0.0)))]
    (if unit-sides
      ;; With the eye inside an object's box, nothing tells how near its surface comes.
      [(number/floor-to (if (pos? least) (* 0.9 least) (/ greatest 1e4)) 2) (number/ceil-to (* 1.1 greatest) 2)]
      (let [margin (max 1e-9 (* 0.05 (.size extent)))]
        [(number/floor-to (- least margin) 3) (number/ceil-to (+ greatest margin) 3)]))
    [0.1 100.0]))

(defn- with-planes [{:keys [near far] :as projection} extent view unit-sides]
  (let [[fitted-near fitted-far] (when-not (and near far) (fitted-planes extent view unit-sides))]
    (assoc projection
           :near (or near (cond
                            (or (nil? far) (< fitted-near far)) fitted-near
                            (pos? far) (/ far 1000.0)
                            :else (- far (max 1.0 (abs far)))))
           :far (or far (if (or (nil? near) (< near fitted-far)) fitted-far (+ near (max 1.0 (abs near))))))))

(defn- with-parallel-sides [projection ^Extent extent ^Matrix4dc view {:keys [width height]}]
  (let [corners (delay (mapv #(transform/xyz (.transformPosition view (.corner extent %))) (range 8)))
        aspect (/ (double width) height)]
    (cond
      (some projection sides) (doto projection (require-keys! sides))

      ;; A shadow map needs neither square texels nor a box around its axis.
      (and (::tight? projection) (pos? (.size extent)))
      (merge projection (zipmap sides (for [axis [first second], [end sign] [[min -1] [max 1]]]
                                        (+ (reduce end (map axis @corners)) (* sign 0.002 (.size extent))))))

      :else (let [reach (reduce max (map (fn [[x y]] (max (/ (abs x) aspect) (abs y))) @corners))
                  top (if (pos? reach) (* 1.05 reach) 1.0)]
              (merge projection (zipmap sides [(- (* aspect top)) (* aspect top) (- top) top]))))))

(defn complete
  "A `projection` that has its lens, with planes and sides that fit `extent` where they are absent."
  [{:keys [type] :as projection} viewport extent view]
  (check-stated! projection)
  (case type
    :matrix (doto projection (require-keys! [:matrix]))
    :orthographic (-> projection (with-planes extent view nil) (with-parallel-sides extent view viewport))
    (with-planes projection extent view (sides-at-unit-depth projection viewport))))

(defn left-handed?
  "Returns true for a perspective matrix that looks down +z, as Direct3D's often do."
  [{:keys [type matrix]}]
  (and (= :matrix type) (pos? (.m23 (transform/from-numbers matrix)))))

(defn- of-matrix [{:keys [matrix clip-range clamp? y-down?] :as projection}]
  (try
    (Projection/ofMatrix (cond-> (transform/from-numbers matrix)
                           (left-handed? projection) (.scale 1.0 1.0 -1.0)
                           y-down? (.scaleLocal 1.0 -1.0 1.0))
                         (= :zero-to-one clip-range)
                         clamp?)
    (catch InputException e
      (error/fail! "[:projection :matrix] is not a projection: " (ex-message e)))))

(defn- of-planes [{:keys [type near far reversed? clip-range clamp?] :as projection} viewport]
  (let [parallel? (= :orthographic type)
        [left right bottom top] (if parallel? (map projection sides) (sides-at-unit-depth projection viewport))
        volume (Projection$Volume. (double near) (double far) reversed? (= :zero-to-one clip-range) clamp?)]
    (check-stated! projection)
    (cond
      (or (== left right) (== bottom top)) (error/fail! "[:projection] has a field of view too narrow to draw.")
      parallel? (Projection/orthographic left right bottom top volume)
      :else (Projection/frustum left right bottom top volume))))

(defn ->java
  "The Projection of a complete `projection`, once it is known to suit the buffer's `encoding`."
  ^Projection [projection viewport encoding]
  (let [^Projection result (if (= :matrix (:type projection)) (of-matrix projection) (of-planes projection viewport))
        refuse! (partial rule/refuse! [:depth-buffer :encoding] encoding)]
    (cond
      (= :projective encoding) result
      (infinite? (.far (.volume result))) (refuse! ", which needs a finite far plane.")
      (and (= :log encoding) (not (pos? (.near (.volume result))))) (refuse! ", which needs a near plane above 0.")
      (.isOblique result) (refuse! ", which cannot follow the tilted near plane of this matrix. Use :projective.")
      :else result)))

(defn planes-patch
  "The keys that give `projection` these planes and leave its field of view as it is."
  [projection near far]
  (cond-> {:near near :far far}
    (= :frustum (:type projection)) (into (for [side sides]
                                            [side (* (projection side) (/ (double near) (:near projection)))]))))
