(ns fathom.advice.code.change
  "Internal. What one step of a fix changes, in terms that every engine's code can be written from.

  Engines turn compares and offsets round by themselves under reversed depth, so here both are unreversed."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text]
   [fathom.advice.fights :as fights]
   [fathom.advice.move :as move]
   [fathom.advice.offset :as offset]
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.origin :as origin]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.holders :as holders])
  (:import
   (fathom.buffer DepthMapping)
   (org.joml Vector3d)))

(set! *warn-on-reflection* true)

(defn- settings-of [plan {:keys [state] :as surface}]
  (let [{:keys [compare enabled? write?]} (:depth-func state)
        {:keys [projection order]} ((:passes plan) (:pass surface))]
    {:test? (and enabled? (not= :painter order))
     :compare (if (:reversed? projection) (holders/mirrored-compare compare compare) compare)
     :write? write?
     :cull (:cull state)
     :cutoff (:alpha-cutoff state)
     :stencil (when-let [{:keys [pass]} (:stencil state)] (if pass :mark :avoid))
     :encoding (:encoding state)
     :offset (mapv - (offset/pull plan surface))}))

(defn- states
  "Returns each :surface whose draw state differs between two plans, with the :settings that it gets.
  When all of three or more surfaces change alike, there is one entry, with no :surface."
  [before after]
  (let [all (map (fn [old new]
                   (let [was (settings-of before old)]
                     {:surface new :settings (into {} (remove #(= (was (key %)) (val %))) (settings-of after new))}))
                 (get-in before [:objects :surfaces])
                 (get-in after [:objects :surfaces]))
        changed (filter (comp seq :settings) all)]
    (if (and (< 2 (count changed)) (apply = (map :settings all)))
      [(dissoc (first all) :surface)]
      (sort-by (comp node/short-name :surface)
               (map first (vals (group-by (juxt (comp :name :surface) :settings) changed)))))))

(defn- frame-notes
  "Returns sentences for the parts of `patch` that no material holds."
  [patch]
  (distinct (keep (comp {:clear "Clear depth to the far end, as the engine does by default."
                         :clear-depth? "Do not clear depth between the passes."
                         :depth-range "Draw both sides of the fight in one depth range."}
                        peek)
                  (sort-by str (keys patch)))))

(defn- planes
  "Returns the :near and :far that `patch` changes. A plane that is read back from a matrix is only nearly the same."
  [patch ^DepthMapping old ^DepthMapping new]
  (into {} (for [[plane from to] [[:near (.near old) (.near new)] [:far (.far old) (.far new)]]
                 :when (some #(#{plane :matrix} (peek %)) (keys patch))
                 :when (not= (number/round-to from 6) (number/round-to to 6))]
             [plane (number/round-to to 6)])))

(defn- moves [plan patch]
  (for [{:keys [surface ^Vector3d shift]} (move/shifts plan patch)]
    {:surface surface
     :shift (mapv #(if (< (abs %) (* 1e-6 (.length shift))) 0 (number/round-to % 4)) (transform/xyz shift))}))

(defn of
  "Returns the change that `step` makes. `after` is the check of the scene that comes of it.

  :kind     the fix, but :planes for either plane, and :state for whatever sets the state of objects
  :before   the check before it, with its depth :model
  :model    the depth model after it
  and the :planes, :states and :notes, :moves, or :origin and :far-vertices?, that go with its kind."
  [{:keys [fix patch before]} after]
  (let [model (pipeline/depth-model (:scene after))
        kind (case fix (:near-plane :far-plane) :planes, (:depth-state :polygon-offset :cull :alpha-cutoff :stencil :encoding) :state, fix)]
    (merge {:kind kind :patch patch :before before :model model}
           (case kind
             (:planes :log-depth) {:planes (planes patch (:mapping (:model before)) (:mapping model))}
             :state {:states (states (:plan before) (:plan after)) :notes (frame-notes patch)}
             :move {:moves (moves (:plan before) patch)}
             :recentre {:origin (patch [:arithmetic :origin])
                        :far-vertices? (some (comp origin/centre :mesh :part)
                                             (mapcat #(concat (fights/front %) (fights/back %)) (:fights before)))}
             nil))))

(defn export-note
  "Returns the sentence for a model that lies far from the origin. Once float32 has lost a gap, no code brings it back."
  [{:keys [origin]}]
  (str "Export the model and its cameras with (" (str/join ", " (map text/literal origin))
       ") subtracted from their positions. It is too late once they are loaded as float32."))
