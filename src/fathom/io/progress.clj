(ns fathom.io.progress
  "Internal. Progress on standard output: a bar on a terminal, and plain lines anywhere else.

  A meter is a map of :step!, to call for each piece of work done, and :close!."
  {:no-doc true}
  (:require
   [fathom.number :as number])
  (:import
   (java.io Console Writer)
   (java.time Duration)
   (java.util.function Consumer)
   (me.tongfei.progressbar DelegatingProgressBarConsumer ProgressBarBuilder ProgressBarStyle)))

(set! *warn-on-reflection* true)

(defn terminal?
  "Returns true when *out* is a terminal that can redraw a line. An editor's REPL has rebound it."
  []
  (let [console (System/console)]
    (and (some? console)
         (identical? *out* (.getRawRoot #'*out*))
         (not= "dumb" (System/getenv "TERM"))
         ;; From Java 22 to 24, a pipe has a console too.
         (or (< (.feature (Runtime/version)) 22)
             (.invoke (.getMethod Console "isTerminal" nil) console nil)))))

(defn duration-text
  "\"1:02:05\", for 3725 `seconds`."
  [seconds]
  (let [time (Duration/ofSeconds (Math/round (double seconds)))]
    (String/format java.util.Locale/ROOT "%d:%02d:%02d"
                   (object-array [(.toHours time) (.toMinutesPart time) (.toSecondsPart time)]))))

(defn bar
  "The meter that redraws one line, with the time spent and the time left."
  [noun total done]
  (let [^Writer out *out*
        write! #(doto out (.write (str %)) .flush)
        redraw (reify Consumer (accept [_ line] (write! (str "\r" line))))
        width (dec (max 40 (or (some-> (System/getenv "COLUMNS") parse-long) 80)))
        bar (-> (ProgressBarBuilder.)
                (.setTaskName (str noun "s"))
                (.setInitialMax total)
                (.startsFrom done Duration/ZERO)
                (.setStyle ProgressBarStyle/ASCII)
                (.setUpdateIntervalMillis 200)
                .continuousUpdate
                (.setConsumer (DelegatingProgressBarConsumer. redraw width))
                .build)]
    {:step! #(.step bar)
     :close! #(do (.close bar) (write! "\n"))}))

(def ^:private longest-silence-seconds 60)

(defn lines
  "The meter that prints a line for each tenth of the work, and one a minute. `clock` gives seconds."
  [noun total done clock]
  (let [start (clock)
        tenth #(quot (* 10 %) total)
        state (volatile! {:count done :spoke start})]
    {:step! (fn []
              (let [{:keys [count spoke]} (vswap! state update :count inc)
                    now (clock)
                    pace (/ (- now start) (- count done))]
                (when (or (> (tenth count) (tenth (dec count))) (>= (- now spoke) longest-silence-seconds))
                  (vswap! state assoc :spoke now)
                  (println (str count " of " (number/counted total noun) " after " (duration-text (- now start))
                                (when (< count total) (str ", " (duration-text (* pace (- total count))) " left"))))
                  (flush))))
     :close! (constantly nil)}))

(defn start
  "The meter for `total` of the singular `noun`, of which `done` were done before now."
  [noun total done]
  (if (and (< done total) (terminal?))
    (bar noun total done)
    (lines noun total done #(/ (System/nanoTime) 1e9))))
