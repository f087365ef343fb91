(ns fathom.repair.words
  "Internal. The report of a repair in sentences and tables."
  {:no-doc true}
  (:require
   [fathom.io.table :as table]
   [fathom.number :refer [counted text whole]]
   [fathom.scan.words :as scan-words]))

(def ^:private most-listed 12)

(def ^:private lift-reasons
  {:see-through "it is masked or blended"
   :moves "the two can move apart"
   :two-sided "a cut would show from the other side"
   :gap "closing a cut would bend the loser"
   :stacked "the loser is lifted too"})

(defn- left-reason [{:keys [reason lift gap two-sided?]}]
  (case reason
    :ignored "it is ignored"
    :crumb "it is only a seam or a crumb"
    :lift-too-large (str "it needs :max-lift " (text lift) ", or " (if two-sided? "back faces culled" "a shorter :distance"))
    (str (if (= :no-cure reason) "no cut or lift cured it" "its cure would change the picture") "; "
         (cond two-sided? "culling back faces" (pos? gap) "a farther near plane" :else "a polygon offset") " would end it")))

(defn- fight-count [overlaps verdict]
  (count (filter #(and (= verdict (:verdict %)) (not= :ignored (:reason %))) overlaps)))

(defn- outcome [{:keys [verdict changes left before settings]}]
  (let [reach (str " from up to " (text (:distance settings)) " away")
        remaining (counted (fight-count left verdict) (if (= :at-risk verdict) "seam" "overlap"))
        other (when (some #(= :ignored (:reason %)) left) "else ")]
    (case [(if (seq changes) :changed :unchanged) verdict]
      [:changed :clean] (str "Mended " (counted (count (:overlaps before)) "overlap") ". Nothing " other
                             "can be seen to flicker" reach ".")
      [:changed :at-risk] (str "Mended, but for " remaining " too thin to be a fight.")
      [:changed :z-fighting] (str "Partly mended: " remaining " can still flicker.")
      [:unchanged :clean] (str "Nothing to mend: nothing " other "can be seen to flicker" reach ".")
      [:unchanged :at-risk] (str "Not changed: it has only " remaining " too thin to be a fight.")
      [:unchanged :z-fighting] (str "Not mended: " remaining " can still flicker."))))

(defn summary [{:keys [dry-run?] :as report}]
  (str (scan-words/near-plane report) (outcome report) (when dry-run? " This is a dry run, so no model was written.")))

(defn files-summary [files]
  (let [counts (frequencies (map :verdict files))]
    (str (counted (count files) "file") ": " (whole (+ (counts :clean 0) (counts :at-risk 0))) " without z-fighting now, "
         (whole (counts :z-fighting 0)) " with some left, " (whole (counts :error 0)) " refused.")))

(defn file-line [{:keys [file summary error]}]
  (str file ": " (or summary (str "Refused. " error))))

(defn triangles [{{:keys [before after added]} :triangles :keys [largest-move]}]
  (str "The model has " (counted after "triangle")
       (if (zero? added) ", as before." (str ", " (whole (abs added)) (if (pos? added) " more" " fewer") " than its "
                                             (whole before) "."))
       (when largest-move
         (if (pos? largest-move) (str " The largest move of a vertex is " (text largest-move) ".") " No vertex moved."))))

(defn change-rows
  "Returns the heading and the cells of a table of `changes`."
  [changes]
  (cons ["winner" "loser" "change"]
        (for [{:keys [action winner loser area lift reason]} changes]
          [winner (if (= winner loser) "itself" loser)
           (case action
             :removed (str "removed covered faces, with an area of " (text area))
             :cut (str "cut an area of " (text area) " out of the loser")
             :lifted (str "lifted the winner by " (text lift) ", because " (lift-reasons reason)))])))

(defn left-rows
  "Returns the heading and the cells of a table of the overlaps that were `left`."
  [left]
  (cons ["left" "because" "position" "area"]
        (for [{:keys [area] :as overlap} left]
          [(scan-words/sides overlap) (left-reason overlap) (scan-words/place overlap) (text area)])))

(defn- listed [[heading & rows] noun]
  (when rows
    (concat [""]
            (table/lines 3 (cons heading (take most-listed rows)))
            (when (< most-listed (count rows))
              [(str "  and " (counted (- (count rows) most-listed) (str "more " noun)))]))))

(defn conditions [report]
  (scan-words/conditions (assoc report :triangles (:after (:triangles report)))))

(defn lines
  "Returns what the command prints for a report."
  [{:keys [summary changes left] :as report}]
  (concat [summary]
          (listed (change-rows changes) "change")
          (listed (left-rows left) "overlap")
          (when (or (seq changes) (seq left)) [""])
          (when (seq changes) [(triangles report)])
          (when-not (:files report) [(conditions report)])))
