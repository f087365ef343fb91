(ns fathom.scan.page
  "Internal. scan.html: one file with no script, whose size is bounded however many overlaps there are."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check :as check :refer [severity]]
   [fathom.error :refer [printable]]
   [fathom.io.data :as data]
   [fathom.io.html :as html]
   [fathom.number :refer [counted text]]
   [fathom.scan.pictures :as pictures]
   [fathom.scan.words :as words])
  (:import
   (java.awt.image BufferedImage)))

(set! *warn-on-reflection* true)

(def ^:private most-close-ups 40)
(def ^:private most-marked 10)
(def ^:private most-other-places 2)
(def ^:private most-rows 300)

(def ^:private picture-budget
  "Close-ups are added until they take this many characters."
  1500000)

(defn- document [title verdict & body]
  (html/document {:title (str (words/verdicts verdict) ": " (printable title)) :sheet "scan.css"}
    [:p {:class "source"} (printable title)]
    body))

(defn- figure [image caption]
  [:figure [:img {:alt caption :src (html/data-uri image)}] [:figcaption caption]])

(defn- close-up [plan number {:keys [camera places] :as overlap}]
  (let [{:keys [drawn marked]} (pictures/close-up-of-plan plan overlap)]
    (html/markup
      [:section {:id (str "overlap-" number)}
       [:p [:b number ". "] (printable (words/sentence overlap))]
       [:div {:class "shots"}
        (figure drawn "As drawn")
        (figure marked "With its fights marked")
        (for [place (take most-other-places (rest places))]
          (figure (:marked (pictures/close-up-of-plan plan (merge (select-keys overlap [:level]) place)))
                  (str "Also " (text (:area place)) " at " (words/place place))))]
       [:details [:summary "The camera, for check"] [:pre (data/edn-text {:camera camera})]]])))

(defn- close-ups [plan overlaps]
  (loop [sections [], size 0, [overlap & more] overlaps]
    (if (and overlap (< size picture-budget) (< (count sections) most-close-ups))
      (let [section (close-up plan (inc (count sections)) overlap)]
        (recur (conj sections section) (+ size (count section)) more))
      sections)))

(defn- model-figure
  "Returns the model with a ring at each of `overlaps`, and a link to each of the first `linked` of them."
  [plan overlaps linked {:keys [below?] :as view}]
  (let [{:keys [image pixel]} (pictures/whole-model plan view)
        {:keys [width height]} pictures/overview-size
        caption (if below? "From below, at the back" "From above, at the front")
        labels (for [[index overlap] (map-indexed vector (take linked overlaps))] (cons (inc index) (pixel (:position overlap))))]
    (pictures/mark! image (for [{:keys [verdict position]} overlaps] (cons verdict (pixel position))))
    [:figure
     [:div {:class "model"}
      [:img {:alt caption :src (html/data-uri image)}]
      (for [[number x y] (reverse labels)]
        [:a {:href (str "#overlap-" number) :style (str "left: " (text (/ x width 0.01)) "%; top: " (text (/ y height 0.01)) "%")}
         number])]
     [:figcaption caption]]))

(def ^:private rings-legend
  [:p {:class "outcome"}
   (html/legend [[(pictures/colors :z-fighting) "a fight"] [(pictures/colors :at-risk) "a seam or a crumb"]])
   "The worst " most-marked " have rings, which show through the model. A number leads to its close-up."])

(def marks-legend
  [:p {:class "outcome"} (html/legend check/marks) "All else is grey. As drawn, a part with no colour gets one from a palette."])

(defn- overlap-table [overlaps]
  (let [[heading & rows] (words/table-rows (take most-rows overlaps))]
    (list [:h2 "All overlaps"]
          [:div {:class "wide"}
           [:table [:tr (for [cell heading] [:th cell])] (for [row rows] [:tr (for [cell row] [:td (printable cell)])])]]
          (when (< most-rows (count overlaps))
            [:p {:class "outcome"} "scan.json has " (counted (- (count overlaps) most-rows) "more overlap") "."]))))

(defn of-model
  "Returns the text of the page for the `report` of one model, whose `plan` has the planes of the scan."
  [{:keys [verdict summary overlaps warnings] :as report} plan title]
  (let [open (filterv words/open? overlaps)
        sections (close-ups plan open)]
    (document title verdict
              [:h1 {:class (name verdict)} (printable summary)]
              [:p (words/conditions report) " " (words/harmless report)]
              (when (seq warnings)
                [:details (if (< (count warnings) 3) {:open ""} {})
                 [:summary (counted (count warnings) "warning")]
                 (for [warning warnings] [:p (printable warning)])])
              [:div {:class "pair"} (for [below? [false true]] (model-figure plan (take most-marked open) (count sections) {:below? below?}))]
              (when (seq open) (list rings-legend [:h2 "Close-ups, worst first"] marks-legend (map html/raw sections)))
              (when (< (count sections) (count open))
                [:p {:class "outcome"} "To keep this page small, it has no close-up of "
                 (counted (- (count open) (count sections)) "lesser overlap") ". scan.json has a camera for each."])
              (when (seq overlaps) (overlap-table overlaps)))))

(defn thumbnail
  "Returns the address of a small picture of a model: of its worst overlap, or else of all of it."
  [overlaps plan]
  (let [^BufferedImage image (if-let [worst (first (filter words/open? overlaps))]
                               (:marked (pictures/close-up-of-plan plan worst))
                               (:image (pictures/whole-model plan {})))
        small (BufferedImage. 144 96 BufferedImage/TYPE_INT_RGB)]
    (doto (.createGraphics small) (.drawImage image 0 0 144 96 nil) .dispose)
    (html/data-uri small)))

(defn of-files
  "Returns the text of the page for the `report` of several files, worst first, which links to the page of each."
  [{:keys [verdict summary files overlaps]} thumbnails]
  (let [fights (frequencies (map :file (filter words/fight? overlaps)))
        rank (fn [{:keys [file verdict unread]}] [(- (severity verdict 3)) (not unread) (- (fights file 0))])]
    (document (counted (count files) "file") verdict
              [:h1 {:class (name verdict)} summary]
              marks-legend
              [:table {:class "files"}
               [:tr [:th "file"] [:th "verdict"] [:th "finding"] [:th]]
               (for [[index {:keys [file verdict summary error page unread]}] (map-indexed vector (sort-by rank files))]
                 [:tr
                  [:td (if page [:a {:href page} (printable file)] (printable file))]
                  [:td {:class (if unread "error" (name verdict))} (words/verdicts verdict) (when unread ", partly read")]
                  [:td (printable (or error (str/replace-first summary #"^[^:]*: " "")))]
                  [:td (when-let [address (and (< index most-rows) (thumbnails file))] [:img {:alt "" :src address}])]])])))
