(ns fathom.lessons
  "Internal. What the lessons in examples/lessons share: a few measures, a table, and a sheet of labelled pictures.

  bin/fathom run examples/lessons/NN-name.clj [FOLDER [WIDTH]] writes NN-name.png into FOLDER (out/lessons),
  from panels that are WIDTH (240) pixels wide."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.core :as core]
   [fathom.dsl :as dsl]
   [fathom.error :as error]
   [fathom.io.font :as font]
   [fathom.io.output :as output]
   [fathom.io.table :as table]
   [fathom.number :as number])
  (:import
   (java.awt Color Font RenderingHints)
   (java.awt.image BufferedImage)))

(set! *warn-on-reflection* true)

(defn- panel-sized [scene]
  (let [given (or (second *command-line-args*) "240")
        width (or (parse-long given) (error/fail! "The width is " (error/brief given) ". It must be a whole number."))]
    (dsl/viewport scene width (quot (* 3 width) 4))))

(defn draw
  "Returns a frame of `scene`, the size of one panel."
  [scene]
  (core/render (panel-sized scene)))

(defn measure
  "Returns a row for each [label scene] of `variants`: its :label, its :frame, and the map (f scene frame)."
  [variants f]
  (vec (for [[label scene] variants
             :let [frame (draw scene)]]
         (assoc (f (panel-sized scene) frame) :label label :frame frame))))

(defn coverage
  "Returns how many pixels of `frame` show each object, by its id."
  [{:keys [width height] :as frame}]
  (frequencies (for [y (range height), x (range width), :let [id (core/id-at frame x y)], :when id] id)))

(defn colors
  "Returns the colours of `frame` as 0xAARRGGBB, top row first."
  [{:keys [width height] :as frame}]
  (.getRGB (core/image frame) 0 0 (int width) (int height) nil 0 (int width)))

(defn differing
  "Returns how many pixels differ in colour between two frames."
  [one other]
  (count (filter false? (map == (colors one) (colors other)))))

(defn fighting
  "Returns how many pixels of `scene` show the :wrong surface, and how many show the right one by luck, as :tied."
  [scene]
  (select-keys (:pixels (core/check scene {:advice? false})) [:wrong :tied]))

(defn- text [value]
  (cond
    (integer? value) (number/whole value)
    (number? value) (number/text value 5)
    (sequential? value) (str/join ", " (map text value))
    :else (str value)))

(defn say
  "Prints `parts` as one sentence, with its numbers written as everywhere else."
  [& parts]
  (println (str/join (map text parts))))

(defn print-table
  "Prints the :label of each of `rows`, and its `columns`. A missing count is 0."
  [columns rows]
  (run! println (table/lines 1 (cons (cons "" (map #(str/replace (name %) "-" " ") columns))
                                     (for [row rows]
                                       (cons (:label row) (map #(text (get row % 0)) columns)))))))

(defn panels
  "Returns the [label image] of each of `rows`, in colour or in `view`."
  ([rows] (panels rows :color))
  ([rows view] (for [{:keys [label frame]} rows] [label (core/image frame view)])))

(def ^:private label-height 22)
(def ^:private gutter 4)

(defn sheet
  "Returns one image of `panels`, which are [label image] pairs, in rows of `columns`."
  [columns panels]
  (font/require!)
  (let [width (+ gutter (apply max (map #(.getWidth ^BufferedImage (second %)) panels)))
        height (+ label-height (apply max (map #(.getHeight ^BufferedImage (second %)) panels)))
        rows (count (partition-all columns panels))
        image (BufferedImage. (+ gutter (* columns width)) (+ gutter (* rows height)) BufferedImage/TYPE_INT_RGB)
        graphics (doto (.createGraphics image)
                   (.fillRect 0 0 (.getWidth image) (.getHeight image))
                   (.setColor Color/BLACK)
                   (.setFont (Font. Font/SANS_SERIF Font/PLAIN 12))
                   (.setRenderingHint RenderingHints/KEY_TEXT_ANTIALIASING RenderingHints/VALUE_TEXT_ANTIALIAS_ON))]
    (doseq [[index [label ^BufferedImage picture]] (map-indexed vector panels)
            :let [left (+ gutter (* width (mod index columns)))
                  top (+ label-height (* height (quot index columns)))]]
      (.drawString graphics (str label) (int left) (int (- top 6)))
      (.drawImage graphics picture (int left) (int top) nil))
    (.dispose graphics)
    image))

(defn script
  "When the file is run as a script, calls `experiment`, writes the :picture that it returns, and returns the rest.
  When the file is loaded at a REPL, does nothing."
  [experiment]
  ;; Clojure 1.11 has no *repl*.
  (when-not (some-> (resolve 'clojure.core/*repl*) deref)
    ;; Java2D fails on a DISPLAY that is set and dead. The run command's JVM is the script's own.
    (when (= "run" (System/getProperty "fathom.command"))
      (System/setProperty "java.awt.headless" "true"))
    (let [{:keys [picture] :as result} (experiment)
          file-name (str/replace (.getName (io/file *file*)) #"\.clj$" ".png")]
      (println "Wrote" (first (output/write-files! (or (first *command-line-args*) "out/lessons") {file-name picture})))
      (dissoc result :picture))))
