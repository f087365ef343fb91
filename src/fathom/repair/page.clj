(ns fathom.repair.page
  "Internal. repair.html: one file, with no script and no reference to anything outside it."
  {:no-doc true}
  (:require
   [fathom.error :refer [printable]]
   [fathom.io.html :as html]
   [fathom.number :refer [counted]]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame]
   [fathom.repair.words :as words]
   [fathom.scan.page :as scan-page]
   [fathom.scan.pictures :as pictures]
   [fathom.scan.words :as scan-words])
  (:import
   (fathom.frame Readback)))

(set! *warn-on-reflection* true)

(def ^:private most-pictured 6)
(def ^:private most-rows 200)

(defn- picture
  "Returns the `view`, which is a scene of the input, of the model of the scan `result`."
  [view {:keys [plan]}]
  (let [{:keys [draw-list]} (pipeline/plan (assoc view :objects (:objects (:scene plan))) plan)]
    (Readback/color (.draw (frame/rasterizer nil) draw-list (fathom.frame.Frame.)))))

(defn- figure [image caption]
  [:figure [:img {:alt caption :src (html/data-uri image)}] [:figcaption caption]])

(defn- whole-model [{:keys [before after]}]
  (for [below? [false true]
        :let [view (pictures/whole-view (:plan before) below?)]]
    [:div {:class "pair"}
     (figure (picture view before) (str "Before" (when below? ", from below")))
     (figure (picture view after) (str "After" (when below? ", from below")))]))

(defn- before-and-after [{:keys [report before after]}]
  (let [overlaps (:overlaps (:before report))
        shown (take most-pictured (mapcat (fn [{:keys [places] :as overlap}]
                                            ;; A few overlaps in many places leave room for more than the worst of each.
                                            (map #(merge (dissoc overlap :place-count) %)
                                                 (take (max 1 (quot most-pictured (count overlaps))) (or places [nil]))))
                                          overlaps))]
    (list [:h2 "Close-ups"]
          scan-page/marks-legend
          (for [overlap shown
                :let [{:keys [scene marked drawn]} (pictures/close-up-of-plan (:plan before) overlap)]]
            (list [:p (printable (scan-words/sentence overlap))]
                  [:div {:class "views"}
                   (figure marked "Before, with the fights marked")
                   (figure drawn "Before")
                   (figure (picture scene after) "After")]))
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
    [:p (words/triangles report)]
    (whole-model result)
    [:p (words/conditions report)]
    (for [note notes] [:p (printable note)])
    (for [warning warnings] [:p "Warning: " (printable warning)])
    (table "What was changed" (words/change-rows changes))
    (table "What was left" (words/left-rows left))
    (when (seq changes) (before-and-after result))))

(defn of-files
  "Returns the text of the page for the report of several models, which links to the page of each."
  [{:keys [verdict summary files]}]
  (html/document {:title (str "Repair: " (counted (count files) "file")) :sheet "repair.css"}
    [:h1 {:class (name verdict)} summary]
    [:table
     (for [{:keys [file page summary error]} (sort-by (comp {:error 0 :z-fighting 1 :at-risk 2 :clean 3} :verdict) files)]
       [:tr
        [:td (if page [:a {:href (html/relative-address page)} (printable file)] (printable file))]
        [:td {:style "white-space: normal"} (printable (or summary error))]])]))
