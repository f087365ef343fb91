(ns fathom.advice.planes
  "Internal. Fixes that move the near and far planes, as little as the cure needs and with some room.

  The settings to choose from form a ladder of [near far], from the mildest to the tightest that cuts nothing away."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.fights :as fights]
   [fathom.advice.trial :as trial]
   [fathom.error :as error]
   [fathom.number :as number :refer [text]]
   [fathom.pipeline.projection :as projection]
   [fathom.pipeline.slices :as slices]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.buffer DepthFormat DepthMapping)
   (fathom.draw.state Projection Projection$Volume)))

(set! *warn-on-reflection* true)

(defn- lens [checked]
  (get-in checked [:model :settings :projection]))

(defn mapping ^DepthMapping [checked]
  (get-in checked [:model :mapping]))

(defn rebuilt-matrix
  "Returns the scene's projection matrix with the depth row of other planes, or of another direction."
  [checked near far reversed? zero-to-one?]
  (let [^Projection old (get-in checked [:model :projection])
        volume (Projection$Volume. near far reversed? zero-to-one? false)
        row (.matrix (if (.isPerspective old)
                       (Projection/frustum -1 1 -1 1 volume)
                       (Projection/orthographic -1 1 -1 1 volume)))
        matrix (transform/from-numbers (:matrix (lens checked)))
        scale (+ (abs (.m23 matrix)) (.m33 matrix))
        handedness (if (projection/left-handed? (lens checked)) -1 1)]
    (-> matrix (.m22 (* scale handedness (.m22 row))) (.m32 (* scale (.m32 row))) (.get (double-array 16)) vec)))

(defn one-projection?
  "Returns true when all passes share the scene's planes, and these stand square to the view."
  [checked]
  (and (not (.isOblique ^Projection (get-in checked [:model :projection])))
       (not-any? (fn [[path holder]] (and (seq path) (:projection holder))) (:holders checked))))

(defn planes-patch
  "Returns the patch that gives the projection these planes. It names only those that change."
  [checked near far]
  (let [old (mapping checked)]
    (-> (if (= :matrix (:type (lens checked)))
          {:matrix (rebuilt-matrix checked near far (.reversed old) (= :zero-to-one (:clip-range (lens checked))))}
          (merge (when (not= near (.near old)) (dissoc (projection/planes-patch (lens checked) near nil) :far))
                 (when (not= far (.far old)) {:far far})))
        (update-keys #(vector :projection %)))))

(defn- seen-anywhere
  "Returns the least and the greatest eye depth that shows in the given views and the moved ones."
  [search checked]
  (let [ranges (map :seen (cons checked (map :before (:moved search))))]
    [(reduce min (map first ranges)) (reduce max (map second ranges))]))

(defn- helps?
  "Returns true when these planes make the step at the farthest fight finer by `gain` or more."
  [checked gain [near far]]
  (let [old (mapping checked)
        ^DepthFormat format (get-in checked [:model :format])
        at (reduce max (map (comp second :eye-depth) (:fights checked)))
        moved (DepthMapping. (.perspective old) near far (.reversed old) (.encoding old) (.range old))]
    (and (< near far) (>= (.resolution old at format) (* gain (.resolution moved at format))))))

(defn- round-numbers
  "Returns the round numbers between `low` and `high`. Each is about a quarter more than the one before."
  [low high]
  (when (< 0 low high ##Inf)
    (for [power (range (long (Math/floor (Math/log10 low))) (inc (Math/log10 high)))
          digits [1 1.2 1.5 2 2.5 3 4 5 6 8]
          :let [x (number/round-to (* digits (Math/pow 10 power)) 2)]
          :when (< low x high)]
      x)))

(defn- near-ladder [checked [least]]
  (let [old (mapping checked)]
    (for [near (round-numbers (.near old) (* 0.9 least))] [near (.far old)])))

(defn- far-ladder [checked [_ greatest]]
  (let [old (mapping checked)]
    (for [far (reverse (round-numbers (* 1.1 greatest) (min (.far old) (* 100 greatest))))] [(.near old) far])))

(defn- parallel-ladder
  "In a parallel view the step is in proportion to the distance between the planes, so both close in."
  [checked [least greatest]]
  (let [old (mapping checked)
        tightest (* 0.1 (max (- greatest least) (* 0.01 (abs greatest)) 1e-9))]
    (distinct (for [room (take-nth 4 (reverse (round-numbers tightest (- (.far old) (.near old)))))
                    :let [digits (if (< (abs greatest) (* 10 room)) 2 6)]]
                [(max (.near old) (number/floor-to (- least room) digits))
                 (min (.far old) (number/ceil-to (+ greatest room) digits))]))))

(defn- mildest-cure
  "Returns the index of the first rung of `ladder` that `cures?`, found by bisection, or nil if the last does not."
  [ladder cures?]
  (when (and (seq ladder) (cures? (peek ladder)))
    (loop [failing -1, curing (dec (count ladder))]
      (let [middle (quot (+ failing curing) 2)]
        (cond
          (= 1 (- curing failing)) curing
          (cures? (ladder middle)) (recur failing middle)
          :else (recur middle curing))))))

(defn- summary [checked [near far]]
  (let [old (mapping checked)
        moves (for [[plane from to] [["near" (.near old) near] ["far" (.far old) far]]
                    :when (not= from to)]
                (str "the " plane " plane from " (text from 4) " to " (text to 6)))]
    (str "Move " (str/join " and " moves) "."
         (when (and (not= near (.near old)) (pos? near))
           (str " The eye may then come as close as " (text near 6) " to a surface."))
         (when (not= far (.far old))
           (str " The eye may then be as far as " (text far 6) " from a surface.")))))

(defn- proposal [checked ladder index]
  (let [old (mapping checked)
        index (min index (dec (count ladder)))
        [near far :as planes] (ladder index)]
    {:patch (planes-patch checked near far)
     :fixes (cond-> [] (not= near (.near old)) (conj :near-plane) (not= far (.far old)) (conj :far-plane))
     :summary (summary checked planes)
     :stronger (fn [_] (when (< (inc index) (count ladder)) (proposal checked ladder (+ 3 index))))}))

(defn- closed-in
  "Proposes the planes that lie :spare-rungs beyond the mildest cure, among those that make the step finer by
  :least-gain. It looks for one that works from twice as far and cuts nothing in any moved view, and failing that for
  one that works in the given views."
  [search {:keys [scene seen] :as checked} {:keys [rungs least-gain spare-rungs]}]
  (let [far-view (first (:moved search))
        climb (fn [range camera left]
                (let [ladder (filterv #(helps? checked least-gain %) (rungs checked range))
                      cures? (fn [[near far]]
                               (and (trial/affords? search 1)
                                    (->> [camera]
                                         (trial/check! search (patch/apply-to scene (planes-patch checked near far))
                                                       "Looking for the planes that cure it")
                                         left
                                         (not-any? fights/depth-precision?))))]
                  (some->> (mildest-cure ladder cures?) (+ spare-rungs) (proposal checked ladder))))]
    (when (one-projection? checked)
      (or (when (seq (:fights (:before far-view)))
            (climb (seen-anywhere search checked) (:camera far-view) #(trial/remaining search far-view %)))
          (climb seen (trial/worst-camera search) :fights)))))

(defn near-plane [search checked]
  (when (.perspective (mapping checked))
    (closed-in search checked {:rungs near-ladder :least-gain 1.1 :spare-rungs 1})))

(defn far-plane [search checked]
  (closed-in search checked (if (.perspective (mapping checked))
                              {:rungs far-ladder :least-gain 1.5 :spare-rungs 1}
                              {:rungs parallel-ladder :least-gain 1.5 :spare-rungs 3})))

(defn unclamped
  "Proposes planes that leave room around all that is seen, so that nothing is clamped to them."
  [search checked]
  (let [old (mapping checked)
        [least greatest] (:seen checked)
        nearest (first (seen-anywhere search checked))
        near (if (< least (.near old))
               (number/floor-to (if (.perspective old) (* 0.5 (max nearest (* 0.1 least))) (- least (- greatest least))) 1)
               (.near old))
        far (if (< (.far old) greatest) (number/ceil-to (* 4 greatest) 1) (.far old))]
    (when (and (one-projection? checked) (or (pos? near) (not (.perspective old))))
      (proposal checked [[near far]] 0))))

(defn far-with-room
  "Returns a finite far plane that leaves the camera free to move."
  [search checked]
  (number/ceil-to (* 10 (second (seen-anywhere search checked))) 1))

(defn depth-slices [search {:keys [scene] :as checked}]
  (let [planes (map :planes (mapcat :views (cons checked (map :before (:moved search)))))
        ;; Planes that fit the objects differ from view to view, and the slices must span them all.
        near (reduce min (map first planes))
        far (reduce max (map second planes))
        far (if (infinite? far) (far-with-room search checked) far)
        ;; Slices of a thousand are usual, and a shallower scene is still cut in two.
        ratio (max 2.0 (min 1000.0 (Math/sqrt (/ far (max 1e-300 near)))))]
    (when (and (< 0 near far) (one-projection? checked))
      (try
        (let [passes (slices/passes (patch/apply-to scene (planes-patch checked near far)) ratio)]
          {:patch {[:passes] passes}
           :summary (str "Draw the scene in " (count passes) " depth slices, far to near,"
                         " and clear depth between them.")})
        (catch clojure.lang.ExceptionInfo e
          (when-not (error/bad-input? e) (throw e)))))))
