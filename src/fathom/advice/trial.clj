(ns fathom.advice.trial
  "Internal. Checks a changed scene, in the given views and in moved ones, within a budget.

  A search is the map that `search` returns. A check is a result of fathom.check.views/of."
  {:no-doc true}
  (:require
   [fathom.advice.cameras :as cameras]
   [fathom.advice.fights :as fights]
   [fathom.advice.picture :as picture]
   [fathom.check.views :as views]
   [fathom.presets :as presets]
   [fathom.rule :as rule]))

(def ^:private renders-per-view
  "What a check with advice may cost, in renders for each view that it was given."
  330)

(defn- renders-per-check
  "Returns an estimate of what one check of one view costs. It grows with the share of the picture that is contested,
  which a fix does not change. The budget is counted and not timed, so that advice is the same on every machine."
  [{{{:keys [covered wrong tied]} :pixels} :worst}]
  (+ 5 (* 5 (min 1.0 (/ (+ wrong tied 0.0) (max 1 covered))))))

(defn spend! [search renders]
  (vswap! (:renders-left search) - renders))

(defn affords?
  "Returns true while the budget covers `checks` of one view, and then one of each given and each moved view."
  [{:keys [context original moved renders-left]} checks]
  (<= (* (renders-per-check original) (+ checks (count (:cameras context)) (count moved))) @renders-left))

(defn check!
  "Checks `scene` through `cameras`, or through the given ones, and reports `activity` as progress."
  ([search scene activity] (check! search scene activity (:cameras (:context search))))
  ([search scene activity cameras]
   (spend! search (* (count cameras) (renders-per-check (:original search))))
   (views/of (assoc (:context search) :cameras cameras) scene activity false)))

(defn worst-camera [{:keys [context original]}]
  ((:cameras context) (:index (:worst original))))

(defn- starting-views
  "Returns the views to move from: the worst, and the one that comes nearest to a surface if there are several."
  [{:keys [worst views]}]
  (let [nearest (apply min-key (comp first :seen) views)]
    (cond-> [worst] (< (first (:seen nearest)) (* 0.9 (first (:seen worst)))) (conj nearest))))

(defn search
  "Returns what the trials for the check `original` share.

  :scene, :context, :original   what was checked, and its result
  :engine                       the preset's entry in fathom.presets/engines, or nil
  :keeps-picture?               a function of a changed scene: see fathom.advice.picture
  :moved                        each moved view's :camera, its :words, and the check there :before any fix"
  [context {:keys [scene plan worst] :as original}]
  (let [preset (some-> (:preset scene) rule/as-keyword)
        search {:context context :scene scene :original original :preset preset :engine (presets/engines preset)
                :keeps-picture? (picture/judge context scene ((:cameras context) (:index worst)))
                :renders-left (volatile! (* (count (:cameras context))
                                            (- renders-per-view (renders-per-check original))))}
        moved (for [{:keys [index fights]} (starting-views original)
                    view (cameras/moved (views/seen-through scene ((:cameras context) index))
                                        plan
                                        (first (filter :visible? (concat fights (:fights worst)))))]
                view)]
    (assoc search :moved (mapv #(assoc % :before (check! search scene (str "Checking " (:words %)) [(:camera %)]))
                               moved))))

(defn cuts?
  "Returns true when the planes of the check `after` cut away something that shows in the check `before`."
  [before after]
  (boolean (some (fn [[{[old-near old-far] :planes [least greatest] :seen} {[near far] :planes}]]
                   (or (< (max old-near least) near) (< far (min old-far greatest))))
                 (map vector (:views before) (:views after)))))

(defn stray?
  "Returns true for a fight of `checked` that is seen on fewer pixels than can fail the gate."
  [checked fight]
  (< (:seen fight) (:min-pixels (:worst checked))))

(defn remaining
  "Returns the fights of `checked`, a check of the moved `view`, that count against a fix.

  Those on a few stray pixels do not. Nor does another fault that the view shows with or without the fix, such as a
  coplanar pair on the far side of the model. A lack of precision always counts, since distance is what brings it out."
  [{:keys [original]} view checked]
  (let [pairs #(into #{} (map fights/pair) (:fights %))
        [reported there] (map pairs [original (:before view)])
        other-fault? #(and (there (fights/pair %))
                           (not (reported (fights/pair %)))
                           (not (and (fights/precision? %) (fights/between-two? %))))]
    (remove #(or (stray? checked %) (other-fault? %)) (:fights checked))))
