(ns fathom.live.reversal
  "Internal. Turns round what a scene states about the direction of depth, so that reversing it changes no picture.

  Defaults follow :reversed? by themselves. A stated compare function, clear value, depth range or polygon offset
  does not, whether the scene, a pass, an object or a part states it."
  {:no-doc true}
  (:require
   [fathom.scene.holders :as holders]))

(def flag
  "The entry among a side's edits that turns the followed scene round, whatever objects it comes to have."
  [::turned?])

(defn- turn-range [{:keys [near far]}]
  (cond-> {}
    (number? far) (assoc :near (- 1 far))
    (number? near) (assoc :far (- 1 near))))

(defn- turn
  "Returns `value`, which stands under the key `k` of a map under the key `parent`, for the opposite direction."
  [parent k value]
  (cond
    (= :mesh k) value
    (and (map? value) (= :depth-range k)) (turn-range value)
    (map? value) (reduce-kv #(assoc %1 %2 (turn k %2 %3)) value value)
    (and (sequential? value) (#{:objects :passes} k)) (mapv #(turn k nil %) value)
    (= [:depth-func :compare] [parent k]) (holders/mirrored-compare value value)
    (and (boolean? value) (= [:projection :reversed?] [parent k])) (not value)
    (and (number? value) (= [:depth-buffer :clear] [parent k])) (- 1 value)
    (and (number? value) (= :polygon-offset parent)) (- 0 value)
    :else value))

(defn turn-scene [scene]
  (turn nil nil scene))

(defn turn-edits
  "Returns the patch `edits` for the opposite direction, with the flag set or cleared."
  [edits]
  (into (if (edits flag) {} {flag true})
        (for [[path value] (dissoc edits flag)]
          [path (turn (peek (pop path)) (peek path) value)])))
