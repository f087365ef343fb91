(ns fathom.report.page
  "Internal. report.html: one file, with no script and no reference to anything outside it."
  {:no-doc true}
  (:require
   [fathom.check :as check]
   [fathom.error :as error :refer [printable]]
   [fathom.io.data :as data]
   [fathom.io.html :as html]
   [fathom.number :refer [counted]]
   [fathom.precision.chart :as chart]
   [fathom.presets :as presets]
   [fathom.report.shadows :as shadows]
   [fathom.report.text :as text]
   [fathom.report.words :as words]))

(set! *warn-on-reflection* true)

(def ^:private most-rows 200)

(defn- figure [image description caption]
  [:figure [:img {:alt description :src (html/data-uri image)}] [:figcaption caption]])

(defn- fights-section [fights]
  (let [[heading & rows] (text/fight-rows (take most-rows fights))]
    (list [:h2 "Fights"]
          [:div {:class "wide"}
           [:table [:tr (for [cell heading] [:th cell])] (for [row rows] [:tr (for [cell row] [:td (printable cell)])])]]
          [:p {:class "outcome"}
           "A pixel is seen if its two sides look different. Gap and step are along the view axis. They and the position"
           " in the world are those of the example pixel, which counts from the bottom left."
           (when (< most-rows (count fights))
             (str " report.json has " (counted (- (count fights) most-rows) "more fight") "."))])))

(defn- advice-item [engine index {:keys [summary patch opengl three-js code] :as advice}]
  [:li (printable summary)
   [:p {:class "outcome"} (words/outcome advice)]
   [:details (if (zero? index) {:open ""} {}) [:summary "The code"]
    (when (and code (not= code three-js)) (list engine [:pre code]))
    "OpenGL" [:pre opengl]
    "three.js" [:pre three-js]
    "Patch" [:pre (data/edn-text (into {} (take most-rows) patch))]]])

(defn- resolution-chart [{:keys [fights]} scene fixed]
  (let [points (for [fight (take 6 (filter (comp pos? :gap) fights))
                     :let [[nearest farthest] (:eye-depth fight)]]
                 {:name (str "gap of " (error/brief (symbol (printable (words/sides fight)))))
                  :style :points
                  :points [[(/ (+ nearest farthest) 2) (:gap fight)]]})]
    (-> (chart/resolution (cond-> [["as it is" scene]] fixed (conj ["with the first fix" fixed])))
        (update :series into points)
        chart/svg)))

(defn- chart-section [report scene fixed]
  (try
    (list (when (:by-bias (:shadows report)) [:figure (html/raw (shadows/bias-chart (:shadows report)))])
          [:h2 "Resolution"]
          [:figure (html/raw (resolution-chart report scene fixed))
           [:figcaption "A gap that lies under the curve is lost in the buffer. Coplanar surfaces have no gap to show."]])
    ;; An orthographic range below zero has no log axis, and a bare server may have no font. The rest still stands.
    (catch clojure.lang.ExceptionInfo e
      (if (error/bad-input? e) [:p {:class "outcome"} "No resolution chart: " (ex-message e)] (throw e)))))

(defn page
  "The text of the page for `report`. `images` has :fights and :before, and :after where `fixed` is a scene."
  [{:keys [verdict summary pixels fights advice motion unjudged warnings shadows] :as report} {:keys [title scene fixed images]}]
  (html/document {:title (str (words/headline report) ": " (printable title))}
    [:p {:class "source"} (printable title)]
    [:h1 {:class (cond
                   (shadows/faulty? shadows) "z-fighting"
                   (or (words/clipped-only? report) (words/partly-judged? report)) "clipped"
                   :else (name verdict))} (printable summary)]
    [:p (words/pixel-counts pixels) (some->> motion words/motion (str " "))]
    (for [warning warnings] [:p "Warning: " (printable warning)])
    (figure (:fights images) "The scene in grey, with the fights marked" (html/legend (check/marks-of report)))
    (when (:after images)
      (list [:h2 "Before and after"]
            [:div {:class "pair"}
             (figure (:before images) "The scene as it is" "As it is")
             (figure (:after images) "The scene with the first fix" (printable (:summary (or (first advice) (shadows/cure shadows)))))]))
    (some-> shadows shadows/section)
    (when (seq fights) (fights-section fights))
    (when (seq advice) (list [:h2 "Fixes, least invasive first"]
                         [:ol (map-indexed (partial advice-item (:name (presets/engines (:preset scene)))) advice)]))
    (when (seq unjudged)
      (list [:h2 "Not judged"] [:ul (for [sentence unjudged] [:li (printable sentence)])]))
    (chart-section report scene fixed)))
