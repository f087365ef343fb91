(ns fathom.report.words
  "Internal. A report in sentences, for the terminal, the page and the live window."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.fights :as fights]
   [fathom.check :as check]
   [fathom.check.unjudged :as unjudged]
   [fathom.number :refer [counted roughly text whole]]
   [fathom.report.shadows :as shadows]
   [fathom.scene.schema :as schema]))

(def verdicts
  {:z-fighting "Z-fighting" :at-risk "At risk" :clean "Clean"})

(defn clipped-only?
  "Returns true if `report` has no fight to show, but a plane cuts something away."
  [{:keys [verdict pixels]}]
  (and (= :clean verdict) (pos? (:clipped pixels 0))))

(defn all-clean?
  "Returns true if `report` has found fault with neither the depth nor the shadows."
  [{:keys [verdict shadows]}]
  (and (= :clean verdict) (not (shadows/faulty? shadows))))

(defn best-advice [report]
  (first (concat (:advice report) (:advice (:shadows report)))))

(def ^:private faults
  {:depth-test "The depth test is off"
   :compare "The compare is wrong"
   :clear "The clear value is wrong"
   :write-mask "Depth writes are off"
   :depth-range "The depth ranges differ"
   :polygon-offset "The offset is wrong"
   :mixed-encoding "The encodings differ"
   :transparent-writes-depth "Transparency writes depth"
   :clamped "Depth is clamped"})

(defn partly-judged?
  "Returns true if `report` has no fight to show, but does not speak for every pixel."
  [{:keys [verdict judged] :or {judged 1}}]
  (and (= :clean verdict) (< judged 1)))

(defn headline
  "Returns the verdict of `report` in a few words. A fault of the state is called by its name, and a picture that is
  cut into or not wholly judged is never called clean."
  [{:keys [verdict judged fights shadows] :as report}]
  (let [{:keys [cause setting detail wrong]} (first (filter :visible? fights))]
    (cond
      (and (= :clean verdict) (shadows/faulty? shadows)) (shadows/headlines (:verdict shadows))
      (clipped-only? report) "Clipped"
      (partly-judged? report) (if (zero? judged) "Not judged" "Partly judged")
      :else (or (when (and (= :state cause) (pos? wrong)) (faults (or setting detail))) (verdicts verdict)))))

(defn sides [{:keys [front back detail]}]
  (str (schema/id-text front) " and "
       (cond
         (and (= :matrix-order detail) (#{front :background} back)) "its own depth from an earlier pass"
         (= front back) "itself"
         :else (schema/id-text back))))

(defn distances [{[nearest farthest] :eye-depth}]
  (if (= (text nearest) (text farthest)) (text nearest) (str (text nearest) " to " (text farthest))))

(defn- why-by-detail [{:keys [cause detail gap position]}]
  (let [parting (if (= :coplanar cause) "their polygon offset" (str "their gap of " (text gap)))]
    (case detail
      :snapping (str "at this slant a GPU that snaps corners to subpixels can lose " parting)
      :far-from-origin (str "they are " (roughly (Math/sqrt (reduce + (map #(* % %) position))))
                            " from the origin, where float32 can lose " parting)
      :matrix-order "the two passes multiply their matrices in different orders, and so round to different depths"
      :offset-ignored "a shader writes their depth, so the polygon offset is ignored"
      :lines "a line takes its depth up to half a pixel from where the face under it does"
      :mixed-encoding "one of them is drawn without the code that encodes the other's depth"
      :clamped "both lie beyond a plane, and are clamped to the same depth"
      :transparent-writes-depth "the second writes depth where it can be seen through, and so hides the first"
      nil)))

(defn- why
  "The cause of `fight`, as the end of a sentence."
  [{:keys [cause gap step wrong] :as fight}]
  (or (why-by-detail fight)
      (case cause
        :coplanar "they lie in one plane, which no depth format can cure"
        :storage (str (if (< gap step) (str "their gap of " (text gap)) "in places their gap")
                      " is under the buffer's step of " (text step))
        :arithmetic (str "the buffer could hold their gap of " (text gap) ", but float32 arithmetic can lose it")
        :state (cond
                 (zero? gap) "the polygon offset pushes the decal the wrong way"
                 (zero? wrong) "the polygon offset could push the farther one through on another GPU"
                 :else "the depth state picks the farther one"))))

(defn- cut-phrases [{:keys [clipped]}]
  (for [[plane cuts] (sort-by key #(compare %2 %1) (group-by :plane clipped))]
    (str "the " (name plane) " plane cuts " (unjudged/listed (map :object cuts))
         " on " (counted (transduce (map :pixels) + cuts) "pixel"))))

(defn clipping
  "Returns a sentence on what the planes cut away in `report`, or nil if they cut nothing."
  [report]
  (when-let [phrases (seq (cut-phrases report))]
    (str "T" (subs (str/join ", and " phrases) 1) ".")))

(defn fixes?
  "Returns true when `advice` ends the z-fighting of `report`, or the risk of it."
  [report advice]
  (boolean (and advice (not-any? #{(:verdict advice)} [:z-fighting (:verdict report)]))))

(defn- outlook [{:keys [advice fights] :as report}]
  (str (when-not (or (nil? advice) (fixes? report (first advice)))
         " No change that was tried cures it.")
       (when-let [fight (and (not= :clean (:verdict (first advice)))
                             (first (filter (every-pred :visible? fights/self-overlap?) fights)))]
         (str " " (fights/overlap-note fight)))))

(defn- fight-sentence [{:keys [verdict min-pixels] :as view} {:keys [seen] :as fight}]
  (let [only-tied? (and (= :at-risk verdict) (or (zero? (::check/flickers fight)) (>= seen min-pixels)))]
    (str (headline view) ": " (sides fight)
         (cond only-tied? " could fight on " (= :at-risk verdict) " fight on only " :else " fight on ")
         (counted seen "pixel") ", because " (why fight) ".")))

(defn- depth-summary [{:keys [pixels fights judged] :as view}]
  (let [[worst & others] (filter :visible? fights)]
    (cond
      worst (str (fight-sentence view worst)
                 (when others
                   (str " " (counted (count others) "more fight") (if (next others) " are" " is") " visible."))
                 (some->> (clipping view) (str " "))
                 (outlook view))
      (clipped-only? view) (str "No z-fighting, but " (str/join ", and " (cut-phrases view)) ".")
      (and (partly-judged? view) (zero? (:covered pixels))) "Nothing opaque is in view, so nothing was judged."
      (partly-judged? view) (str (headline view) ": no surfaces fight on the " (text (* 100 judged) 4)
                                 "% of the covered pixels that were judged.")
      (zero? (:covered pixels)) (str "No z-fighting, but nothing is in view."
                                     " Are the objects before the camera, and do they face it?")
      (seq fights) (str "Clean to the eye: " (counted (count fights) "fight") " between sides that look the same.")
      :else "Clean: no surfaces fight.")))

(defn summary
  "Returns the verdict of a checked `view` in a few sentences. The view has the :advice if any was looked for."
  [{:keys [verdict shadows] :as view}]
  (let [own (depth-summary (dissoc view :shadows))]
    (cond
      (nil? shadows) own
      (and (= :clean verdict) (shadows/faulty? shadows)) (str (shadows/summary shadows) (when-not (str/starts-with? own "Clean") (str " " own)))
      :else (str own " " (shadows/summary shadows)))))

(defn outcome
  "Describes what the check found with `advice` applied."
  [{:keys [verdict wrong tied clipped holds]}]
  (str "Checked again: " (name verdict) ", " (counted wrong "wrong pixel")
       (when (pos? tied) (str ", " (whole tied) " tied")) ", " (whole clipped) " clipped."
       (case holds
         :moving " It also held when the camera moved."
         :these-views " It held only in the views that were checked."
         nil)))

(defn motion [{:keys [views worst-view flipped]}]
  (str "Of " (counted views "view") ", the worst is number " worst-view ", counting from 0."
       (when (< 1 views)
         (str " Up to " (counted flipped "pixel") (if (= 1 flipped) " flips" " flip") " from one view to the next."))))

(defn pixel-counts [{:keys [covered wrong tied edge clipped]}]
  (str (counted covered "pixel") " covered: " (whole wrong) " wrong, " (whole tied) " tied, " (whole edge) " on edges"
       (when (some-> clipped pos?) (str ", " (whole clipped) " clipped")) "."))
