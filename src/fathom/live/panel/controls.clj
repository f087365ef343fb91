(ns fathom.live.panel.controls
  "Internal. The controls: those of the panel, and those of the user's parameters and targets, over the pictures."
  {:no-doc true}
  (:require
   [fathom.live.actions :as actions]
   [fathom.live.layout :as layout]
   [fathom.live.marks :as marks]
   [fathom.live.panel.widgets :refer [buttons heading slider width]]
   [fathom.live.params :as params]
   [fathom.live.state :as state]
   [fathom.scene.schema :as schema]))

(def height 288)

(defn- choice-buttons [state [x y] path label]
  (for [[row values] (map-indexed vector (partition-all 4 (actions/choices path)))]
    (buttons state [x (+ y (* 25 row))]
             (for [value values]
               [(label value) (= value (state/setting state path)) [:choose path value]]))))

(defn- buffer-page [state at]
  (let [plane (fn [y k title key-names from to]
                (slider state (at y) {:title title :key-names key-names :value (state/setting state [:projection k])
                                      :range {:from from :to to :scale :log :digits 2} :action [:plane k]}))]
    [(plane 112 :near "Near plane" "n / N" 1e-4 1e3)
     (plane 145 :far "Far plane" "f / F" 1.0 1e7)
     (heading (at 178) "Format and encoding" "b, l")
     (choice-buttons state (at 188) [:depth-buffer :format] marks/format-name)
     (choice-buttons state (at 213) [:depth-buffer :encoding] name)]))

(defn- test-page [state at]
  (let [switch (fn [label path] (let [on? (state/setting state path)] [label on? [:choose path (not on?)]]))
        half (fn [column y title path range]
               (slider state (update (at y) 0 + (* column 158))
                       {:title title :value (or (state/setting state path) 0) :range range :action [:choose path] :length 138}))]
    [(choice-buttons state (at 103) [:depth-func :compare] name)
     (buttons state (at 153) [(switch "depth test" [:depth-func :enabled?])
                              (switch "write depth" [:depth-func :write?])
                              (switch "clamp depth" [:projection :clamp?])])
     (half 0 188 "Range near" [:depth-range :near] {:from 0.0 :to 1.0 :steps 101})
     (half 1 188 "Range far" [:depth-range :far] {:from 0.0 :to 1.0 :steps 101})
     (half 0 221 "Offset factor" [:polygon-offset :factor] {:from -4.0 :to 4.0 :steps 33})
     (half 1 221 "Offset units" [:polygon-offset :units] {:from -32 :to 32 :steps 65})]))

(defn marks
  "Returns the panel's controls, with their top left corner at `x` and `y`."
  [{:keys [view own-view edits page] :as state} [x y]]
  (let [at #(vector x (+ y %))
        views (cond-> (mapv #(vector (name %) (= % view) [:view %]) state/views)
                own-view (conj ["yours" (= own-view view) [:view own-view]]))]
    [(heading (at 8) "View" "1 - 9")
     (buttons state (at 18) (take 5 views))
     (buttons state (at 43) (drop 5 views))
     (buttons state (at 76) [["Planes and buffer" (not= :test page) [:page :buffer]]
                             ["Test and offset" (= :test page) [:page :test]]])
     ((if (= :test page) test-page buffer-page) state at)
     (heading (at 256) "Set-up" "r, i, v")
     (buttons state (at 266) [["reversed" (state/setting state [:projection :reversed?]) [:reverse]]
                              ["infinite far" (= ##Inf (state/setting state [:projection :far])) [:infinite]]
                              ["side by side" (some? (next edits)) [:split]]])]))

(defn own-marks
  "Returns a card with the user's parameters, light and targets, at the bottom right of the pictures, or nil."
  [{:keys [params edits] {shown :target} :beside :as state}]
  (let [values (params/values params (edits (state/own-side state)))
        {{:keys [light]} :scene :keys [reach]} (state/shown state (state/own-side state))
        choices (fn [title entries] [42 #(vector (heading % title "") (buttons state (update % 1 + 10) entries))])
        targets (:targets (state/shown state 0))
        rows (concat (for [[k spec] params
                           :when (coll? spec)
                           :let [title (schema/id-text k)]]
                       (if (map? spec)
                         [33 #(slider state % {:title title :value (values k) :range spec :action [:param k]})]
                         (choices title (for [value spec] [(marks/value-text value) (= value (values k)) [:param k value]]))))
                     (for [[k title most] [[:bias "Bias" 0.1] [:normal-bias "Normal bias" (* 0.05 (or reach 1))]], :when light]
                       [33 #(slider state % {:title title :value (get light k 0) :action [:light k]
                                             :range {:from (* 1e-4 most) :to most :scale :log :digits 2}})])
                     (when targets
                       [(choices "Show a target beside"
                                 (for [k targets] [(schema/id-text k) (= k shown) [:beside (when (not= k shown) {:target k})]]))]))
        [_ _ right bottom] (layout/stage state)
        tops (reductions + (- bottom 4 (transduce (map first) + rows)) (map first rows))
        left (- right width 22)]
    (when (seq rows)
      [(assoc (marks/card [(- left 12) (- (first tops) 16) (+ width 24) (- bottom (first tops) -6)] :plate) :action [:none])
       (map (fn [[_ draw] top] (draw [left top])) rows tops)])))
