(ns fathom.check
  "Internal. The check of one view: a frame compared with exact depth.

  It gives the report's :verdict, :pixels and :fights."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.holders :as holders]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.check Fight Fight$Pixel Marks ViewCheck)
   (fathom.check.pair Cause)
   (fathom.draw DrawList)
   (fathom.frame Frame Readback)
   (fathom.util HeapGuard)))

(set! *warn-on-reflection* true)

(def ^:private causes
  {Cause/COPLANAR :coplanar Cause/STORAGE :storage Cause/ARITHMETIC :arithmetic Cause/STATE :state})

(defn- writes-color? [{:keys [^DrawList draw-list]}]
  (or (zero? (.callCount draw-list))
      (some #(.-writesColor (.call draw-list %)) (range (.callCount draw-list)))))

(defn showing
  "`plan`, or if it draws depth alone, that of its scene with shading, so that each pixel shows a surface."
  [{:keys [scene] :as plan}]
  (if (writes-color? plan)
    plan
    (pipeline/plan (patch/apply-to scene (holders/restated (holders/of scene) [:shading] (constantly nil))))))

(defn- describe
  "The report's map for `fight`. What advice needs besides is in its metadata."
  [^ViewCheck view-check subjects ^Fight fight]
  (let [[front back] (map #(get subjects % [{:name :background}]) [(.front fight) (.back fight)])
        ^Fight$Pixel pixel (.example fight)
        contest (.contest view-check pixel)
        round #(number/round-to % 6)]
    (with-meta (array-map :front (:name (first front))
                 :back (:name (first back))
                 :cause (causes (.cause fight))
                 :visible? (.isVisible fight)
                 :pixels (.pixels fight)
                 :wrong (.wrong fight)
                 :eye-depth [(round (.nearestEyeDepth fight)) (round (.farthestEyeDepth fight))]
                 :gap (round (.gap contest))
                 :step (round (.step contest))
                 :example [(.x pixel) (.y pixel)])
      {::front front
       ::back (filter :path back)
       ::flickers (+ (.wrong fight) (.coplanar fight))
       ::sunk? (.isSunk fight)
       ::normal (transform/xyz (.normal contest))
       ::clearance (max (.clearance contest) (.clearance (.contest view-check (.farthestPixel fight))))})))

(defn- verdict [fights]
  (let [visible (filter :visible? fights)]
    (cond
      (some (comp pos? ::flickers meta) visible) :z-fighting
      (seq visible) :at-risk
      :else :clean)))

(defn- subjects
  "The `surfaces` grouped by name in draw order, and the number of each one's group."
  [surfaces]
  (let [by-name (group-by :name surfaces)
        names (into [] (comp (map :name) (distinct)) surfaces)]
    [(mapv by-name names) (int-array (map (comp (zipmap names (range)) :name) surfaces))]))

(defn of-pixels
  "Checks the Java frame `pixels`, in which `plan` is drawn with ids. The result lasts until that is drawn again."
  [rasterizer plan ^Frame pixels]
  (let [surfaces (get-in plan [:objects :surfaces])
        [groups numbers] (subjects surfaces)
        ^ViewCheck view-check (error/translating
                                (HeapGuard/requirePixels "Checking a frame" (.width pixels) (.height pixels) 13)
                                (ViewCheck. rasterizer pixels numbers
                                  (boolean-array (map #(false? (get-in % [:state :check?])) surfaces))))
        fights (->> (.fights view-check)
                    (map #(describe view-check groups %))
                    (sort-by (juxt (complement :visible?) (comp - ::flickers meta) (comp - :pixels)))
                    vec)
        wrong (transduce (map :wrong) + fights)]
    {:verdict (verdict fights)
     :pixels {:covered (.coveredPixels view-check)
              :wrong wrong
              :tied (- (transduce (map :pixels) + fights) wrong)
              :edge (.edgePixels view-check)}
     :fights fights
     :view-check view-check
     :plan plan}))

(defn of-frame
  "Checks a `frame` from fathom.core. The result lasts until the frame is drawn again."
  [frame]
  (let [plan (showing (frame/plan frame))
        rasterizer (frame/drawn-by frame)
        pixels (if (identical? plan (frame/plan frame))
                 (frame/pixels frame)
                 (error/translating (.draw rasterizer (:draw-list plan) (Frame.))))]
    (assoc (of-pixels rasterizer plan pixels) :frame frame)))

(defn depth-error
  "The :max and :rms error of the eye depth that the checked frame reads back, against the truth."
  [{:keys [^ViewCheck view-check frame]}]
  (zipmap [:max :rms] (.depthError view-check (frame/eye-depths frame))))

(defn paint-fights!
  "Fills the int array `pixels` with the checked frame in grey, and its findings in colour."
  [{:keys [^ViewCheck view-check]} pixels]
  (.copyColors (.frame view-check) pixels)
  (Marks/paint view-check pixels))

(defn fights-image
  "A new picture of `frame` in grey, with its findings in colour."
  [frame]
  (let [image (Readback/blank (frame/pixels frame))]
    (paint-fights! (of-frame frame) (Readback/pixels image))
    image))
