(ns fathom.precision.measure
  "Precision as float32 arithmetic leaves it, by the method of Nathan Reed's \"Depth Precision Visualized\":
  send evenly spaced points on the view axis through the vertex stage, and count the neighbours that lose their order."
  (:require
   [fathom.pipeline :as pipeline]
   [fathom.precision.model :as model]
   [fathom.rule :as rule])
  (:import
   (fathom.check AxisOrder)))

(set! *warn-on-reflection* true)

(def ^:private options-rule
  (rule/table {:from rule/number
               :to rule/number
               :pairs (rule/whole 1 1000000)
               :divide (rule/choice [:exact :reciprocal])}))

(defn- count-pairs [model {:keys [from to pairs divide]} matrices]
  ;; The quad is never drawn. It gives the list a call, which holds the scene's state.
  (let [probe (-> (select-keys (:settings model) [:viewport :camera :projection :depth-range :depth-buffer])
                  (assoc :arithmetic {:precision :float32 :matrices matrices} :objects [{:mesh {:shape :quad}}]))
        order (AxisOrder/of (:draw-list (pipeline/plan probe)) from to pairs (= :reciprocal divide))]
    {:tied (.tied order) :swapped (.swapped order)}))

(defn ties-and-swaps
  "Of the :pairs of neighbours, how many are :tied and :swapped with :precomposed and with :separate matrices.

  The `options` are :from and :to (the planes), :pairs (10,000) and :divide. That is :exact for z / w, as Reed has it,
  or :reciprocal for z times a rounded 1 / w, as the rasterizer has it."
  ([scene] (ties-and-swaps scene nil))
  ([scene options]
   (let [model (model/of scene)
         near (model/near model)
         far (model/far model)
         {:keys [from to] :as options} (merge {:from near :to (model/farthest-shown model) :pairs 10000}
                                              (options-rule ['options] (or options {})))]
     (when-not (and (<= near from) (< from to) (<= to far))
       (rule/refuse! ['options] {:from from :to to}
         ". They must be in order between the planes, " near " and " far "."))
     (into (select-keys options [:from :to :pairs])
           (for [matrices [:precomposed :separate]]
             [matrices (count-pairs model options matrices)])))))

(def standard-set-ups
  "Reed's set-ups as [label scene] pairs, with the planes at 0.1 and 10,000 and a camera that is turned and moved."
  (vec (for [[label projection] [["standard" {}]
                                 ["infinite far" {:far ##Inf}]
                                 ["reversed" {:reversed? true}]
                                 ["reversed, infinite far" {:reversed? true :far ##Inf}]
                                 ["clip range -1 to 1" {:clip-range :minus-one-to-one}]
                                 ["clip range -1 to 1, reversed" {:clip-range :minus-one-to-one :reversed? true}]]
             buffer [:float32 :unorm24]]
         [(str label ", " (name buffer))
          {:camera {:eye [3 2 5] :target [0 0 0]}
           :projection (merge {:near 0.1 :far 10000 :clip-range :zero-to-one} projection)
           :depth-buffer {:format buffer}}])))

(defn comparison
  "Reed's table: for each of the standard set-ups, its `ties-and-swaps` out to 10,000 and its :label."
  []
  (vec (for [[label scene] standard-set-ups]
         (assoc (ties-and-swaps scene {:to 10000}) :label label))))
