(ns fathom.advice.shadows
  "Internal. A report's :shadows, and the search for the least change that ends both acne and leaks.
  More bias never brings acne back and never closes a leak, so the least that ends the acne is the one to try."
  {:no-doc true}
  (:require
   [fathom.advice.cameras :as cameras]
   [fathom.advice.code.light :as code]
   [fathom.check :as check]
   [fathom.check.shadows :as shadows]
   [fathom.check.views :as views]
   [fathom.error :as error]
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.projection :as projection]
   [fathom.pipeline.targets.light :as light]
   [fathom.pipeline.transform :refer [vector3 xyz]]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.frame Frame)
   (fathom.raster Rasterizer)))

(set! *warn-on-reflection* true)

(def ^:private texels
  "The biases that are tried, in texels."
  (into [0] (take 17) (iterate #(* % (Math/sqrt 2)) 0.25)))

(def ^:private largest-map 4096)

(def ^:private sampled-pixels
  "The search looks at so many pixels of a view. What it finds is then checked on all."
  40000)

(defn- view-through [{:keys [^Rasterizer rasterizer plan casters progress min-pixels]} camera]
  (progress "Checking the shadows")
  (let [shown (pipeline/plan (views/seen-through (:scene plan) camera) plan rasterizer)
        view (shadows/view rasterizer shown (error/translating (.drawUnshaded rasterizer (:draw-list shown) (Frame.))) casters)]
    (assoc view :camera camera :limit (shadows/limit view min-pixels))))

(defn- estimate [shadow-map biases view]
  (shadows/counts view shadow-map biases (max 1 (quot (:size view) sampled-pixels)) nil))

(defn- biases [{{:keys [width depth]} :texel} [along-normal along-light] amount]
  {:normal-bias (number/round-to (* along-normal amount width) 2) :bias (number/round-to (* along-light amount depth) 2)})

(defn- least-biases
  "Returns the least biases in these `shares` that leave none of `views` a quarter of the acne that counts."
  [shadow-map shares views]
  (loop [low 0, high (dec (count texels))]
    (let [middle (quot (+ low high) 2)
          tried (biases shadow-map shares (texels middle))]
      (cond
        (= low high) tried
        (every? #(< (:acne (estimate shadow-map tried %)) (/ (:limit %) 4)) views) (recur low middle)
        :else (recur (inc middle) high)))))

(defn- fitted
  "Returns the patch for planes that hold all the objects, and for a box that holds no more than `views` show."
  [{:keys [plan]} views]
  (let [{[{:keys [camera viewport] {:keys [type near far]} :projection}] :passes {:keys [extent]} :objects}
        (frame/plan (get-in plan [:targets :light]))
        view (camera/->view camera)
        seen (for [point (mapcat :points views)] (xyz (.transformPosition view (vector3 point))))
        whole #(projection/complete (assoc % ::projection/tight? true) viewport extent view)
        side (fn [box [low high] axis]
               (let [[least greatest] (map #(reduce % (map axis seen)) [min max])
                     margin (* 0.05 (- greatest least))]
                 {low (max (box low) (- least margin)) high (min (box high) (+ greatest margin))}))
        changes (when (seq seen)
                  (case type
                    :orthographic (let [box (whole {:type type})]
                                    (merge (select-keys box [:near :far]) (side box [:left :right] first) (side box [:bottom :top] second)))
                    :perspective (let [box (whole {:type type :fovy 120})]
                                   {:near (max (:near box) (min near (/ far 1000.0))) :far (max far (:far box))})
                    nil))]
    (into {} (for [[k value] changes] [[:light :projection k] (number/round-to value 4)]))))

(defn- set-ups
  "Returns the [fixes patch] of each change of the map itself, the least first."
  [{:keys [plan] :as search} views]
  (let [{[{{:keys [width height]} :viewport}] :passes {:keys [surfaces]} :objects} (frame/plan (get-in plan [:targets :light]))
        fit (fitted search views)
        sides (when (some #(not= :none (get-in % [:state :cull])) surfaces) {[:light :cull] :none})
        both (cond-> [] (seq fit) (conj :light-box) sides (conj :light-cull))]
    (distinct (concat [[[] {}] [(filterv #{:light-box} both) fit] [(filterv #{:light-cull} both) (or sides {})] [both (merge fit sides)]]
                      (for [times [2 4 8], :when (<= (* times (max width height)) largest-map)]
                        [(conj both :map-size)
                         (merge fit sides {[:light :viewport :width] (* times width) [:light :viewport :height] (* times height)})])))))

(defn- candidates
  "Returns each kind of bias on the map of one set-up, with the :harm that is left in the given view."
  [{:keys [plan rasterizer progress]} given moved [fixes changes]]
  (progress "Looking for the bias")
  (let [shadow-map (shadows/shadow-map (pipeline/plan (patch/apply-to (:scene plan) changes) nil rasterizer) (:points given))
        harm #(/ (reduce max (vals (estimate shadow-map % given))) (:limit given))]
    (distinct (for [shares [[1 0] [0 1] [1 1]]
                    :let [for-all (least-biases shadow-map shares (cons given moved))
                          chosen (if (< (harm for-all) 0.8) for-all (least-biases shadow-map shares [given]))
                          changed (remove (fn [[k value]] (== value (get-in plan [::light/lighting k]))) chosen)]]
                {:fixes (into fixes (keys changed)) :shadow-map shadow-map :biases chosen :harm (harm chosen)
                 :patch (into changes (map (fn [[k value]] [[:light k] value])) changed)}))))

(defn- checked
  "Returns the advice that a candidate comes to, once every pixel of the given view and the moved ones have been seen."
  [{:keys [plan]} given moved {:keys [fixes patch shadow-map biases]}]
  (let [found (shadows/counts given shadow-map biases 1 nil)
        verdict (shadows/verdict found (:limit given))
        holds? (every? #(= :clean (shadows/verdict (estimate shadow-map biases %) (:limit %))) moved)]
    (apply array-map :fix (if (next fixes) :combined (first fixes)) :fixes fixes :summary (code/summary patch)
           :holds (when (= :clean verdict) (if holds? :moving :these-views)) :patch patch
           :verdict verdict :acne (:acne found) :leaks (:leaks found)
           (apply concat (code/of (get-in plan [:passes 0 :preset]) patch)))))

(defn- eye-depths
  "Returns the middle distance of `points` twice, as a camera with no target is moved by a fight's."
  [plan points]
  (let [view (camera/->view (get-in plan [:passes 0 :camera]))
        depths (sort (map #(- (.z (.transformPosition view (vector3 %)))) points))]
    (repeat 2 (nth depths (quot (count depths) 2) 1))))

(defn- advice [search given found]
  (let [{:keys [plan]} search
        ahead {:eye-depth (eye-depths plan (:points given)) ::check/normal [0 0 0]}
        moved (mapv #(view-through search (:camera %)) (cameras/moved (views/seen-through (:scene plan) (:camera given)) plan ahead))
        check #(checked search given moved %)]
    (loop [[set-up & more] (set-ups search (cons given moved)), best nil]
      (if set-up
        (let [tried (filter (comp seq :patch) (candidates search given moved set-up))
              cures (filter :holds (map check (filter #(< (:harm %) 1.2) tried)))]
          (if (seq cures)
            (vec (sort-by #(not= :moving (:holds %)) cures))
            (recur more (first (sort-by :harm (cond->> tried best (cons best)))))))
        (filterv #(< (+ (:acne %) (:leaks %)) (+ (:acne found) (:leaks found))) (map check (remove nil? [best])))))))

(defn- by-bias [given shadow-map]
  (vec (for [amount (take-nth 2 (rest texels))
             :let [tried (select-keys (biases shadow-map [0 1] amount) [:bias])]]
         (merge tried (estimate shadow-map tried given)))))

(defn of
  "Returns the :shadows of a report on `scene`, which are those of the worst view of the `context`."
  [{:keys [cameras rasterizer] :as context} scene advice?]
  (let [plan (check/showing (pipeline/plan scene @(:plan context) rasterizer))
        search (assoc context :plan plan :casters (shadows/casters plan))
        judged (fn [camera]
                 (let [view (view-through search camera)
                       shadow-map (shadows/shadow-map plan (:points view))]
                   [(shadows/counts view shadow-map nil 1 nil) view shadow-map]))
        [found given shadow-map] (transduce (map judged) (completing #(max-key (comp (partial reduce +) vals first) %2 (or %1 %2)))
                                            nil cameras)
        verdict (shadows/verdict found (:limit given))]
    (apply array-map :verdict verdict :acne (:acne found) :leaks (:leaks found) :min-pixels (long (:limit given))
           :texel (number/round-to (get-in shadow-map [:texel :width]) 3)
           :advice (if (and advice? (not= :clean verdict)) (advice search given found) [])
           (concat (when advice? [:by-bias (by-bias given shadow-map)]) (when (:camera given) [:camera (:camera given)])))))
