(ns fathom.manual.page
  "Runs the code of the manual's pages as it is printed. Its -main is for a JVM whose working folder may be written to.

  A clojure block is evaluated, and a comment `;=> value` after a form is compared with that form's value.
  An edn block is only read."
  (:require
   [clojure.main :as main]
   [clojure.string :as str]
   [fathom.live.stand-in :as stand-in])
  (:import
   (clojure.lang LineNumberingPushbackReader)
   (java.io StringReader)))

(defn blocks
  "Returns the :language, the :text and the first :line of each fenced block of `markdown`."
  [markdown]
  (let [matcher (re-matcher #"(?ms)^ *```(\w*)\n(.*?)^ *```" markdown)]
    (loop [found []]
      (if-let [[_ language text] (re-find matcher)]
        (recur (conj found {:language language
                            :text text
                            :line (inc (count (filter #{\newline} (subs markdown 0 (.start matcher 2)))))}))
        found))))

(defn- reader [text]
  (LineNumberingPushbackReader. (StringReader. text)))

(defn- next-form
  "Reads a form, and returns it with the text of the result that is printed after it, if any. Returns nil at the end."
  [in text]
  (let [[form] (read+string {:eof ::end} in)
        ;; The reader stands just after the form.
        [line column] [(.getLineNumber in) (.getColumnNumber in)]
        after (str/join "\n" (drop (dec line) (str/split-lines text)))]
    (when (not= ::end form)
      {:form form
       :line (dec line)
       :printed (some-> (re-find #"\A\s*;+ ?=>(.*(?:\n *;+  .*)*)" (subs after (min (count after) (dec column))))
                        second
                        (str/replace #"\n *;+" " "))})))

(defn- expectation
  "Reads a printed result. Its decimals become BigDecimals, which remember how many digits were printed."
  [printed]
  (read-string (str/replace printed #"\"(?:\\.|[^\"\\])*\"|(?<![\w.:-])(-?\d+(?:\.\d+(?:[eE]-?\d+)?|[eE]-?\d+))(?![\w.])"
                            (fn [[whole decimal]] (if decimal (str decimal "M") whole)))))

(defn matches?
  "Returns true when `actual` is what the text `printed` shows: numbers to the digits that are printed, and maps on
  the keys that are. Three dots stand for the rest of a string or a collection."
  [printed actual]
  (letfn [(same? [shown value]
            (cond
              (= '... shown) true
              (and (number? shown) (not (float? shown)))
              (and (number? value)
                   (<= (abs (- (double shown) value)) (* 0.5000001 (double (.ulp (bigdec shown))))))

              (and (string? shown) (str/ends-with? shown "..."))
              (and (string? value) (str/starts-with? value (subs shown 0 (- (count shown) 3))))

              (map? shown) (and (map? value)
                                (every? (fn [[k v]] (and (contains? value k) (same? v (get value k))))
                                        (dissoc shown '...)))
              (sequential? shown) (let [[items dots] (split-with #(not= '... %) shown)]
                                    (and (sequential? value)
                                         ((if (seq dots) <= =) (count items) (count value))
                                         (every? true? (map same? items value))))
              :else (= shown value)))]
    (same? (expectation (str/replace printed #"\.\.\.\s*\}" "... ...}")) actual)))

(defn- run-block
  "Returns an outcome for each form of the block: its :line, whether it was :compared?, and any :problem."
  [{:keys [language text line]} draw!]
  (let [in (reader text)]
    (loop [outcomes []]
      (let [outcome (try
                      (when-let [{:keys [form printed] offset :line} (next-form in text)]
                        (let [value (when (= "clojure" language) (eval form))
                              compared? (and printed (= "clojure" language))]
                          (draw!)
                          {:line (+ line offset)
                           :compared? (boolean compared?)
                           :problem (when (and compared? (not (matches? printed value)))
                                      (binding [*print-length* 12 *print-level* 4]
                                        (str "prints" printed ", but gives " (pr-str value))))}))
                      (catch Throwable throwable
                        {:line (+ line (dec (.getLineNumber in))) :problem (main/err->msg throwable) :threw? true}))]
        (cond
          (nil? outcome) outcomes
          (:threw? outcome) (conj outcomes outcome)
          :else (recur (conj outcomes outcome)))))))

(defn run
  "Returns the outcomes of the code in `markdown`, which runs from top to bottom in a new namespace."
  [markdown]
  (main/with-bindings
    (binding [*ns* (create-ns (gensym "page"))
              *out* (java.io.StringWriter.)
              *repl* true]
      (refer-clojure)
      (stand-in/with-window
        (fn [draw!]
          (into [] (comp (filter (comp #{"clojure" "edn"} :language)) (mapcat #(run-block % draw!))) (blocks markdown)))))))

(defn -main
  "Writes the outcomes of each of the `pages` into the file `out`."
  [out & pages]
  (spit out (pr-str (into {} (for [page pages] [page (run (slurp page))]))))
  (System/exit 0))
