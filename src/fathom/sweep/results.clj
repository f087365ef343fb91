(ns fathom.sweep.results
  "Internal. The tables and pictures of a sweep, made from its journal alone. So they are the same
  whether the rows came from one run, from several, or from shards."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.error :as error]
   [fathom.io.font :as font]
   [fathom.io.output :as output]
   [fathom.number :as number]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.chart :as chart]
   [fathom.sweep.journal :as journal]
   [fathom.sweep.kept :as kept]
   [fathom.sweep.measure :as measure]
   [fathom.sweep.table :as table]))

(defn- tally [totals {:keys [error verdict] :as row}]
  (cond-> (-> (update totals :cases inc)
              (update :numeric into (filter (comp number? row)) (keys row))
              (update :found into (keys row)))
    verdict (update-in [:verdicts verdict] (fnil inc 0))
    (and (= :clean verdict) (:judged row)) (update :partly-judged (fnil inc 0))
    (#{:acne :leaks :both} (:shadows row)) (update :bad-shadows (fnil inc 0))
    error (-> (update :failed inc)
              (update :first-failure #(or % (select-keys row [:case :error]))))))

(defn- chart-column
  "The column to chart: the one named, or else the first that was asked for, or else the wrong pixels."
  [{:keys [chart measure] :as experiment} columns numeric]
  (or chart
      (first (filter numeric (concat (measure/requested-columns measure)
                                     (remove (conj (set (table/fixed-columns experiment)) :judged) columns)
                                     [:wrong])))))

(defn- contact-sheet [{:keys [axes] :as experiment} out drawn]
  (let [shown? (set (cases/spread drawn @(requiring-resolve 'fathom.sweep.sheet/max-pictures)))
        rows (with-open [in (journal/open out)]
               (into [] (comp (remove :error) (keep-indexed #(when (shown? %1) %2))) (journal/rows in)))]
    ((requiring-resolve 'fathom.sweep.sheet/image)
     axes (map (juxt identity #(first (kept/files experiment out %))) rows))))

(defn write!
  "The summary of the journal in `out`, once its tables and pictures are written there."
  [{:keys [axes inputs] :as experiment} out]
  (let [reduce-rows #(journal/reduce-rows %1 %2 out)
        {:keys [cases failed found numeric] :as totals} (reduce-rows tally {:cases 0 :failed 0 :found #{} :numeric #{}})
        columns (table/columns (table/fixed-columns experiment) found)
        ;; The tables go first, so that nothing that stops a picture can hold them back.
        tables (output/write-files! out (table/files columns out) {:inputs inputs})
        column (chart-column experiment columns numeric)
        chart (when column (chart/of axes column reduce-rows))
        sheet? (and (< failed cases) (some #{:color :depth} (:keep experiment)))
        no-font (when (or chart sheet?) (font/problem))
        pictures (when-not no-font
                   {"chart.png" (when chart ((requiring-resolve 'fathom.io.chart/image) chart))
                    "contact-sheet.png" (when sheet? (contact-sheet experiment out (- cases failed)))})]
    (assoc (select-keys totals [:cases :failed :verdicts :partly-judged :bad-shadows :first-failure])
           :out out
           :files (into tables (output/write-files! out (filter val pictures) {:inputs inputs}))
           :warnings (cond
                       no-font
                       [(str "No chart or contact sheet: " no-font)]

                       (and (:chart experiment) (not chart))
                       [(str "There is no new chart, for no row has a number under " (error/brief column) ".")]))))

(defn summary-lines
  "The `summary` from `write!`, for a person."
  [{:keys [cases failed verdicts partly-judged bad-shadows first-failure out files] :or {partly-judged 0}}]
  (let [counts (for [[label n] [["clean" (- (:clean verdicts 0) partly-judged)] ["partly judged" partly-judged]
                                ["at-risk" (:at-risk verdicts)] ["z-fighting" (:z-fighting verdicts)] ["failed" failed]
                                ["with acne or leaks" bad-shadows]]
                     :when (some-> n pos?)]
                 (str n " " label))]
    (->> [(apply str (number/counted cases "case") (when (seq counts) ": ") (concat (interpose ", " counts) "."))
          (when first-failure (str "The first to fail is case " (:case first-failure) ": " (:error first-failure)))
          (apply str "Wrote " (concat (interpose ", " (map #(.getName (io/file %)) files)) [" into " out]))]
         (keep #(some-> % error/printable)))))
