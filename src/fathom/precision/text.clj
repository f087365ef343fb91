(ns fathom.precision.text
  "Internal. A precision summary as lines for the terminal."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.io.table :as table]
   [fathom.number :as number :refer [text]]))

(set! *warn-on-reflection* true)

(def ^:private table (partial table/lines 1))

(defn- buffer-label [{:keys [projection] {:keys [encoding]} :depth-buffer} format-text]
  (str (when (:reversed? projection) "reversed ")
    (when (not= :projective encoding) (str (name encoding) " "))
    format-text))

(defn set-up-label
  "Returns the buffer of a set-up in a few words: \"reversed 32-bit float\"."
  [{{:keys [format]} :depth-buffer :as set-up}]
  (buffer-label set-up (str (re-find #"\d+" (name format)) "-bit" (when (= :float32 format) " float"))))

(defn- heading [engine {{:keys [type near far clip-range]} :projection :keys [depth-buffer depth-range] :as set-up}]
  (str (if engine (str engine ": " (name type)) (str/capitalize (name type)))
       " from " (text near 6) " to " (text far 6) ", " (buffer-label set-up (name (:format depth-buffer)))
       ", clip range " (if (= :zero-to-one clip-range) "0" "-1") " to 1"
       (when-not (and (zero? (:near depth-range)) (== 1 (:far depth-range)))
         (str ", depth range " (text (:near depth-range)) " to " (text (:far depth-range))))
       "."))

(defn- cells [{:keys [distance clipped? window-depth code range-used] :as row}]
  (cons (text distance 6)
        (if clipped?
          (cons "out of range" (repeat 6 ""))
          (concat [(text window-depth 9) (str code)]
                  (map #(text (row %)) [:resolution :first-order :safe-gap :step-in-pixels])
                  [(str (text (* 100 range-used) 6) "%")]))))

(defn- worst-case-line [{:keys [worst-case crude-worst-case bits-lost]}]
  (if (infinite? bits-lost)
    "The step grows without limit as the distance does."
    (str "At its worst a step is " (text worst-case)
         (when crude-worst-case (str " (e f^2 / n gives " (text crude-worst-case) ")"))
         ". That is " (text (/ (Math/round (* 10.0 bits-lost)) 10.0)) " bits lost against evenly spaced codes.")))

;; Limits are rounded toward the side on which they hold.

(defn- up [x] (text (number/ceil-to x 3)))
(defn- down [x] (text (number/floor-to x 3)))

(defn- reach [{:keys [greatest-distance]}]
  (if greatest-distance (str "out to " (down greatest-distance)) "nowhere"))

(defn- limits-table [{:keys [resolves safe]}]
  (table (cons ["" "to resolve" "to be safe"]
               (for [[label k show] [["nearest near plane" :nearest-near #(if (zero? %) "any" (up %))]
                                     ["fewest fixed-point bits" :fewest-bits str]
                                     ["greatest distance" :greatest-distance down]]]
                 (cons label (map #(if-let [limit (% k)] (show limit) "none") [resolves safe]))))))

(def ^:private buffer-names
  {:reversed-float "a reversed projection with a :float32 buffer and the clip range 0 to 1"
   :log "the :log encoding"
   :linear "the :linear encoding"})

(defn- bullets [heading items]
  (when (seq items)
    (cons heading (map (partial str "  - ") items))))

(defn- remedies [engine {:keys [at verdict resolves] {:keys [nearest-near fewest-bits buffers]} :safe}]
  (concat (bullets "Any one of these makes it safe:"
                   (concat (when nearest-near [(str "the near plane at " (up nearest-near) " or beyond")])
                           (when (and fewest-bits (not engine)) [(str fewest-bits " bits of fixed point")])
                           (map buffer-names buffers)
                           [(str "a gap of " (up (:safe-gap at)))]))
          (when (= :unresolved verdict)
            (bullets "These make it resolve, but rounding can still swap the surfaces:"
                     (map buffer-names (remove (set buffers) (:buffers resolves)))))))

(defn- gap-lines
  [engine {:keys [near far]} {:keys [gap verdict resolves safe] {:keys [distance resolution]} :at :as answer}]
  (let [subject (str "A gap of " (text gap 6) (when distance (str " at " (text distance 6))))
        steps #(str " is " (text (/ gap resolution)) " steps of " (text resolution))
        cure #(concat (remedies engine answer) [""] (limits-table answer))]
    (case verdict
      nil [(str subject " resolves " (reach resolves) ", and is safe " (reach safe) ".")]
      :clipped [(str subject " is not between the planes, " (text near 6) " and " (text far 6)
                  ". Move them to take it in.")]
      :unresolved (cons (str subject " does not resolve: one step there is " (text resolution) ".") (cure))
      :marginal (cons (str subject " resolves, but not safely: it" (steps) ", yet rounding can swap the surfaces.")
                      (cure))
      :safe (list* (str subject " resolves safely" (when (< (/ gap 1e9) resolution) (str ": it" (steps))) ".")
                   ""
                   (limits-table answer)))))

(defn- measured-lines [[{:keys [pairs from to]} :as measured]]
  (concat [(str "Measured in float32: of " (number/counted pairs "pair") " of neighbours from " (text from)
             " to " (text to)
             ", how many tie or swap.")
           "Reed's set-ups below it run from 0.1 to 10000."
           ""]
          (table (list* ["" "precomposed" "" "separate" ""]
                        ["" "tied" "swapped" "tied" "swapped"]
                        (for [row measured]
                          (cons (:label row)
                                (for [matrices [:precomposed :separate], k [:tied :swapped]]
                                  (str (get-in row [matrices k])))))))))

(defn lines
  "The lines that tell `summary`: see fathom.precision.summary."
  [{:keys [engine set-up rows gaps measured] :as summary}]
  (->> (concat [[(heading engine set-up)]
                (table (cons ["distance" "window depth" "code" "resolution" "first-order" "safe gap"
                              "step/pixel" "range used"]
                             (map cells rows)))
                [(worst-case-line summary)]]
               (map #(gap-lines engine (:projection set-up) %) gaps)
               (when measured [(measured-lines measured)]))
       (interpose [""])
       (apply concat)))
