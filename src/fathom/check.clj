(ns fathom.check
  "Internal. The check of one view: a frame compared with exact depth.

  It gives the report's :verdict, :pixels, :fights and :clipped."
  {:no-doc true}
  (:require
   [fathom.check.shadows :as shadows]
   [fathom.error :as error]
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.holders :as holders]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.check ClipPlane Clipping$Cut Contest Contest$Side Fight Fight$Pixel Marks ViewCheck)
   (fathom.check.pair Cause Detail)
   (fathom.draw DrawList)
   (fathom.draw.state Alpha)
   (fathom.frame Frame Readback)
   (fathom.raster Rasterizer)
   (fathom.surface ColorDifference)
   (fathom.util HeapGuard)))

(set! *warn-on-reflection* true)

(def ^:private causes
  {Cause/COPLANAR :coplanar Cause/STORAGE :storage Cause/ARITHMETIC :arithmetic Cause/STATE :state})

(def ^:private details
  {Detail/SNAPPING :snapping
   Detail/FAR_FROM_ORIGIN :far-from-origin
   Detail/MATRIX_ORDER :matrix-order
   Detail/OFFSET_IGNORED :offset-ignored
   Detail/LINES :lines
   Detail/MIXED_ENCODING :mixed-encoding
   Detail/TRANSPARENT_WRITES_DEPTH :transparent-writes-depth
   Detail/CLAMPED :clamped})

(def severity
  "The verdicts as numbers. The greater is the worse."
  {:clean 0 :at-risk 1 :z-fighting 2})

(def ^:private bytes-per-pixel
  "The most that a frame, its findings and what lies beyond its planes take together."
  22)

(defn- writes-color? [{:keys [^DrawList draw-list]}]
  (or (zero? (.callCount draw-list))
      (some #(.-writesColor (.call draw-list %)) (range (.callCount draw-list)))))

(defn showing
  "`plan`, or if it draws depth alone, that of its scene with shading, so that each pixel shows a surface."
  [{:keys [scene] :as plan}]
  (if (writes-color? plan)
    plan
    (pipeline/plan (patch/apply-to scene (holders/restated (holders/of scene) [:shading] (constantly nil))))))

(defn- xy [^Fight$Pixel pixel]
  [(.x pixel) (.y pixel)])

(defn- position
  "Returns where `contest` is in the world, to a millionth of `distance`."
  [plan ^Contest contest distance]
  (let [pass (.-passIndex (.call ^Contest$Side (or (.front contest) (.back contest))))
        origin (get-in plan [:passes pass :arithmetic :origin] [0 0 0])
        decimals (- 6 (long (Math/floor (Math/log10 (max 1e-30 (abs distance))))))]
    (mapv #(.doubleValue (.setScale (BigDecimal/valueOf (double %)) (int decimals) java.math.RoundingMode/HALF_EVEN))
          (map + origin (transform/xyz (.position contest))))))

(defn- fight-verdict
  "A few pixels never fail the gate: neither a small fight, nor a stray wrong one among many that are only tied."
  [^Fight fight min-pixels]
  (let [seen (.seen fight)
        flickering (.flickering fight)]
    (cond
      (zero? seen) :clean
      (and (>= seen min-pixels) (>= flickering (max 1 (min min-pixels (/ seen 10.0))))) :z-fighting
      :else :at-risk)))

(defn- fault
  "Returns the setting that is most to blame for a :state fight between two surfaces, or nil."
  [{:keys [passes]} front back]
  (let [{:keys [order depth-buffer] {:keys [reversed?]} :projection} (passes (:pass front))
        {{:keys [near far]} :depth-range {:keys [write?]} :depth-func} (:state front)
        tests (keep (comp :depth-func :state) [front back])
        rising? (= (boolean reversed?) (> near far))]
    (cond
      (or (= :painter order) (not-every? :enabled? tests)) :depth-test
      (not-every? (comp (if rising? #{:less :lequal :equal} #{:greater :gequal :equal}) :compare) tests) :compare
      (not (== (if rising? 1 0) (:clear depth-buffer))) :clear
      (and back (not write?)) :write-mask
      (and back (apply not= (map (comp :depth-range :state) [front back]))) :depth-range
      (some (comp :polygon-offset :state) [front back]) :polygon-offset)))

(defn- describe
  "The report's map for `fight`. The keys with a namespace are for advice, and `reported` drops them."
  [plan ^ViewCheck view-check subjects min-pixels ^Fight fight]
  (let [[front back] (map #(get subjects % [{:name :background}]) [(.front fight) (.back fight)])
        contest (.contest view-check fight (.example fight))
        detail (details (.detail fight))
        setting (when (and (= Cause/STATE (.cause fight)) (not detail) (:path (first front)))
                  (fault plan (last front) (last (filter :path back))))
        round #(number/round-to % 6)]
    (apply array-map
           (concat [:front (:name (first front))
                    :back (:name (first back))
                    :cause (causes (.cause fight))]
                   (when detail [:detail detail])
                   (when setting [:setting setting])
                   [:visible? (pos? (.seen fight))
                    :pixels (.pixels fight)
                    :seen (.seen fight)
                    :wrong (.wrong fight)
                    :eye-depth [(round (.nearestEyeDepth fight)) (round (.farthestEyeDepth fight))]
                    :gap (round (.gap contest))
                    :step (round (.step contest))
                    :example (xy (.example fight))
                    :position (position plan contest (.farthestEyeDepth fight))
                    :triangles (mapv #(some-> ^Contest$Side % .element) [(.front contest) (.back contest)])
                    ;; The surfaces of each side: one for each pass that draws it, and none for the background.
                    ::front front
                    ::back (filterv :path back)
                    ::verdict (fight-verdict fight min-pixels)
                    ::flickers (.flickering fight)
                    ::sunk? (.isSunk fight)
                    ::back-to-back? (.backToBack contest)
                    ::normal (transform/xyz (.normal contest))
                    ::clearance (max (.clearance contest)
                                     (.clearance (.contest view-check fight (.farthestPixel fight))))]))))

(defn reported
  "Returns `fight` as a report holds it."
  [fight]
  (apply dissoc fight (filter namespace (keys fight))))

(defn- worst-first [fights]
  (vec (sort-by (juxt (comp - severity ::verdict) (comp - ::flickers) (comp - :seen) (comp - :pixels)) fights)))

(defn- cuts
  "Returns what each plane cuts from each object, the largest first."
  [^ViewCheck view-check subjects]
  (vec (sort-by (comp - :pixels)
                (for [^Clipping$Cut cut (.cuts (.clipping view-check))]
                  {:plane (if (= ClipPlane/NEAR (.plane cut)) :near :far)
                   :object (:name (first (subjects (.subject cut))))
                   :pixels (.pixels cut)
                   :example (xy (.example cut))}))))

(defn- subjects
  "The `surfaces` grouped by name in draw order, and the number of each one's group."
  [surfaces]
  (let [by-name (group-by :name surfaces)
        names (into [] (comp (map :name) (distinct)) surfaces)]
    [(mapv by-name names) (int-array (map (comp (zipmap names (range)) :name) surfaces))]))

(defn- of-sample [rasterizer plan ^Frame pixels min-pixels]
  (let [surfaces (get-in plan [:objects :surfaces])
        [groups numbers] (subjects surfaces)
        min-pixels (or min-pixels (long (Math/ceil (/ (* 1.0 (.width pixels) (.height pixels)) ColorDifference/PIXELS_PER_CRUMB))))
        ^ViewCheck view-check (error/translating
                                (HeapGuard/requirePixels "Checking a frame" (.width pixels) (.height pixels) bytes-per-pixel)
                                (ViewCheck. rasterizer pixels numbers
                                  (boolean-array (map #(false? (get-in % [:state :check?])) surfaces))))
        fights (worst-first (map #(describe plan view-check groups min-pixels %) (.fights view-check)))
        wrong (transduce (map :wrong) + fights)
        covered (.coveredPixels view-check)]
    {:verdict (::verdict (first fights) :clean)
     :judged (cond
               (pos? covered) (number/floor-to (- 1.0 (/ (.unjudgedPixels view-check) covered)) 4)
               (some #(.blends ^Alpha (:alpha %)) surfaces) 0.0
               :else 1.0)
     :pixels {:covered covered
              :wrong wrong
              :tied (- (transduce (map :pixels) + fights) wrong)
              :edge (.edgePixels view-check)
              :clipped (.pixels (.clipping view-check))}
     :min-pixels min-pixels
     :fights fights
     :clipped (cuts view-check groups)
     :view-check view-check
     :plan plan}))

(defn of-pixels
  "Checks the Java frame `pixels`, in which `plan` is drawn with ids. The result lasts until that is drawn again.
  Each sample of a multisampled frame is checked by itself, and the result is that of the worst.
  A `min-pixels` of nil stands for the default, which is a share of the frame."
  [^Rasterizer rasterizer plan ^Frame pixels min-pixels]
  (let [others (.-moreSamples pixels)
        ;; The resolve has written over sample 0.
        samples (if (empty? others)
                  [pixels]
                  (cons (error/translating (.drawUnshaded rasterizer (first (.samples (.drawList pixels))) (Frame.))) others))]
    (-> (->> (map #(of-sample rasterizer plan % min-pixels) samples)
             (sort-by (juxt (comp - severity :verdict) #(- (transduce (map :seen) + (:fights %)))))
             first)
        (assoc :drawn pixels))))

(defn of-frame
  "Checks a `frame` from fathom.core. The result lasts until the frame is drawn again."
  [frame]
  (let [plan (showing (frame/plan frame))
        rasterizer (frame/drawn-by frame)
        pixels (if (and (identical? plan (frame/plan frame)) (not (:lens plan)))
                 (frame/pixels frame)
                 (error/translating (.draw rasterizer (:draw-list plan) (Frame.))))]
    (cond-> (-> (of-pixels rasterizer plan pixels nil)
                (update :fights #(mapv reported %))
                (assoc :frame frame))
      (shadows/cast? plan) (merge (shadows/of-pixels rasterizer plan pixels)))))

(defn depth-error
  "The :max and :rms error of the eye depth that the checked frame reads back, against the truth."
  [{:keys [^ViewCheck view-check frame drawn plan]}]
  (zipmap [:max :rms] (.depthError view-check (if (:lens plan) (.eyeDepths (frame/drawn-by frame) drawn) (frame/eye-depths frame)))))

(def marks
  "The colours that `paint-fights!` uses, and what each means."
  [[Marks/WRONG "wrong surface"] [Marks/COPLANAR "coplanar"] [Marks/TIED "tied: left to rounding"]
   [Marks/UNSEEN "both sides look the same"] [Marks/EDGE "where surfaces meet: no fight"]
   [Marks/CLIPPED "hatched: cut away by a plane"]])

(defn marks-of [checked]
  (cond-> marks (:shadows checked) (into shadows/marks)))

(defn paint-fights!
  "Fills the int array `pixels` with the checked frame in grey, and its findings in colour."
  [{:keys [^ViewCheck view-check ^Frame drawn paint-shadows!]} pixels]
  (.copyColors drawn pixels)
  (Marks/paint view-check pixels)
  (when paint-shadows! (paint-shadows! pixels)))

(defn fights-image
  "A new picture of `frame` in grey, with its findings in colour."
  [frame]
  (let [image (Readback/blank (frame/pixels frame))]
    (paint-fights! (of-frame frame) (Readback/pixels image))
    image))
