(ns fathom.advice.state
  "Internal. The fix for a depth state that picks the wrong surface."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check :as check]
   [fathom.scene.holders :as holders])
  (:import
   (fathom.draw DrawList Pass)))

(set! *warn-on-reflection* true)

(defn pass-of
  "Returns the settings of the pass that draws `surface`, with :increasing? if its depth grows with distance."
  [{:keys [passes ^DrawList draw-list]} {:keys [pass] {{:keys [near far]} :depth-range} :state}]
  (let [reversed? (.reversed (.volume (.projection ^Pass (.get (.passes draw-list) pass))))]
    (assoc (passes pass) :increasing? (= reversed? (> near far)))))

(defn- surface-changes
  "Returns the [holder paths, keys, value, words] of each fault in the state of `surface`."
  [plan must-write? {:keys [path] {{:keys [compare enabled? write?]} :depth-func} :state :as surface}]
  (let [{:keys [increasing? depth-buffer order] pass-path :path} (pass-of plan surface)
        paths [path (vec (take-while #(not= :parts %) path)) pass-path]
        [strict loose] (if increasing? [:less :lequal] [:greater :gequal])
        wanted (if (#{:lequal :gequal} compare) loose strict)
        clear (if increasing? 1.0 0.0)
        after-prepass? (and (= :equal compare) (pos? (:pass surface)))]
    (remove not [(and (= :painter order) [[pass-path] [:order] :given "use the depth test in place of sorting"])
                 (and (not enabled?) [paths [:depth-func :enabled?] true "enable the depth test"])
                 (and (not= wanted compare) (not after-prepass?)
                      [paths [:depth-func :compare] wanted (str "compare with " wanted)])
                 (and must-write? (not write?) (not after-prepass?) [paths [:depth-func :write?] true "write depth"])
                 (and (not (== clear (:clear depth-buffer)))
                      [[pass-path] [:depth-buffer :clear] clear (str "clear depth to " (long clear))])])))

(defn- pair-changes
  "Returns the same for what two surfaces do not share: the depth range, and the buffer's contents."
  [{:keys [passes] :as plan} front back]
  (concat (for [{:keys [path state] :as surface} [front back]
                :let [shared (:depth-range (pass-of plan surface))]
                :when (and (not= (get-in front [:state :depth-range]) (get-in back [:state :depth-range]))
                           (not= shared (:depth-range state)))]
            [[path] [:depth-range] shared "draw both sides in one depth range"])
          (for [{:keys [path clear-depth? projection]} (map passes (range (inc (:pass front)) (inc (:pass back))))
                :when (and clear-depth? (= projection (:projection (passes (:pass front)))))]
            [[path] [:clear-depth?] false "keep depth between the passes"])))

(defn- place
  "Returns the path at which to set `ks`. Where nothing states the write mask, it is the surface's own blending that
  turned it off."
  [holders paths ks]
  (let [path (holders/innermost holders paths ks)]
    (if (and (= [:depth-func :write?] path) (nil? (get-in (holders []) ks))) (into (first paths) ks) path)))

(defn depth-state
  "Proposes to correct the state of both sides of each :state fight in `checked`."
  [_search {:keys [plan holders fights]}]
  (let [changes (for [{::check/keys [front back]} (filter #(= :state (:cause %)) fights)
                      change (concat (surface-changes plan true (first front))
                                     (mapcat #(surface-changes plan false %) (concat (rest front) back))
                                     (when (seq back) (pair-changes plan (last front) (last back))))]
                  change)]
    (when (seq changes)
      {:patch (into {} (for [[paths ks value] changes] [(place holders paths ks) value]))
       :summary (str (str/capitalize (str/join ", and " (distinct (map peek changes)))) ".")})))
