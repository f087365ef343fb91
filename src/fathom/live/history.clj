(ns fathom.live.history
  "Internal. A pixel's history as marks: as much of fathom.core/explain as fits over the pictures."
  {:no-doc true}
  (:require
   [fathom.io.table :as table]
   [fathom.live.layout :as layout]
   [fathom.live.marks :as marks :refer [text]]
   [fathom.live.state :as state]
   [fathom.live.text :as text]
   [fathom.number :as number]
   [fathom.scene.schema :as schema]))

(def ^:private columns
  [["object" #(schema/id-text (:object %))]
   ["eye depth" #(some-> (:eye-depth %) (number/text 8))]
   ["window z" #(some-> (:window-depth %) (number/text 9))]
   ["code" :code]
   ["test" #(some-> (:compare %) name)]
   ["stored" :stored]
   ["outcome" #(name (:outcome %))]
   ["truth" (fn [{:keys [nearest? shown?]}]
              (cond (and nearest? shown?) "nearest, shown" nearest? "nearest" shown? "shown"))]])

(def ^:private dispensable
  "The columns to leave out, as the card gets narrower."
  [#{} #{"window z"} #{"window z" "test"} #{"window z" "test" "stored"}])

(defn- color [{:keys [nearest? shown?]}]
  (cond nearest? :clean shown? :z-fighting :else :text))

(defn- most-telling
  "Returns at most `n` of `fragments`, in their order. The one shown and the nearest are the last to go."
  [n fragments]
  (->> (map-indexed vector fragments)
       (sort-by (fn [[index {:keys [shown? nearest?]}]] [(not shown?) (not nearest?) index]))
       (take n)
       (sort-by first)
       (map second)))

(defn- widest [font lines]
  (reduce max (map #(marks/text-width % font) lines)))

(defn- fitted-table
  "Returns the :lines of the table of `rows`, and the :font at which they fit into `room`."
  [rows room]
  (let [tables (for [left-out dispensable
                     :let [kept (remove (comp left-out first) columns)]]
                 (table/lines 1 (cons (map first kept) (map (apply juxt (map second kept)) rows))))
        tries (for [font (text/smaller (text/fonts :mono)), lines tables] {:font font :lines lines})]
    (or (some #(when (<= (widest (:font %) (:lines %)) room) %) tries)
        (last tries))))

(defn marks
  "Returns the card for the pixel that was clicked, once its history has come."
  [{{:keys [pixel] fragments :rows} :history :as state}]
  (when (and pixel (= pixel (:pixel (state/probe-request state))))
    (let [[_ _ stage-width stage-height] (layout/stage state)
          rows (most-telling (max 2 (min 12 (quot (- (/ stage-height 2) 90) 16))) fragments)
          left-out (- (count fragments) (count rows))
          {:keys [font lines]} (fitted-table rows (- stage-width 32))
          lines (if (empty? fragments)
                  [["  No fragment covers this pixel." :dim]]
                  (cond-> (mapv vector lines (cons :dim (map color rows)))
                    (pos? left-out) (conj [(str "  and " left-out " more, which fathom.core/explain lists") :dim])))
          width (min (- stage-width 20) (max 320 (+ 12 (widest font (map first lines)))))
          height (+ 40 (* 16 (count lines)))
          [_ pixel-y] (layout/pixel-centre state (:side state) (:size (state/shown state)) pixel)
          ;; The card keeps clear of the pixel that it is about.
          top (if (< pixel-y (- stage-height height 24)) (- stage-height height 10) 10)]
      [(marks/card [10 top width height] :well)
       (text [24 (+ top 18)] (str "Pixel " (first pixel) ", " (second pixel)) :text :font :strong)
       (text [(- width 2) (+ top 18)] "x hides this" :faint :font :small :align :right)
       (for [[row [words color]] (map-indexed vector lines)]
         (text [10 (+ top 40 (* 16 row))] words color :font font :width (- width 8)))])))
