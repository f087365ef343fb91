(ns fathom.advice.state
  "Internal. The fixes for a draw state that picks the wrong surface."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.fights :as fights]
   [fathom.check :as check]
   [fathom.check.unjudged :as unjudged]
   [fathom.pipeline.transform :refer [vector3]]
   [fathom.scene.holders :as holders])
  (:import
   (fathom.check.exact FragmentLog)
   (fathom.draw DrawList Pass)
   (fathom.mesh Mesh)
   (fathom.util Box)
   (org.joml Matrix4d Matrix4dc)))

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

(defn flat-layers?
  "Returns true for a mesh that overlaps itself and is flat, like a map's. The order of its faces can then decide."
  [fight]
  (and (fights/self-overlap? fight)
       (let [{:keys [^Matrix4dc model] {:keys [^Mesh mesh]} :part} (first (fights/front fight))
             normal (.transformDirection (.transpose3x3 model (Matrix4d.)) (vector3 (::check/normal fight)))
             xyz (.positions mesh)
             heights (map #(.dot normal (aget xyz %) (aget xyz (+ % 1)) (aget xyz (+ % 2))) (range 0 (alength xyz) 3))
             tolerance (* 1e-5 (fights/size (fights/front fight)))]
         (and (not (::check/back-to-back? fight)) (every? #(< (abs (- % (first heights))) tolerance) heights)))))

(defn- changes [plan {:keys [cause detail] ::check/keys [front back] :as fight}]
  (let [unwritten (fn [surfaces words] (for [{:keys [path]} surfaces]
                                         [[path] [:depth-func :write?] false (str "turn depth writes off for " (fights/owner path) words)]))]
    (cond
      (= :transparent-writes-depth detail) (unwritten back "")
      (flat-layers? fight) (unwritten front ", so that its layers are painted in their order")
      (= :state cause) (concat (surface-changes plan true (first front))
                               (mapcat #(surface-changes plan false %) (concat (rest front) back))
                               (when (seq back) (pair-changes plan (last front) (last back)))))))

(defn depth-state
  "Proposes to correct the state of both sides of each :state fight in `checked`."
  [_search {:keys [plan holders fights]}]
  (when-let [all (seq (mapcat (partial changes plan) fights))]
    {:patch (into {} (for [[paths ks value] all]
                       [(if (and (false? value) (= :write? (peek ks))) (into (first paths) ks) (place holders paths ks)) value]))
     :summary (str (str/replace-first (str/join ", and " (distinct (map peek all))) #"^." str/upper-case) ".")}))

(defn alpha-cutoff
  "Proposes that the see-through side of each fight discards its clear texels."
  [_search {:keys [fights]}]
  (let [paths (distinct (map :path (mapcat fights/back (filter #(= :transparent-writes-depth (:detail %)) fights))))
        at (fn at [[cutoff & higher]]
             {:patch (into {} (for [path paths] [(conj path :alpha-cutoff) cutoff]))
              :summary (str "Discard the texels of " (unjudged/listed (map fights/owner paths)) " whose alpha is under "
                            cutoff ", so that they write no depth.")
              :stronger (fn [_] (some-> higher at))})]
    (at [FragmentLog/CLEAR 0.5 0.9])))

(defn backdrop?
  "Returns true when the front of `fight` writes no depth, and is painted over by something that is drawn later."
  [fight]
  (and (= :write-mask (:setting fight)) (fights/between-two? fight)
       (not-any? (comp :stencil :state) (concat (fights/front fight) (fights/back fight)))))

(defn stencil
  "Proposes that an outline marks its pixels, and that what lies behind it leaves them alone. It is for a front that
  is drawn around another object, which it would hide if it wrote depth."
  [_search {:keys [plan fights]}]
  (let [box #(.transformed (.bounds ^Mesh (:mesh (:part %))) (:model %))
        around? (fn [outer inner]
                  (let [[^Box outside ^Box inside] (map box [outer inner])]
                    (and (not= (:name outer) (:name inner))
                         (zero? (+ (.distance outside (.-min inside)) (.distance outside (.-max inside)))))))
        outlined (filter #(and (backdrop? %) (some (partial around? (first (fights/front %))) (get-in plan [:objects :surfaces])))
                         fights)
        [fronts backs] (for [side [fights/front fights/back]] (distinct (map :path (mapcat side outlined))))]
    (when (seq outlined)
      {:patch (into {} (concat (for [path fronts] [(conj path :stencil) {:ref 1 :pass :replace}])
                               (for [path backs] [(conj path :stencil) {:compare :notequal :ref 1}])))
       :summary (str "Have " (unjudged/listed (map fights/owner fronts)) " write 1 into the stencil buffer, and draw "
                     (unjudged/listed (map fights/owner backs)) " only where that is not 1.")})))
