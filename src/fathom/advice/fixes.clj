(ns fathom.advice.fixes
  "Internal. The list of fixes.

  :fix       its name in the report
  :suits?    whether it can end a fight
  :root?     whether it removes the very cause of a fight, and so goes first
  :propose   from a search and a check, with the scene's :holders and depth :model, to a proposal or nil
  :redraws?  whether it takes over the drawing of a frame, which only one fix can do

  A proposal has a :patch and its :summary. It may also have these:

  :stronger  from a check that still fails to the next proposal, or nil
  :milder    gives the proposal to try if this one changes the picture, or nil
  :loses?    from a camera and the patched scene to whether surfaces have gone missing
  :uproots?  true if the patch is sure to remove its root cause, even where a fight stays"
  {:no-doc true}
  (:require
   [fathom.advice.arithmetic :as arithmetic]
   [fathom.advice.buffer :as buffer]
   [fathom.advice.cull :as cull]
   [fathom.advice.fights :as fights :refer [depth-precision?]]
   [fathom.advice.move :as move]
   [fathom.advice.offset :as offset]
   [fathom.advice.planes :as planes]
   [fathom.advice.state :as state]))

(defn- cause? [cause] #(= cause (:cause %)))
(defn- detail? [detail] #(= detail (:detail %)))

(def ^:private all
  "From the least invasive on."
  (let [arithmetic? (every-pred depth-precision? (cause? :arithmetic))]
    [{:fix :encoding :suits? (detail? :mixed-encoding) :root? any? :propose buffer/encoding}
     {:fix :alpha-cutoff :suits? (detail? :transparent-writes-depth) :root? any? :propose state/alpha-cutoff}
     {:fix :near-plane :suits? (detail? :clamped) :root? any? :propose planes/unclamped}
     {:fix :depth-state :suits? (some-fn (cause? :state) state/flat-layers?) :propose state/depth-state}
     {:fix :stencil :suits? state/backdrop? :propose state/stencil}
     {:fix :matrix-order :suits? any? :root? (detail? :matrix-order) :propose arithmetic/matrix-order}
     {:fix :recentre :suits? arithmetic/far-from-origin? :root? any? :propose arithmetic/recentre}
     {:fix :offset-in-shader :suits? (detail? :offset-ignored) :root? any? :propose buffer/offset-in-shader}
     {:fix :camera-relative :suits? arithmetic? :root? arithmetic/far-from-origin? :propose arithmetic/camera-relative}
     {:fix :near-plane :suits? depth-precision? :propose planes/near-plane}
     {:fix :far-plane :suits? depth-precision? :propose planes/far-plane}
     {:fix :more-bits :suits? (every-pred depth-precision? (cause? :storage)) :propose buffer/more-bits}
     {:fix :cull :suits? cull/cullable? :root? cull/thin? :propose cull/cull}
     {:fix :reversed-float :suits? (some-fn depth-precision? (detail? :offset-ignored)) :propose buffer/reversed-float
      :redraws? true}
     {:fix :log-depth :suits? depth-precision? :propose buffer/log-depth}
     {:fix :polygon-offset :suits? (some-fn fights/separable? (detail? :lines) (cause? :state))
      :root? (detail? :lines) :propose offset/polygon-offset}
     {:fix :move :suits? move/movable? :propose move/move}
     {:fix :separate-matrices :suits? arithmetic? :propose arithmetic/separate-matrices}
     {:fix :depth-slices :suits? depth-precision? :propose planes/depth-slices :redraws? true}
     {:fix :float64 :suits? arithmetic? :propose arithmetic/float64}]))

(defn root?
  "Returns true when `fix` removes the very cause of one of the larger `fights`."
  [{:keys [suits?] :as fix} fights]
  (let [least (* 0.1 (reduce max 0 (map :seen fights)))]
    (boolean (and (:root? fix) (some (every-pred #(<= least (:seen %)) suits? (:root? fix)) fights)))))

(defn for-fights
  "Returns the fixes that `engine` has, if there is one, and that suit any of `fights`. Root causes come first."
  [engine fights]
  (->> all
       (filter #(and (or (nil? engine) (contains? (:fixes engine) (:fix %))) (some (:suits? %) fights)))
       (sort-by #(not (root? % fights)))))
