(ns fathom.repair
  "Internal. The repair of a model: it is scanned, mended, written and scanned again, until nothing more can be done."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.repair.page :as page]
   [fathom.repair.report :as report]
   [fathom.repair.rules :as rules]
   [fathom.rule :as rule]
   [fathom.scan :as scan]
   [fathom.scene.cache :as cache]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.draw DrawList Extent)
   (fathom.io Inputs)
   (fathom.io.model MeshFiles)
   (fathom.mesh Model)
   (fathom.repair Repair)
   (fathom.repair.edit Folder)
   (fathom.scan Scan)
   (java.io File IOException)
   (java.nio.file Files)
   (java.nio.file.attribute FileAttribute)))

(set! *warn-on-reflection* true)

(def ^:private most-rounds
  "A cut or a lift can bring other surfaces together, which the next round parts."
  4)

(def ^:private rounding-steps
  "What float32 arithmetic can cost two surfaces together, in steps of a 24-bit or a float buffer."
  5)

(def ^:private options-rule
  (rule/table (assoc rules/option-rules :distance rule/positive :patch (fn [_ changes] changes))))

(defn- check-input! [path changes]
  (error/translating (Inputs/size path))
  (when-not (MeshFiles/isMeshFile path)
    (error/fail! path " is not a model. repair mends a model's own file, such as a .glb, .gltf or .obj."))
  (when-let [[k] (first (filter (comp #{:objects :passes} first) (keys changes)))]
    (error/fail! "repair mends the model as its file has it, so " k " cannot be overridden.")))

(defn- scanned
  "Returns the scan of the model in `path`, with the :path, the :model and the :names of its parts.
  A mended model is given the `names` that its parts had in the input."
  [path names {:keys [patch] :as options}]
  (let [model (cache/model path)
        scene (file/load-scene path)
        names (or names (mapv :id (:objects scene)))]
    (assert (= (count names) (count (.parts model))) "The mended model has other parts than were written.")
    (-> (update scene :objects (partial mapv #(assoc %2 :id %1) names))
        (patch/apply-to patch)
        (scan/run-checked (select-keys options [:distance :ignore]))
        (assoc :path path :model model :names names))))

(defn- safe-gap
  "Returns the least gap that holds out to the distance of a scan. Like the margin of a check, it is one step of the
  buffer, the error of float32, and most of a subpixel for each surface, whose corners a GPU may snap."
  [{:keys [^Scan scan plan]}]
  (let [viewing (.viewing scan)
        distance (.distance viewing)
        format (.format ^DrawList (:draw-list plan))
        fineness (if (.floating format) 1 (Math/pow 2 (- (.bits format) 24)))
        subpixels (bit-shift-left 1 (get-in plan [:passes 0 :arithmetic :subpixel-bits] 8))]
    (+ (* (inc (* rounding-steps fineness)) (.gapAt viewing distance))
       (/ (* 1.5 (.pixelAt viewing distance)) subpixels))))

(defn- flicker
  "Returns the area that can flicker in a scan, and then that of the seams and crumbs."
  [{:keys [report]}]
  (vec (for [verdict [:z-fighting :at-risk]]
         (transduce (comp (filter #(= verdict (:verdict %))) (map #(* (:count %) (:area %)))) + 0.0 (:overlaps report)))))

(defn- worth-mending?
  "Returns false if all that can flicker would not fill a pixel with the model across a screen of 1,000."
  [{:keys [plan] :as result}]
  (let [[fights seams] (flicker result)]
    (or (pos? fights) (< (Math/pow (/ (.size ^Extent (:extent (:objects plan))) 1000) 2) seams))))

(defn- better? [after before]
  (let [[fights seams] (flicker after)
        [old-fights old-seams] (flicker before)]
    (or (< fights (* 0.99 old-fights)) (and (<= fights (* 1.001 old-fights)) (< seams (* 0.5 old-seams))))))

(defn- written
  "Returns the :folder that `write` fills under `staging`, and the :path and the :names of the model there."
  [write {:keys [path names]} staging round]
  (let [root (.toPath (io/file staging (str round)))
        folder (Folder. root path report/file-names)
        kept (write folder)]
    {:folder folder :root root :path (.resolve root (.model folder)) :names (mapv names kept)}))

(defn- mended
  "Returns the round that mends what the scan `before` found, or nil if that does not make the model better."
  [before options staging number]
  (let [repair (Repair. (:model before) (:scan before) (rules/for-parts options (:names before)) (safe-gap before))]
    (when (seq (.changes repair))
      (let [{:keys [path names] :as output} (written #(.write repair %) before staging number)
            after (scanned path names options)]
        (when (better? after before)
          (assoc output :changes (report/changes (.changes repair) (:names before)) :after after))))))

(defn- rounds
  "Returns the rounds of a repair, each with its :changes, what it wrote, and the scan :after it. Crumbs are no reason
  to change a model, but those that the first round leaves get a second."
  [first-scan options staging]
  (loop [done [], before first-scan]
    (if-let [round (and (< (count done) most-rounds)
                        (or (worth-mending? before) (and (= 1 (count done)) (some pos? (flicker before))))
                        (mended before options staging (count done)))]
      (recur (conj done round) (:after round))
      (or (not-empty done)
          [(assoc (written #(Repair/writeUnchanged (:model before) %) before staging "unchanged") :after before)]))))

(defn- staged
  "Mends the model in `file`, and writes it somewhere under the folder `staging`. Returns the :report, the :files to
  write, and the :inputs that they were made from."
  [file given staging]
  (let [options (options-rule [] given)
        path (.normalize (.toAbsolutePath (output/as-path file)))
        _ (check-input! (output/as-path file) (:patch options))
        _ (rules/check-names! given (mapv :id (:objects (file/load-scene path))))
        before (scanned path nil options)
        ;; A lift makes the model a little larger, which must not change what it is held to.
        options (update options :distance #(or % (.distance (.viewing ^Scan (:scan before)))))
        done (try
               (error/translating (rounds before options staging))
               (catch IOException e
                 (error/fail! "Cannot write the mended model into " staging ": " (Inputs/reason e) ".")))
        {:keys [^Folder folder root after]} (peek done)
        report (report/of before done options)]
    {:report report
     :files (into (mapv (fn [file-name] [file-name #(io/copy (io/file (str root) file-name) %)]) (.names folder))
                  (map vector report/file-names
                       [(data/edn-text report) (data/json-text report)
                        (page/page {:report report :before before :after after})]))
     :inputs (concat (.sources ^Model (:model before)) (.inputs ^Folder (:folder (first done))))}))

(defn- with-temporary-folder
  "Returns what `f` gives for a new folder, which is deleted afterwards, also on an interrupt."
  [f]
  (let [folder (.toFile (Files/createTempDirectory "fathom-repair" (make-array FileAttribute 0)))
        delete! #(doseq [^File file (reverse (file-seq folder))] (.delete file))
        on-interrupt (Thread. ^Runnable delete!)]
    (.addShutdownHook (Runtime/getRuntime) on-interrupt)
    (try
      (f folder)
      (finally
        (delete!)
        (try
          (.removeShutdownHook (Runtime/getRuntime) on-interrupt)
          (catch IllegalStateException _already-exiting))))))

(defn run
  "As `repair`, but `write!` is given the folder and the :files to write into it, with the :report and the :inputs."
  [scene {:keys [out fail?] :or {out "out" fail? false} :as options} write!]
  (rule/boolean [:fail?] fail?)
  (let [{:keys [report]} (with-temporary-folder #(doto (staged scene (dissoc options :out :fail?) %) (->> (write! out))))]
    (when (and fail? (= :z-fighting (:verdict report)))
      (throw (ex-info "The model still has z-fighting." {:type :fathom/gate-failed :report report})))
    report))

(defn repair
  "Mends the model in the file `scene`, writes it and its report into the folder :out, and returns the report.
  The `options` are the command's."
  [scene options]
  (run scene (or options {}) #(output/write-files! %1 (:files %2) %2)))
