(ns fathom.io.html
  "Internal. HTML from vectors such as [:p {:class \"a\"} \"text\"]. Every string is escaped unless it is `raw`."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.io.version :as version])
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

(defn document
  "Returns the text of a whole page, which may run no script and load nothing. `sheet` names a further style sheet."
  [{:keys [title sheet]} & body]
  (let [resource #(slurp (io/resource (str "fathom/" %)))]
    (str "<!doctype html>\n"
         (markup
           [:html {:lang "en"}
            [:head
             [:meta {:charset "utf-8"}]
             [:meta {:name "viewport" :content "width=device-width, initial-scale=1"}]
             [:meta {:http-equiv "Content-Security-Policy"
                     :content "default-src 'none'; img-src data:; style-src 'unsafe-inline'"}]
             [:title title]
             [:style (raw (str (resource "report.css") (some-> sheet resource)))]]
            [:body body [:footer "Made by fathom " version/text "."]]])
         "\n")))

(defn data-uri
  "A URI that holds the BufferedImage `image` itself."
  [image]
  (let [out (ByteArrayOutputStream.)]
    (Png/write image out)
    (str "data:image/png;base64," (.encodeToString (Base64/getEncoder) (.toByteArray out)))))

(defn legend
  "Returns a swatch and a label for each [0xRRGGBB label] of `keys`."
  [keys]
  (for [[rgb label] keys]
    [:span {:class "key"} [:i {:style (format "background: #%06x" rgb)}] label]))

(defn relative-address
  "Returns the `path`, with / between its folders, as the address in a link."
  [path]
  (str/replace path #"[^/]+" #(str/replace (java.net.URLEncoder/encode ^String % "UTF-8") "+" "%20")))
