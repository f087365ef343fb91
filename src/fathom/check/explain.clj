(ns fathom.check.explain
  "Internal. One pixel's history."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check :as check]
   [fathom.error :as error]
   [fathom.io.table :as table]
   [fathom.number :refer [text]]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.check History History$Entry)
   (fathom.draw DrawCall)
   (java.util Locale)))

(set! *warn-on-reflection* true)

(defn- enum-keyword [^Enum value]
  (keyword (str/replace (.toLowerCase (.name value) Locale/ROOT) "_" "-")))

(defn- fragment [surfaces ^History$Entry entry]
  (let [^DrawCall call (.call entry)
        plane (some-> (.clippedBy entry) enum-keyword)]
    (merge {:object (get-in surfaces [(.surface (.-draw call)) :name])
            :pass (.-passIndex call)
            :triangle (.element call (.id entry))
            :eye-depth (.eyeDepth entry)
            :clip-z (.clipZ entry)
            :clip-w (.clipW entry)
            :ndc-depth (/ (.clipZ entry) (.clipW entry))
            :compare (enum-keyword (.-compare call))
            ::color? (.-writesColor call)}
           (when (some-> (.earlierTests (.-depth call)) .front) {:stencil (.stencil entry)})
           (when (.-blends call) {:blended? true})
           (if plane
             {:window-depth nil :code nil :stored nil :outcome :clipped :plane plane}
             {:window-depth (.windowDepth entry)
              :code (Integer/toUnsignedLong (.code entry))
              :stored (Integer/toUnsignedLong (.storedCode entry))
              :outcome (enum-keyword (.outcome entry))}))))

(defn- with-truth
  "Returns `fragments`, each with whether it is :shown?, and whether it is the :nearest? opaque one or level with it.
  A blended fragment is shown if it passes after the opaque one that is."
  [fragments]
  (let [contends? #(and (::color? %) (#{:passed :failed :clipped} (:outcome %)))
        opaque? #(and (contends? %) (not (:blended? %)))
        passed? #(and (contends? %) (= :passed (:outcome %)))
        shown (or (last (keep-indexed #(when (and (opaque? %2) (passed? %2)) %1) fragments)) -1)
        nearest (reduce min ##Inf (map :eye-depth (filter opaque? fragments)))]
    (into []
          (map-indexed (fn [index fragment]
                         (assoc (dissoc fragment ::color?)
                                :shown? (and (passed? fragment) (>= index shown))
                                :nearest? (and (opaque? fragment)
                                               (<= (:eye-depth fragment) (+ nearest (* 1e-13 (abs nearest))))))))
          fragments)))

(defn- cells [{:keys [object triangle eye-depth clip-z clip-w ndc-depth window-depth code compare stored outcome plane stencil]
               :as fragment}]
  (concat [(schema/id-text object) triangle]
          (map #(if % (text % 9) "-") [eye-depth clip-z clip-w ndc-depth window-depth])
          [(or code "-") (name compare) (or stored "-") (str (name outcome) (when plane (str " by " (name plane)))
                                                          (when stencil (str ", stencil " stencil)))
           (str/join ", " (for [[k word] [[:nearest? "nearest"] [:blended? "blended"] [:shown? "shown"]]
                                :when (fragment k)]
                            word))]))

(defn lines
  "The table of a `history`."
  [history]
  (if (empty? history)
    ["  No fragment covers this pixel."]
    (table/lines 1 (cons ["object" "triangle" "eye depth" "clip z" "clip w" "NDC z" "window z"
                          "code" "test" "stored" "outcome" "truth"]
                         (map cells history)))))

(defmethod print-method ::history [history ^java.io.Writer out]
  (.write out (str "\n" (str/join "\n" (lines history)))))

(defn history
  "The fragments of the pixel `x` `y` of `scene`."
  [scene x y]
  (let [{:keys [draw-list objects]} (check/showing (pipeline/plan scene))]
    (frame/check-pixel! draw-list x y)
    (-> (mapv #(fragment (:surfaces objects) %)
              (error/translating (History/of (frame/rasterizer nil) draw-list (int x) (int y))))
        with-truth
        (with-meta {:type ::history}))))
