(ns fathom.report.text
  "Internal. A report as lines for a terminal. It needs only the report's map, so a stored one will do."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.io.table :as table]
   [fathom.number :refer [counted text whole]]
   [fathom.report.shadows :as shadows]
   [fathom.report.words :as words]
   [fathom.scene.schema :as schema]))

(def ^:private most-listed 8)

(defn fight-rows
  "Returns the heading and the cells of a table of `fights`."
  [fights]
  (cons ["front" "back" "cause" "pixels" "seen" "wrong" "distance" "gap" "step" "example" "position"]
        (for [{:keys [front back cause detail visible? pixels seen wrong gap step example position] :as fight} fights]
          [(schema/id-text front) (schema/id-text back)
           (str (name cause) (some->> detail name (str ", ")) (when-not visible? " (unseen)"))
           (whole pixels) (if seen (whole seen) "") (whole wrong) (words/distances fight) (text gap) (text step)
           (str/join ", " example) (str/join ", " (map #(text % (if (< (abs %) 100) 3 6)) position))])))

(defn- fight-lines [fights]
  (when (seq fights)
    (concat [""]
            (table/lines 3 (fight-rows (take most-listed fights)))
            (when (< most-listed (count fights))
              [(str "  and " (counted (- (count fights) most-listed) "more fight"))]))))

(defn- advice-lines [[best :as advice]]
  (when best
    (concat (if (every? #(= :clean (:verdict %)) advice)
              (concat ["" (if (every? #(= :moving (:holds %)) advice)
                            "Each of these was applied, and the scene checked clean, with the camera moved too:"
                            "Each of these was applied, and the scene checked clean:")]
                      (map-indexed #(str "  " (inc %1) ". " (:summary %2)) advice))
              ["" (str "The best found: " (:summary best)) (words/outcome best)])
            (when (:code best)
              (concat ["" (str (if (next advice) "The first, in your engine" "In your engine")
                            (when (false? (:code-run? best)) " (this code was never run there)") ":")]
                      (map #(str "  " %) (str/split-lines (:code best))))))))

(defn lines
  "Returns the lines of `report`."
  [{:keys [summary pixels motion fights unjudged advice shadows]}]
  (vec (concat [summary (words/pixel-counts pixels)]
               (when motion [(words/motion motion)])
               (fight-lines fights)
               (advice-lines advice)
               (shadows/lines shadows)
               (when (seq unjudged) (concat ["" "Not judged:"] (map #(str "  " %) unjudged))))))
