(ns fathom.advice.code.text
  "Internal. Numbers and users' names as literals, so that a name stays text whatever it holds."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.number :as number]))

(defn literal [x]
  (number/text (+ 0.0 x) 15))

(defn decimal
  "Returns `x` with a decimal point, for the languages in which 5 and 5.0 are of different types."
  [x]
  (let [digits (literal x)]
    (cond-> digits (re-matches #"-?\d+" digits) (str ".0"))))

(defn commas [xs]
  (str/join ", " xs))

(defn quoted
  "Returns `text` as a string literal. It stays on one line, and cannot close a script element or form a trigraph.
  `escape` is the language's format for a code point."
  ([text] (quoted text "\\u%04x"))
  ([text escape]
   (str \"
        (str/replace text #"[\\\"]|[\p{Cc}\p{Cs}\p{Zl}\p{Zp}<\u202a-\u202e\u2066-\u2069]|(?<=\?)\?"
                     #(if (#{"\\" "\""} %) (str "\\" %) (format escape (int (first %)))))
        \")))

(defn indented
  "Returns `lines`, which may be nested, each behind `indent`."
  ([lines] (indented "  " lines))
  ([indent lines] (map #(str indent %) (remove nil? (flatten [lines])))))

(defn block
  "Returns `lines` in a JavaScript block, so that its names clash with none of the user's."
  [& lines]
  ["{" (indented lines) "}"])

(def axes-note
  "The vector is in the scene file's axes. Where your importer swaps or mirrors axes, do the same to it.")

(def same-transform-note
  "Give the shaders of all passes the very same expression for the clip position.")

(def same-depth-note
  "Give that shader the very code by which the others write their depth.")

(def script
  "Returns the lines of one of the fixed pieces of JavaScript."
  (memoize #(str/split-lines (slurp (io/resource (str "fathom/advice/" % ".js")) :encoding "UTF-8"))))
