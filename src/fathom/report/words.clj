(ns fathom.report.words
  "Internal. A report in sentences, for the terminal and the page."
  {:no-doc true}
  (:require
   [fathom.number :as number :refer [counted text]]
   [fathom.scene.schema :as schema]))

(def verdicts
  {:z-fighting "Z-fighting" :at-risk "At risk" :clean "Clean"})

(defn sides [{:keys [front back]}]
  (str (schema/id-text front) " and " (if (= front back) "itself" (schema/id-text back))))

(defn distances [{[nearest farthest] :eye-depth}]
  (if (= (text nearest) (text farthest)) (text nearest) (str (text nearest) " to " (text farthest))))

(defn why
  "The cause of `fight`, as the end of a sentence."
  [{:keys [cause gap step]}]
  (case cause
    :coplanar "they lie in one plane, which no depth format can cure"
    :storage (if (< gap step)
               (str "their gap of " (text gap) " is under the buffer's step of " (text step))
               (str "in places their gap is under the buffer's step of " (text step)))
    :arithmetic (str "the buffer could hold their gap of " (text gap) ", but float32 arithmetic can lose it")
    :state (if (zero? gap)
             "the polygon offset pushes the decal the wrong way"
             "the depth state picks the farther one")))

(defn fixes?
  "Returns true when `advice` ends the z-fighting of `report`, or the risk of it."
  [report advice]
  (boolean (and advice (not-any? #{(:verdict advice)} [:z-fighting (:verdict report)]))))

(defn- outlook [{:keys [advice fights] :as report}]
  (when-not (or (nil? advice) (fixes? report (first advice)))
    (str " No change that was tried cures it"
         (when (some #(and (:visible? %) (= :coplanar (:cause %)) (= (:front %) (:back %))) fights)
           "; a part that overlaps itself needs those faces removed or moved")
         ".")))

(defn summary
  "The verdict of `report` in a sentence or two."
  [{:keys [verdict pixels fights] :as report}]
  (let [[worst & others] (filter :visible? fights)]
    (cond
      worst (str (verdicts verdict) ": " (sides worst) (if (= :at-risk verdict) " could fight on " " fight on ")
                 (counted (:pixels worst) "pixel") ", because " (why worst) "."
                 (when others (str " " (counted (count others) "more fight") (if (next others) " are" " is") " visible."))
                 (outlook report))
      (zero? (:covered pixels)) "Clean, but nothing is in view. Are the objects before the camera, between the planes?"
      (seq fights) (str "Clean to the eye: " (counted (count fights) "fight") " between sides that look the same.")
      :else "Clean: no surfaces fight.")))

(defn outcome
  "Describes what the check found with `advice` applied."
  [{:keys [verdict wrong tied clipped]}]
  (str "Checked again: " (name verdict) ", " (counted wrong "wrong pixel")
       (when (pos? tied) (str ", " tied " tied")) ", " clipped " clipped."))

(defn motion [{:keys [views worst-view flipped]}]
  (str "Of " (counted views "view") ", the worst is number " worst-view ", counting from 0."
       (when (< 1 views) (str " Up to " (counted flipped "pixel") " flip from one view to the next."))))

(defn pixel-counts [{:keys [covered wrong tied edge]}]
  (str (counted covered "pixel") " covered: " wrong " wrong, " tied " tied, " edge " on edges."))
