(ns fathom.repair.page
  "Internal. repair.html: one file, with no script and no reference to anything outside it."
  {:no-doc true}
  (:require
   [fathom.check :as check]
   [fathom.error :refer [printable]]
   [fathom.io.html :as html]
   [fathom.number :refer [counted]]
   [fathom.pipeline.frame :as frame]
   [fathom.repair.words :as words]
   [fathom.scan :as scan]
   [fathom.scan.words :as scan-words])
  (:import
   (fathom.frame Readback)))

(set! *warn-on-reflection* true)

(def ^:private most-pictured 6)
(def ^:private most-rows 200)

(defn- pictures
  "Returns the :before, the :marked and the :after picture of each of `overlaps`, through its own camera."
  [before after overlaps]
  (let [views (fn [result picture]
                (let [drawn (volatile! nil)]
                  (mapv (fn [overlap]
                          (let [scene (assoc (scan/view-scene result overlap) :viewport {:width 400 :height 300})]
                            (picture (vswap! drawn #(if % (frame/draw! % scene) (frame/draw scene nil))))))
                        overlaps)))
        colors #(Readback/color (frame/pixels %))]
    (mapv (fn [[plain marked] mended] {:before plain :marked marked :after mended})
          (views before (juxt colors check/fights-image))
          (views after colors))))

(defn- figure [image caption]
  [:figure [:img {:alt caption :src (html/data-uri image)}] [:figcaption caption]])

(defn- before-and-after [{:keys [report before after]}]
  (let [overlaps (:overlaps (:before report))
        shown (take most-pictured (mapcat (fn [{:keys [places] :as overlap}]
                                            ;; A few overlaps in many places leave room for more than the worst of each.
                                            (map #(merge (dissoc overlap :place-count) %)
                                                 (take (max 1 (quot most-pictured (count overlaps))) (or places [nil]))))
                                          overlaps))]
    (list [:h2 "Before and after"]
          (map (fn [overlap images]
                 (list [:p (printable (scan-words/sentence overlap))]
                       [:div {:class "views"}
                        (figure (:marked images) "Before, with the fights marked")
                        (figure (:before images) "Before")
                        (figure (:after images) "After")]))
               shown
               (pictures before after shown))
          (when (< most-pictured (count overlaps))
            [:p {:class "outcome"} "These are the worst of " (counted (count overlaps) "overlap") "."]))))

(defn- table [title [heading & rows]]
  (when rows
    (list [:h2 title]
          [:div {:class "wide"}
           [:table
            [:tr (for [cell heading] [:th cell])]
            (for [row (take most-rows rows)] [:tr (for [cell row] [:td (printable cell)])])]]
          (when (< most-rows (count rows))
            [:p {:class "outcome"} "repair.json has " (counted (- (count rows) most-rows) "more row") "."]))))

(defn page
  "Returns the text of the page for the :report of a repair, and the scans :before and :after it."
  [{{:keys [verdict summary model changes left notes warnings] :as report} :report :as result}]
  (html/document {:title (str "Repair: " (printable model)) :sheet "repair.css"}
    [:p {:class "source"} (printable model)]
    [:h1 {:class (name verdict)} (printable summary)]
    [:p (words/triangles report) " " (words/conditions report)]
    (for [note notes] [:p (printable note)])
    (for [warning warnings] [:p "Warning: " (printable warning)])
    (table "What was changed" (words/change-rows changes))
    (table "What was left" (words/left-rows left))
    (when (seq changes) (before-and-after result))))
