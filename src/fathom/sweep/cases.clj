(ns fathom.sweep.cases
  "Internal. A case is a number, whose digits in mixed radix pick a value from each axis."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch]
   [fathom.scene.schema :as schema]
   [fathom.sweep.values :as values]))

(defn total [axes]
  (reduce * (map :size axes)))

(defn indices
  "The index into each of `axes` of the case `number`."
  [axes number]
  (loop [number (long number) [axis & more] (rseq axes) digits ()]
    (if axis
      (recur (quot number (long (:size axis))) more (conj digits (rem number (long (:size axis)))))
      (vec digits))))

(defn cells
  "The start of the row of the case `number`: that number, and its value on each axis."
  [axes number]
  (into {:case number} (map (fn [{:keys [column label]} index] [column (label index)]) axes (indices axes number))))

(defn- patched
  "A function is called with the patched :params, and the rest of the patch is laid over the scene that it returns."
  [{:keys [scene function params patch]} axes indices]
  (let [changes (into (if function (or patch {}) {}) (map (fn [axis index] ((:patch axis) index)) axes indices))
        {own true others false} (group-by #(= :params (ffirst %)) changes)]
    (if function
      (patch/apply-to (file/as-scene (function (:params (patch/apply-to {:params (or params {})} (into {} own)))))
                      (into {} others))
      (patch/apply-to scene changes))))

(defn scene
  "The scene of the case `number`."
  [{:keys [axes] :as experiment} number]
  (patched experiment axes (indices axes number)))

(defn ends
  "The scenes of the first and the last case, less any that fails."
  [{:keys [axes] :as experiment}]
  (keep #(try (scene experiment %) (catch Exception _ nil)) [0 (dec (total axes))]))

(defn spread
  "At most `limit` of the numbers below `size`, evenly spaced from the first to the last."
  [size limit]
  (if (<= size limit)
    (range size)
    (map #(quot (* % (dec size)) (dec limit)) (range limit))))

(defn- refusal [{:keys [function] :as experiment} axes indices]
  (try
    (schema/scene [] (patched experiment axes indices))
    nil
    (catch Exception e
      (if (or function (error/bad-input? e)) e (throw e)))))

(defn check-axes!
  "Throws if the scene takes none of an axis's values, alone or among the others: its path is then misspelt."
  [{:keys [axes] :as experiment}]
  (doseq [[place {:keys [size] :as axis}] (map-indexed vector axes)
          :let [firsts (vec (repeat (count axes) 0))
                lasts (mapv (comp dec :size) axes)]
          :when (every? #(and (refusal experiment [axis] [%])
                              (refusal experiment axes (assoc firsts place %))
                              (refusal experiment axes (assoc lasts place %)))
                        (spread size 100))]
    (let [failure (if (:function experiment) (refusal experiment axes firsts) (refusal experiment [axis] [0]))]
      (error/fail! (if (error/bad-input? failure) "In :vary, " "The function in :scene fails: ") (ex-message failure)))))

(def whole-sweep [0 1])

(defn shard
  "The rule for :shard."
  [path value]
  (let [[index shards] ((rule/tuple 2 (rule/whole 0 values/max-cases) "[i n], for shard i of n") path value)]
    (when-not (< index shards)
      (rule/refuse! path value ". Shards count from 0, so in [i n], i must be below n."))
    [index shards]))

(defn numbers
  "The cases of a shard. It takes every nth, so that shards get like shares of slow cases."
  [axes [index shards]]
  (range index (total axes) shards))
