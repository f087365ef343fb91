(ns fathom.io.html
  "Internal. HTML from vectors such as [:p {:class \"a\"} \"text\"]. Every string is escaped unless it is `raw`."
  {:no-doc true}
  (:require
   [clojure.string :as str])
  (:import
   (fathom.io Png)
   (java.io ByteArrayOutputStream)
   (java.util Base64)))

(set! *warn-on-reflection* true)

(defrecord Raw [markup])

(defn raw [markup]
  (->Raw markup))

(defn- escape
  "A page has megabytes of pictures as text, on which str/escape is many times slower."
  [value]
  (reduce (fn [text [character entity]] (str/replace text character entity))
          (str value)
          [["&" "&amp;"] ["<" "&lt;"] [">" "&gt;"] ["\"" "&quot;"] ["'" "&#39;"]]))

(defn markup
  "The text of `node`: an element, a sequence of nodes, nil, or a value to show."
  [node]
  (cond
    (instance? Raw node) (:markup node)
    (vector? node) (let [[tag & more] node
                         attributes (when (and (map? (first more)) (not (record? (first more)))) (first more))]
                     (str "<" (name tag) (str/join (for [[k v] attributes] (str " " (name k) "=\"" (escape v) "\""))) ">"
                          (when-not (#{:img :meta} tag)
                            (str (markup (seq (if attributes (rest more) more))) "</" (name tag) ">"))))
    (seq? node) (str/join (map markup node))
    :else (escape node)))

(defn data-uri
  "A URI that holds the BufferedImage `image` itself."
  [image]
  (let [out (ByteArrayOutputStream.)]
    (Png/write image out)
    (str "data:image/png;base64," (.encodeToString (Base64/getEncoder) (.toByteArray out)))))
