(ns fathom.report.shadows
  "Internal. A report's :shadows in words, for a terminal and for the page."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.number :refer [counted text]]
   [fathom.precision.chart :as chart]))

(def headlines {:acne "Shadow acne" :leaks "Light leaks" :both "Shadow acne and leaks"})

(defn faulty? [shadows]
  (contains? headlines (:verdict shadows)))

(defn cure
  "Returns the first advice of `shadows` if it ends both faults."
  [{[best] :advice}]
  (when (:holds best) best))

(defn- counts [{:keys [acne leaks]}]
  (str (counted acne "pixel") " of acne and " (counted leaks "pixel") " of leaks"))

(defn summary [{:keys [verdict texel by-bias] :as shadows}]
  (if (= :clean verdict)
    "The shadows are clean."
    (str (headlines verdict) ": " (counts shadows) "."
         (when (and by-bias (not (cure shadows)))
           (str " No bias cures both, even on a larger map that fits the view: whatever ends the acne lets light past"
                " what is close to its receiver. A texel is " (text texel) " wide. Cascades would make them smaller.")))))

(defn- outcome [{:keys [holds] :as advice}]
  (str "Checked again: " (counts advice) "."
       ({:moving " It also held when the camera moved." :these-views " It held only in the view that was checked."} holds)))

(defn lines [{[best :as advice] :advice :as shadows}]
  (when best
    (concat ["" (if (cure shadows) "For the shadows, each of these was applied and checked:" "The best found for the shadows:")]
            (map-indexed #(str "  " (inc %1) ". " (:summary %2) " " (outcome %2)) advice)
            (when (:code best) (concat ["" "The first, in your engine:"] (map #(str "  " %) (str/split-lines (:code best))))))))

(defn section [{:keys [advice] :as shadows}]
  (list [:h2 "Shadows"]
        [:p "There are " (counts shadows) ". Either counts from " (counted (:min-pixels shadows) "pixel") " on."]
        [:ol (for [{:keys [code] :as item} advice]
               [:li (:summary item) [:p {:class "outcome"} (outcome item)] (when code [:pre code])])]))

(defn bias-chart [{:keys [by-bias]}]
  (chart/svg {:title "Acne and leaks over the bias"
              :x {:label "bias, in the map's window depth" :log? true}
              :y {:label "pixels"}
              :series (for [[k color] [[:acne [1 0.55 0.1]] [:leaks [0.05 0.6 0.75]]]]
                        {:name (name k) :style :marked-line :color color :points (map (juxt :bias k) by-bias)})}))
