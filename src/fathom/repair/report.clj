(ns fathom.repair.report
  "Internal. The report of a repair, as a plain map."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.number :as number]
   [fathom.repair.words :as words]
   [fathom.scan.ignore :as ignore]
   [fathom.scan.rows :as rows]
   [fathom.scan.words :as scan-words])
  (:import
   (fathom.io Inputs)
   (fathom.mesh Model Part)
   (fathom.repair Change Refusal)
   (fathom.repair.edit Folder)
   (fathom.scan Scan)))

(set! *warn-on-reflection* true)

(def file-names
  "The files of a report, which none of the model's may replace."
  ["repair.edn" "repair.json" "repair.html"])

(defn- enum-keyword [value]
  (keyword (str/replace (.toLowerCase (str value) java.util.Locale/ROOT) "_" "-")))

(defn changes
  "Returns a map for each of the Java `changes` of parts that have these `names`."
  [changes names]
  (mapv (fn [^Change change]
          (cond-> (array-map :action (enum-keyword (.action change))
                    :winner (names (.winner change))
                    :loser (names (.loser change)))
            (.reason change) (assoc :lift (.amount change) :reason (enum-keyword (.reason change)))
            (nil? (.reason change)) (assoc :area (.amount change))))
        changes))

(defn refusals
  "Returns a map for each of the Java `refusals` of parts that have these `names`."
  [refusals names]
  (mapv (fn [^Refusal refusal]
          {:parts (hash-set (names (.winner refusal)) (names (.loser refusal)))
           :reason (enum-keyword (.reason refusal))
           :lift (.lift refusal)
           :two-sided? (.twoSided refusal)})
        refusals))

(defn refusal-finder
  "Returns a function from an overlap to the :reason that the `rounds` left it, and any :lift that it needs."
  [rounds]
  (let [by-parts (group-by :parts (mapcat :refusals rounds))]
    (fn [{:keys [copies pile] :as overlap}]
      (when-let [found (seq (if pile
                              (mapcat val (filter #(every? (set pile) (key %)) by-parts))
                              (mapcat #(by-parts (hash-set (:front %) (:back %))) (or copies [overlap]))))]
        (cond-> (if-let [lifts (seq (filter #(= :lift-too-large (:reason %)) found))]
                  {:reason :lift-too-large :lift (number/ceil-to (reduce max (map :lift lifts)) 3)}
                  {:reason :changes-picture})
          (every? :two-sided? found) (assoc :two-sided? true))))))

(defn- merged
  "Returns one change for each pair of parts and kind of change, with cuts before lifts and the largest first."
  [changes]
  (->> (vals (group-by (juxt :winner :loser (comp some? :lift)) changes))
       (map (fn [[{:keys [lift] :as change} :as same]]
              (let [amount (if lift :lift :area)]
                (cond-> (assoc change amount (number/round-to (transduce (map amount) + same) 6))
                  (apply not= (map :action same)) (assoc :action :cut)))))
       (sort-by (fn [{:keys [area lift winner loser]}] [(some? lift) (- (or area lift)) winner loser]))
       vec))

(defn- left
  "Returns the overlaps of a scan that can still flicker, each with the :reason that it was left."
  [{:keys [report plan ^Scan scan]} refusal options]
  (concat (for [overlap (:overlaps report), :when (scan-words/open? overlap)]
            (merge overlap (if (= :at-risk (:verdict overlap)) {:reason :crumb} (or (refusal overlap) {:reason :no-cure}))))
          (when (:ignored report)
            (for [copy (rows/copies (.overlaps scan) (get-in plan [:objects :surfaces]))
                  :when (and (scan-words/open? copy) (ignore/overlap? (:ignore options) copy))]
              (-> (select-keys copy [:front :back :verdict :gap :from-distance :position])
                  (assoc :count 1 :area (number/round-to (:area copy) 6) :reason :ignored))))))

(defn- triangle-count [{:keys [^Model model]}]
  (transduce (map #(.triangleCount (.mesh ^Part %))) + (.parts model)))

(defn- notes [{:keys [path]} rounds]
  (let [from (Inputs/extension path)]
    (into (if (= from (Inputs/extension (:path (peek rounds))))
            []
            [(str "The model is written as GLB, because fathom does not write ." from " files.")])
          (comp (mapcat #(.notes ^Folder (:folder %))) (distinct))
          rounds)))

(defn of
  "Returns the report of the `rounds` that followed the scan `before`."
  [before rounds options]
  (let [{:keys [^Folder folder after]} (peek rounds)
        [old new] (map triangle-count [before after])
        report (array-map :version 1
                 :verdict (:verdict (:report after))
                 :summary nil
                 :model (.model folder)
                 :changes (merged (mapcat :changes rounds))
                 :left (vec (left after (refusal-finder rounds) options))
                 :largest-move (number/round-to (transduce (keep :largest-move) + 0.0 rounds) 6)
                 :triangles {:before old :after new :added (- new old)}
                 :before (-> (select-keys (:report before) [:verdict :overlaps])
                             (update :overlaps (partial filterv scan-words/open?)))
                 :settings (assoc (:settings (:report before)) :max-lift (number/round-to (:max-lift options) 6))
                 :notes (notes before rounds)
                 :warnings (vec (:warnings (:report before))))
        report (merge report
                      (select-keys (:report before) [:not-drawn])
                      (select-keys (:report after) [:near-plane])
                      (select-keys options [:dry-run?]))]
    (assoc report :summary (words/summary report))))
