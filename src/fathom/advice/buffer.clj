(ns fathom.advice.buffer
  "Internal. Fixes to the projection, the buffer and the arithmetic.

  Each takes the result of fathom.check.views/of, with the scene's :holders and :model, and gives a :patch
  and its :summary, or nil where it does not apply."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.number :as number :refer [text]]
   [fathom.pipeline.projection :as projection]
   [fathom.pipeline.slices :as slices]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.holders :as holders])
  (:import
   (fathom.buffer DepthFormat DepthMapping)
   (fathom.draw.state Projection Projection$Volume)))

(set! *warn-on-reflection* true)

(defn- setting [checked & ks]
  (get-in checked (into [:model :settings] ks)))

(defn- mapping ^DepthMapping [checked]
  (get-in checked [:model :mapping]))

(defn- everywhere
  "The patch that sets `ks` to `value` for the scene, and in each pass that has its own."
  [checked ks value]
  (assoc (holders/restated (:holders checked) ks (constantly value)) ks value))

(defn- rebuilt-matrix
  "The scene's projection matrix with the depth row of other planes, or of another direction."
  [checked near far reversed? zero-to-one?]
  (let [^Projection old (get-in checked [:model :projection])
        volume (Projection$Volume. near far reversed? zero-to-one? false)
        row (.matrix (if (.isPerspective old)
                       (Projection/frustum -1 1 -1 1 volume)
                       (Projection/orthographic -1 1 -1 1 volume)))
        matrix (transform/from-numbers (setting checked :projection :matrix))
        scale (+ (abs (.m23 matrix)) (.m33 matrix))
        handedness (if (projection/left-handed? (setting checked :projection)) -1 1)]
    (-> matrix (.m22 (* scale handedness (.m22 row))) (.m32 (* scale (.m32 row))) (.get (double-array 16)) vec)))

(defn- one-projection?
  "Returns true when all passes share the scene's planes, and these stand square to the view."
  [checked]
  (and (not (.isOblique ^Projection (get-in checked [:model :projection])))
       (not-any? (fn [[path holder]] (and (seq path) (:projection holder))) (:holders checked))))

(defn- planes-patch
  "The patch that gives the projection a new `near` or `far` plane. The other is nil."
  [checked near far]
  (let [lens (setting checked :projection)
        old (mapping checked)]
    (-> (if (= :matrix (:type lens))
          {:matrix (rebuilt-matrix checked (or near (.near old)) (or far (.far old)) (.reversed old)
                                   (= :zero-to-one (:clip-range lens)))}
          (if near (dissoc (projection/planes-patch lens near nil) :far) {:far far}))
        (update-keys #(vector :projection %)))))

(defn- margin
  "How far a plane stays from the nearest or the farthest surface."
  [{[least greatest] :seen :as checked} eye-depth]
  (* 0.02 (if (.perspective (mapping checked)) eye-depth (max (- greatest least) (* 0.01 (abs eye-depth)) 1e-9))))

(defn- helps?
  "Returns true when these planes make the step at the farthest fight finer by `gain` or more."
  [checked near far gain]
  (let [old (mapping checked)
        ^DepthFormat format (get-in checked [:model :format])
        at (reduce max (map (comp second :eye-depth) (:fights checked)))
        moved (DepthMapping. (.perspective old) near far (.reversed old) (.encoding old) (.range old))]
    (and (< near far) (>= (.resolution old at format) (* gain (.resolution moved at format))))))

(defn near-plane [{[least] :seen :as checked}]
  (let [old (mapping checked)
        near (number/floor-to (- least (margin checked least)) (if (.perspective old) 2 4))]
    (when (and (one-projection? checked) (> near (.near old)) (helps? checked near (.far old) 1.1))
      {:patch (planes-patch checked near nil)
       :summary (str "Move the near plane from " (text (.near old) 4) " to " (text near 4)
                     "; nothing visible is nearer.")})))

(defn- far-beyond-all [{[_ greatest] :seen :as checked}]
  (number/ceil-to (+ greatest (margin checked greatest)) (if (.perspective (mapping checked)) 2 4)))

(defn far-plane [checked]
  (let [old (mapping checked)
        far (far-beyond-all checked)]
    (when (and (one-projection? checked) (helps? checked (.near old) far 1.5))
      {:patch (planes-patch checked nil far)
       :summary (str "Move the far plane from " (text (.far old) 4) " to " (text far 4)
                     "; nothing visible is farther.")})))

(defn more-bits [checked]
  (let [^DepthFormat format (get-in checked [:model :format])
        bits (if (< (.bits format) 24) 24 32)]
    (when (< (.bits format) 32)
      {:patch (everywhere checked [:depth-buffer :format] (keyword (str "unorm" bits)))
       :summary (str "Use a " bits "-bit depth buffer in place of the " (.bits format) "-bit one.")})))

(def mirrored-compare
  {:less :greater :lequal :gequal :greater :less :gequal :lequal})

(defn- turned-round
  "The patch that keeps the meaning of every compare, clear value and offset when depth runs the other way."
  [{:keys [holders] :as checked}]
  (let [holders (update holders [] merge (select-keys (setting checked) [:depth-func :depth-buffer]))]
    (merge (holders/restated holders [:depth-func :compare] #(mirrored-compare % %))
           (holders/restated holders [:depth-buffer :clear] #(- 1.0 %))
           (holders/restated holders [:polygon-offset] #(update-vals % -)))))

(defn- rising-ranges
  "The patch that makes each stated depth range rise, and mirrors it if depth is to run the other way."
  [checked mirror?]
  (let [rising (fn [range]
                 (let [ends (vals (merge (setting checked :depth-range) range))]
                   (zipmap [:near :far] (sort (if mirror? (map #(- 1.0 %) ends) ends)))))]
    (holders/restated (:holders checked) [:depth-range] rising)))

(defn reversed-float [checked]
  (let [old (mapping checked)
        turn? (.increasing old)]
    (when (and (.perspective old)
               (or (one-projection? checked) (not= :matrix (setting checked :projection :type)))
               (not (and (.reversed old) (not turn?)
                         (= :float32 (setting checked :depth-buffer :format))
                         (= :zero-to-one (setting checked :projection :clip-range)))))
      {:patch (merge (everywhere checked [:projection :reversed?] true)
                     (everywhere checked [:projection :clip-range] :zero-to-one)
                     (everywhere checked [:depth-buffer :format] :float32)
                     (when (not= :projective (setting checked :depth-buffer :encoding))
                       (everywhere checked [:depth-buffer :encoding] :projective))
                     (when (= :matrix (setting checked :projection :type))
                       {[:projection :matrix] (rebuilt-matrix checked (.near old) (.far old) true true)})
                     (rising-ranges checked turn?)
                     (when turn? (turned-round checked)))
       :summary (str "Use reversed depth in a float32 buffer, with the clip range 0 to 1"
                     (when turn? "; the compare, the clear value and any offsets turn round with it") ".")})))

(defn log-depth [checked]
  (let [old (mapping checked)
        infinite? (infinite? (.far old))]
    (when (and (.perspective old)
               (not= :log (setting checked :depth-buffer :encoding))
               (or (one-projection? checked) (not (or infinite? (= :matrix (setting checked :projection :type))))))
      {:patch (merge (everywhere checked [:depth-buffer :encoding] :log)
                     (when infinite? (planes-patch checked nil (* 10 (far-beyond-all checked)))))
       :summary (str "Write logarithmic depth from the fragment shader" (when infinite? ", with a finite far plane")
                     ". It costs the early depth test.")})))

(defn- matrices [checked order summary]
  (when (and (= :float32 (setting checked :arithmetic :precision))
             (not-any? #{(setting checked :arithmetic :matrices)} [order :camera-relative]))
    {:patch (everywhere checked [:arithmetic :matrices] order) :summary summary}))

(defn separate-matrices [checked]
  (matrices checked :separate "Apply the projection matrix on its own, after the model and view matrices."))

(defn camera-relative [checked]
  (matrices checked :camera-relative "Multiply the view and model matrices in doubles, before they go to the GPU."))

(defn depth-slices [{:keys [scene] :as checked}]
  (let [old (mapping checked)
        ;; Slices of a thousand are usual, and a shallower scene is still cut in two.
        ratio (max 2.0 (min 1000.0 (Math/sqrt (/ (.far old) (max 1e-300 (.near old))))))]
    (try
      (let [passes (slices/passes scene ratio)]
        {:patch {[:passes] passes}
         :summary (str "Draw the scene in " (count passes) " depth slices, far to near, and clear depth between them.")})
      (catch clojure.lang.ExceptionInfo e
        (when-not (error/bad-input? e) (throw e))))))

(defn float64 [checked]
  (when (= :float32 (setting checked :arithmetic :precision))
    {:patch (everywhere checked [:arithmetic :precision] :float64)
     :summary "Transform vertices in doubles. On a GPU, move them close to their own origin first."}))
