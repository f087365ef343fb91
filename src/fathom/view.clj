(ns fathom.view
  "Internal. Values as Hiccup for Clay, Clerk and Portal, with no dependency on any of them.

  The Hiccup keeps to what all three draw alike: vectors only, styles as maps, and pictures as data URIs."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check.explain :as explain]
   [fathom.error :as error]
   [fathom.io.html :as html]
   [fathom.number :as number]
   [fathom.pipeline.frame :as frame]
   [fathom.scene.file :as file]
   [fathom.scene.schema :as schema]
   [fathom.view.kind :as kind]
   [fathom.view.report :as report])
  (:import
   (fathom.frame Readback)))

(set! *warn-on-reflection* true)

(def ^:private most-rows 200)

(defn- text
  "Returns `words` as nodes that stay text. Clay does not escape strings, and the others would show an escape as it is.
  So a span closes after each < and &, and neither can start any markup."
  [words]
  (if (re-find #"[<&]" words)
    (into [:span] (map #(vector :span %)) (str/split words #"(?<=[<&])"))
    words))

(defn- picture [image description]
  [:img {:src (html/data-uri image) :alt description :style {:max-width "100%"}}])

(defn- frame-picture [frame]
  (picture (error/translating (Readback/color (frame/pixels frame))) "The frame"))

(defn- printout
  "Returns `lines` as a terminal shows them. Portal would take a pre element for source code."
  [lines]
  (into [:div {:style {:font-family "monospace" :font-size "0.85em" :overflow-x "auto"}}]
        (for [line lines]
          ;; Sentences wrap, and the rows of a table do not.
          [:div {:style {:white-space (if (re-find #"\S  " line) "pre" "pre-wrap") :min-height "1em"}} (text line)])))

(defn- cell [value]
  (cond
    (integer? value) (number/whole value)
    (number? value) (number/text value 6)
    (coll? value) (error/brief value)
    :else (error/printable (schema/id-text value))))

(defn- table [rows]
  (let [shown (take most-rows rows)
        columns (distinct (mapcat keys shown))
        row (fn [tag values]
              (into [:tr] (for [value values]
                            [tag {:style {:padding "0.1em 0.6em" :text-align "right"}} (text (cell value))])))]
    (cond-> [:div {:style {:overflow-x "auto"}}
             [:table [:thead (row :th columns)] (into [:tbody] (map #(row :td (map (partial get %) columns))) shown)]]
      (< most-rows (count rows)) (conj [:p (str "and " (number/counted (- (count rows) most-rows) "more row"))]))))

(defn- report-view [value]
  (conj (into [:div] (for [[description image] (report/pictures value)] (picture image description)))
        (printout (concat (report/lines value) (report/warnings value)))))

(defn of
  "Returns the Hiccup of `value`: see fathom.core/view."
  [value]
  (with-meta (case (kind/of value)
               :frame (frame-picture value)
               :scene (frame-picture (frame/draw (file/as-scene value) nil))
               :image (picture value "The image")
               :chart (picture ((requiring-resolve 'fathom.io.chart/image) value) (str (:title value "The chart")))
               (:check :scan) (report-view value)
               :history (printout (explain/lines value))
               :rows (table value))
    {:kindly/kind :kind/hiccup :portal.viewer/default :portal.viewer/hiccup}))
