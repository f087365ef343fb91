(ns fathom.bench.real-frames
  "The headline tables: real scenes drawn by fathom, llvmpipe and Embree in turn, and a check that all drew the same."
  (:require
   [fathom.bench.peer.embree :as embree]
   [fathom.bench.peer.llvmpipe :as llvmpipe]
   [fathom.bench.real-scenes :as scenes]
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.bench.workloads :as workloads]
   [fathom.pipeline :as pipeline]
   [fathom.test.agreement :as agreement]
   [fathom.test.mesa :as mesa])
  (:import
   (fathom.draw DrawList Pass)))

(set! *warn-on-reflection* true)

(def ^:private least-agreement
  "The rest are pixels on edges, where rays and snapped triangles differ, and those that the models' own fights decide."
  0.99)

(defn- share
  "Returns the share of the indices below `length` at which `same?` holds."
  [length same?]
  (/ (transduce (filter same?) (completing (fn [total _] (inc total))) 0.0 (range length)) length))

(defn- same-depth
  "Returns the share of pixels whose window depths are within 16 steps of 24 bits, or their distances within 0.1%."
  [^doubles ours their-depth-at]
  (let [tolerance (agreement/depth-tolerance :unorm24)]
    (share (alength ours)
           #(let [own (aget ours %)]
              (<= (abs (- own (double (their-depth-at %)))) (max (double tolerance) (* 0.001 (- 1 own))))))))

(defn- same-color
  "Returns the share of pixels on which no channel differs by more than 8 of 255."
  [^ints ours ^ints theirs]
  (let [channel #(bit-and 0xff (bit-shift-right %1 %2))]
    (share (alength ours)
           (fn [i] (every? #(<= (abs (- (channel (aget ours i) %) (channel (aget theirs i) %))) 8) [0 8 16])))))

(defn llvmpipe-peer [draws scene]
  (let [stage (llvmpipe/upload draws scene)]
    {:draw! #(llvmpipe/draw! stage %)
     :release! #(llvmpipe/release! stage)
     :agreement (fn [scene ours]
                  (let [{:keys [^doubles depths colors]} (mesa/read-back (llvmpipe/draw! stage scene))]
                    (cond-> (same-depth (:depths ours) #(aget depths %))
                      colors (min (same-color (:colors ours) colors)))))}))

(defn- embree-peer [draws {{:keys [near far]} :projection :keys [viewport]}]
  (let [process (embree/start draws viewport)
        window-depth #(if (zero? %) 1.0 (/ (* far (- % near)) (* % (- far near))))]
    {:draw! #(embree/draw! process %)
     :release! #(.destroy process)
     :agreement (fn [scene ours]
                  (let [depths (embree/eye-depths process scene)]
                    (same-depth (:depths ours) #(window-depth (double (aget depths %))))))}))

(defn- measure
  "Returns fathom's :ms for `scene`, and under each key of `makers` that peer's :ms, :ratio and :agreement."
  [scene makers options]
  (let [draws (.draws ^Pass (first (.passes ^DrawList (:draw-list (pipeline/plan scene)))))
        ours (timing/redrawing scene options)
        peers (mapv (fn [make] (make draws scene)) (vals makers))]
    (try
      (let [rivals (for [{:keys [draw!]} peers] #(draw! (workloads/at-frame scene %)))
            [own & theirs] (timing/race (into [ours] rivals) (:seconds options))
            frame (agreement/read-back (ours 0))]
        (into own (map (fn [peer-name {:keys [agreement]} {:keys [ms]}]
                         [peer-name {:ms ms
                                     :ratio (/ ms (:ms own))
                                     :agreement (agreement (workloads/at-frame scene 0) frame)}])
                       (keys makers) peers theirs)))
      (finally (run! #((:release! %)) peers)))))

(defn- over-views
  "Returns one row for the `rows` of several views: geometric means, and the :least ratio and agreement."
  [rows peers]
  (let [mean #(timing/geometric-mean (map % rows))
        least #(reduce min (map % rows))]
    (into (assoc (first rows) :ms (mean :ms))
          (for [peer peers]
            [peer {:ms (mean (comp :ms peer)) :ratio (mean (comp :ratio peer)) :least (least (comp :ratio peer))
                   :agreement (least (comp :agreement peer))}]))))

(defn- print-row [workload row peers]
  (let [figures (map row peers)]
    (apply table/print-row workload (table/ms (:ms row))
           (concat (mapcat (juxt (comp table/ms :ms) (comp table/ratio :ratio) (comp table/ratio :least) (comp table/percent :agreement)) figures)
                   (when (some #(< (:agreement %) least-agreement) figures) ["NOT THE SAME"])))))

(defn measure-table [title scene-of makers {:keys [workloads] :as options}]
  (println title)
  (apply table/print-row "" "fathom ms" (mapcat #(vector (str (name %) " ms") "ratio" "worst view" "same") (keys makers)))
  (let [rows (into {} (for [workload (filter (set workloads) scenes/names)]
                        (if-let [reason (scenes/missing workload)]
                          (println (str "SKIP " (name workload) ": " reason "."))
                          (let [views (as-> (scene-of workload) given (if (map? given) [given] given))
                                row (over-views (mapv #(measure % makers (update options :seconds / (count views))) views) (keys makers))]
                            (print-row workload row (keys makers))
                            [workload row]))))]
    (if (and (next rows) (seq makers))
      (let [means (for [peer (keys makers)] (timing/geometric-mean (map (comp :ratio peer) (vals rows))))]
        (apply table/print-row "geometric mean" nil (mapcat #(vector nil (table/ratio %) nil nil) means))
        (assoc rows :geometric-mean (zipmap (keys makers) means)))
      rows)))

(defn depth [{:keys [peer? embree?] :as options}]
  (when (and embree? (not @embree/program))
    (println "SKIP Embree: it needs a C compiler and Embree 3, which is libembree-dev on Debian 12."))
  (measure-table "Real scenes, depth only, from three cameras each" #(scenes/views options %)
                 (cond-> {}
                   peer? (assoc :llvmpipe llvmpipe-peer)
                   (and embree? @embree/program) (assoc :embree embree-peer))
                 options))

(defn materials [{:keys [peer?] :as options}]
  (measure-table "Real scenes, lit, with their own materials and textures" #(dissoc (scenes/scene options %) :shading)
                 (if peer? {:llvmpipe llvmpipe-peer} {})
                 options))

(defn multisampled [{:keys [peer?] :as options}]
  (into {} (for [[k title change] [[:depth "depth only" identity] [:lit "lit" #(dissoc % :shading)]]]
             [k (measure-table (str "Real scenes at 4 samples, " title)
                               #(change (assoc (scenes/scene options %) :depth-buffer {:samples 4}))
                               (if peer? {:llvmpipe llvmpipe-peer} {})
                               options)])))

(defn hidden
  "Times the street in a town ten times as large, of which no more can be seen."
  [{:keys [seconds] :as options}]
  (if-let [reason (scenes/missing :street)]
    (println (str "SKIP the larger town: " reason "."))
    (let [small (scenes/scene options :street)
          large (merge small (scenes/street 480 48))
          [small-ms large-ms] (map :ms (timing/race (mapv #(timing/redrawing % options) [small large]) seconds))]
      (table/print-row "Hidden geometry" "town ms" "10 towns ms" "ratio")
      (table/print-row "street" (table/ms small-ms) (table/ms large-ms) (table/ratio (/ large-ms small-ms)))
      {:ms small-ms :large-ms large-ms :ratio (/ large-ms small-ms)})))
