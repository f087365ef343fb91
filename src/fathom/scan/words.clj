(ns fathom.scan.words
  "Internal. The report of a scan in sentences and tables. All of it works on a report that was read from a file."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.io.table :as table]
   [fathom.number :refer [counted text whole]]
   [fathom.pipeline.roles :as roles]
   [fathom.scene.schema :as schema]))

(def verdicts {:z-fighting "Z-fighting" :at-risk "At risk" :clean "Clean" :error "Not read"})

(def ^:private most-listed 12)

(defn open?
  "Returns true for an overlap that can be seen to flicker, and that no baseline accepts."
  [{:keys [verdict accepted?]}]
  (and (not= :clean verdict) (not accepted?)))

(defn fight? [overlap]
  (and (open? overlap) (= :z-fighting (:verdict overlap))))

(defn sides
  "Returns \"poster and wall\", \"body and itself\" or \"card and a pile of 899 other parts\"."
  [{:keys [front back pile]}]
  (cond
    pile (str (schema/id-text front) " and a pile of " (counted (dec (count pile)) "other part"))
    (= front back) (str (schema/id-text front) " and itself")
    :else (str (schema/id-text front) " and " (schema/id-text back))))

(defn place
  "Returns a `position` with one number of decimals: enough to find an overlap that has this `area`."
  [{:keys [position area]}]
  (let [unit (Math/pow 10 (Math/floor (Math/log10 (/ (max 1e-12 (Math/sqrt area)) 30))))]
    (str "[" (str/join " " (map #(text (+ 0.0 (* unit (Math/rint (/ % unit)))) 12) position)) "]")))

(defn sentence
  "Returns what there is to say of one overlap, without a capital, since it begins with a user's name."
  [{:keys [area gap from-distance count place-count verdict] :as overlap}]
  (str (sides overlap)
       (if (pos? gap) (str " are " (text gap) " apart") " are coplanar") " over an area of " (text area)
       (when (< 1 count) (str " in each of " (whole count) " copies"))
       (if place-count (str ", in " (whole place-count) " places such as ") ", at ") (place overlap) ". "
       (if (pos? gap) (str "They fight from " (text from-distance) " away") "They fight at any distance")
       (when (= :at-risk verdict) ", but only as a seam or a crumb")
       "."))

(defn near-plane
  "Returns the sentences that blame the near plane of a `report`, with a space after them, or nil."
  [{{:keys [near overlaps]} :near-plane :keys [settings]}]
  (when near
    (str "The near plane of " (text (:near settings)) " is the cause of " (counted overlaps "fight")
         ", where the model has a fair gap. A near plane of " (text near) " cures that. ")))

(defn summary [{:keys [verdict overlaps settings unread] :as report}]
  (let [open (filter #(and (open? %) (= verdict (:verdict %))) overlaps)]
    (str (verdicts verdict) (when unread ", but only partly read") ": "
         (case verdict
           :z-fighting (str (near-plane report) (counted (count open) "overlap") " can flicker. "
                            (if (next open) "In the worst, " "In it, ") (sentence (first open)))
           :at-risk (str (counted (count open) "overlap") " can flicker, but only as seams or crumbs.")
           :clean (str "nothing " (when (some :accepted? overlaps) "new ") "can be seen to flicker from up to "
                       (text (:distance settings)) " away.")))))

(defn conditions
  "Returns sentences on the buffer and the distance of a scan, and on which of them were assumed."
  [{{:keys [format near far distance widest-gap assumed preset]} :settings :keys [triangles not-drawn]}]
  (let [nouns (keep {:format "the format" :near "the near plane" :distance "the distance"} assumed)]
    (str "Scanned " (counted triangles "triangle") " for " (if (keyword? format) (name format) format) " depth"
         (when preset (str " under " (name preset))) " with near " (text near)
         (when-not (some #{:far} assumed) (str " and far " (text far)))
         ", from up to " (text distance) " away, where a gap of " (text widest-gap) " is lost."
         (when (seq nouns)
           (str " Assumed: " (str/join ", " nouns) "."))
         (some->> (roles/sentence not-drawn "had a turn apart from the finer ones") (str " ")))))

(defn status [{:keys [verdict accepted? exposed? visible?]}]
  (cond
    accepted? "accepted"
    (= :z-fighting verdict) "fights"
    (= :at-risk verdict) "seam or crumb"
    (not exposed?) (if visible? "hidden" "hidden, looks the same")
    :else "looks the same"))

(defn table-rows
  "Returns the heading and the cells of a table of `overlaps`."
  [overlaps]
  (cons ["front" "back" "finding" "copies" "area" "gap" "from distance" "position"]
        (for [{:keys [front back pile area gap from-distance] copies :count :as overlap} overlaps]
          [(schema/id-text front) (if pile (str "a pile of " (whole (count pile))) (schema/id-text back))
           (status overlap) (whole copies) (text area) (text gap) (if (pos? gap) (text from-distance) "any")
           (place overlap)])))

(defn harmless
  "Returns a sentence that counts what does not affect the verdict, or nil."
  [{:keys [overlaps ignored]}]
  (let [clean (filter #(= :clean (:verdict %)) overlaps)
        counts (for [[n phrase] [[(count (filter :visible? clean)) "hidden"]
                                 [(count (remove :visible? clean)) "with sides that look the same"]
                                 [(count (filter :accepted? overlaps)) "accepted by the baseline"]
                                 [(or ignored 0) "ignored"]]
                     :when (pos? n)]
                 (str (whole n) " " phrase))]
    (when (seq counts)
      (str "Overlaps that do not count: " (str/join ", " counts) "."))))

(defn- listed [rows noun labels]
  (concat (when (next rows) (cons "" (table/lines labels (take (inc most-listed) rows))))
          (when (< (inc most-listed) (count rows))
            [(str "  and " (counted (- (count rows) 1 most-listed) (str "more " noun)))])
          (when (next rows) [""])))

(defn files-summary
  "Returns the sentence that sums up a scan of several `files`."
  [files]
  (let [counts (frequencies (map :verdict files))]
    (str (counted (count files) "file") ": "
         (str/join ", " (for [[verdict phrase] [[:z-fighting "with z-fighting"] [:at-risk "at risk"] [:clean "clean"]
                                                [:error "not read"]]
                              :when (counts verdict)]
                          (str (whole (counts verdict)) " " phrase)))
         "."
         (when-let [partly (seq (filter :unread files))]
           (str " Of these, " (whole (count partly)) " could be read only in part.")))))

(defn lines
  "Returns what the command prints for the report of one model, or of several."
  [{:keys [summary overlaps files] :as report}]
  (if files
    (concat [summary]
            (listed (cons (cons "file" (first (table-rows nil)))
                          (for [overlap overlaps, :when (and (open? overlap) (= (:verdict report) (:verdict overlap)))]
                            (cons (:file overlap) (second (table-rows [overlap])))))
                    "overlap" 4)
            (for [{:keys [file error]} files, :when error] (str "Not read: " (when-not (str/includes? error file) (str file ": ")) error))
            (for [sentence (mapcat :unread files)] (str "Partly read: " sentence)))
    (concat [summary]
            (listed (table-rows (filter open? overlaps)) "overlap" 3)
            (keep identity [(harmless report) (conditions report)]))))
