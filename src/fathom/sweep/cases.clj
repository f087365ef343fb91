(ns fathom.sweep.cases
  "Internal. A case is a number, whose digits in mixed radix pick a value from each axis."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.rule :as rule]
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

(defn- patched [scene axes indices]
  (patch/apply-to scene (into {} (map (fn [axis index] ((:patch axis) index)) axes indices))))

(defn scene
  "The scene of the case `number`."
  [{:keys [scene axes]} number]
  (patched scene axes (indices axes number)))

(defn spread
  "At most `limit` of the numbers below `size`, evenly spaced from the first to the last."
  [size limit]
  (if (<= size limit)
    (range size)
    (map #(quot (* % (dec size)) (dec limit)) (range limit))))

(defn- refusal [scene axes indices]
  (try
    (schema/scene [] (patched scene axes indices))
    nil
    (catch clojure.lang.ExceptionInfo e
      (if (error/bad-input? e) e (throw e)))))

(defn check-axes!
  "Throws if the scene takes none of an axis's values, alone or among the others: its path is then misspelt."
  [{:keys [scene axes]}]
  (doseq [[place {:keys [size] :as axis}] (map-indexed vector axes)
          :let [firsts (vec (repeat (count axes) 0))
                lasts (mapv (comp dec :size) axes)]
          :when (every? #(and (refusal scene [axis] [%])
                              (refusal scene axes (assoc firsts place %))
                              (refusal scene axes (assoc lasts place %)))
                        (spread size 100))]
    (error/fail! "In :vary, " (ex-message (refusal scene [axis] [0])))))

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
