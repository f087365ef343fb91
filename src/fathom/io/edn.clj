(ns fathom.io.edn
  "Internal. EDN text, read without evaluating it. A mistake is reported with its line."
  {:no-doc true}
  (:require
   [clojure.edn :as edn]
   [clojure.string :as str]
   [fathom.error :as error])
  (:import
   (clojure.lang LineNumberingPushbackReader)
   (fathom.io Json)
   (java.io StringReader)))

(set! *warn-on-reflection* true)

(def ^:private closer {\( \) \[ \] \{ \}})

(defn- end-of-string
  "The index after the quote that closes the string whose first character is at `start`, or nil."
  [^String text start]
  (loop [at (long start)]
    (when (< at (.length text))
      (case (.charAt text at)
        \" (inc at)
        \\ (recur (+ at 2))
        (recur (inc at))))))

(defn- check-brackets!
  "Throws unless the brackets of `text` pair up within the limit. The reader would blame the end of the file for
  a bracket left open, and would overflow its stack on a deep nest."
  [^String text file]
  (let [line #(inc (count (filter #{\newline} (subs text 0 %))))
        refuse! #(apply error/fail! file ", line " (line %1) ": " %&)]
    (loop [at 0 open ()]
      (if (< at (.length text))
        (let [letter (.charAt text at)]
          (case letter
            \\ (recur (+ at 2) open)
            \; (recur (long (or (str/index-of text "\n" at) (.length text))) open)
            \" (recur (long (or (end-of-string text (inc at)) (refuse! at "this string has no closing quote."))) open)
            (\( \[ \{) (if (< (count open) Json/MAX_NESTING)
                         (recur (inc at) (conj open at))
                         (refuse! at "it is nested deeper than the limit of " Json/MAX_NESTING " levels."))
            (\) \] \}) (let [opener (some->> (peek open) (nth text))]
                         (cond
                           (nil? opener) (refuse! at "this " letter " closes nothing.")
                           (= (str letter) (str (closer opener))) (recur (inc at) (pop open))
                           :else (refuse! at "expected " (closer opener) " to close the " opener " of line "
                                          (line (peek open)) ", but found " letter ".")))
            (recur (inc at) open)))
        (when-let [start (peek open)]
          (refuse! start "this " (nth text start) " is never closed. Is the file cut short?"))))))

(defn- reason [throwable]
  (let [message (str (ex-message (or (ex-cause throwable) throwable)))]
    (cond
      (instance? StackOverflowError throwable) "Too many # or ^ prefixes are in a row"
      (str/includes? message "even number") "A map that ends here has a key without a value"
      (str/includes? message "Unsupported escape") (str message ". Write a path with / or \\\\")
      (re-find #"^Invalid number: -?\d+[.,]\d+[fFdD]" message) (str message ". Leave out the suffix")
      :else (subs message 0 (min (count message) 200)))))

(defn parse
  "The one value in `text`, which came from `file`."
  [text file]
  (let [text (str/replace text #"\r\n?" "\n")
        _ (check-brackets! text file)
        in (LineNumberingPushbackReader. (StringReader. text))
        refuse! #(apply error/fail! file ", line " (.getLineNumber in) ": " %&)
        read-next #(try
                     (edn/read {:eof ::end} in)
                     (catch RuntimeException e (refuse! "this is not EDN. " (reason e) "."))
                     (catch StackOverflowError e (refuse! "this is not EDN. " (reason e) ".")))
        value (read-next)]
    (cond
      (= ::end value) (error/fail! file " is empty. It should hold one map, {...}.")
      (not= ::end (read-next)) (refuse! "more follows the first value. The file should hold one map, {...}.")
      :else value)))
