(ns fathom.command.precision
  "Internal. The precision command."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.command.terminal :as terminal]
   [fathom.core :as core]
   [fathom.io.data :as data]
   [fathom.io.font :as font]
   [fathom.number :as number]
   [fathom.precision.chart :as chart]
   [fathom.precision.measure :as measure]
   [fathom.precision.model :as model]
   [fathom.precision.summary :as summary]
   [fathom.precision.text :as text]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]))

(set! *warn-on-reflection* true)

(def options
  [[:scene "A scene or mesh file. Overrides alone will do, such as :preset :three-js"]
   [:at "A distance, or a vector of them, to add to the table"]
   [:gap "The gap between two surfaces at :at. Tells whether it resolves, and what would make it so"]
   [:measure? "true also counts ties and swaps under float32 arithmetic, beside Reed's set-ups"]
   [:out "A folder for the charts and the data. Without it nothing is written"]
   [:patch "A map of key paths to values, which override the scene's"]])

(def ^:private options-rule
  (rule/table {:at (fn [path at] (if (sequential? at) ((rule/each rule/number) path at) [(rule/number path at)]))
               :gap rule/positive
               :measure? rule/boolean}))

(defn- charts [scene {:keys [set-up rows gaps]}]
  (let [model (model/of scene)
        [_ far] (model/span model)
        own [(str "this set-up: " (text/set-up-label set-up)) scene]
        others (for [[_ other] (summary/alternatives model)] [(text/set-up-label other) other])
        unit (min 1.0 far)
        own-ratio (/ far (first (model/span model)))
        with-other-nears (fn [ratios]
                           (conj (chart/ratios scene (remove #(< 0.999 (/ % own-ratio) 1.001) ratios))
                                 [(str "this set-up: near " (number/text (model/near model))) scene]))]
    {"resolution" (update (chart/resolution (cons own others) {:to (reduce max (map :distance (filter :code rows)))})
                          :series conj {:name "the gap"
                                        :style :points
                                        :color [0 0 0]
                                        :points (for [{:keys [at gap]} gaps :when (:resolution at)]
                                                  [(:distance at) gap])})
     "window-depth" (chart/window-depth (with-other-nears [2 10 100]))
     "first-unit" (-> (with-other-nears (map #(/ far unit %) [0.5 0.2 0.05 0.01]))
                      (chart/window-depth {:from (* 1e-9 unit) :to unit})
                      (assoc :title "Window depth over the first unit of distance")
                      ;; Linear depth spends so little of its range here that its lines would lie on the axis.
                      (cond-> (not (model/hyperbolic? model)) (update :y dissoc :range)))}))

(def ^:private columns
  [:distance :window-depth :code :resolution :first-order :safe-gap :step-in-pixels :range-used])

(defn- csv-text [scene]
  (let [[from to] (model/span (model/of scene))]
    (->> (model/geometrically from to 100)
         (map (comp (apply juxt columns) #(summary/row scene %)))
         (cons (map name columns))
         (map #(str (str/join "," %) "\n"))
         str/join)))

(defn- files [scene found]
  (into [["precision.edn" (data/edn-text found)]
         ["precision.json" (data/json-text found)]
         ["precision.csv" (csv-text scene)]]
        (mapcat (fn [[stem chart]] [[(str stem ".png") (chart/image chart)] [(str stem ".svg") (chart/svg chart)]]))
        (when-not (font/problem) (charts scene found))))

(defn- warnings [{:keys [passes objects]} model]
  (cond-> []
    (or (some #(some % [:projection :depth-range]) passes) (some :depth-range objects))
    (conj "These figures are for the scene's top-level keys. A pass or an object has planes or a range of its own.")

    (model/oblique? model)
    (conj "The near plane is tilted, so the planes and the window depths differ from one pixel to the next.")))

(defn run
  "The :set-up, its :rows, :worst-case and :bits-lost; with their options, the :gaps, :measured and the :files."
  [{:keys [scene patch out] :as given}]
  (let [{:keys [at gap measure?]} (options-rule [] (select-keys given [:at :gap :measure?]))
        patched (core/patch (or scene {}) (or patch {}))
        ;; Planes are fitted to the objects once, and not for each figure.
        {settled :settings :as model} (model/of patched)
        found (cond-> (summary/of settled at gap)
                measure? (assoc :measured (into [(assoc (measure/ties-and-swaps settled) :label "this set-up")]
                                                (measure/comparison))))
        lines (text/lines found)]
    (if out
      (assoc found :files (terminal/write! out
                            {:files (files settled found)
                             :warnings (concat (warnings patched model)
                                               (some->> (font/problem) (str "No charts: ") vector))}
                            [(file/source patched)]
                            (concat lines [""])))
      (do (run! println lines)
          (terminal/warn! (warnings patched model))
          found))))
