(ns fathom.repair
  "Internal. The repair of a model, from its options to the files in its folder."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.pipeline.meshes :as meshes]
   [fathom.repair.destination :as destination]
   [fathom.repair.page :as page]
   [fathom.repair.report :as report]
   [fathom.repair.rounds :as rounds]
   [fathom.repair.rules :as rules]
   [fathom.repair.words :as words]
   [fathom.rule :as rule]
   [fathom.scan.files :as scan-files]
   [fathom.scan.ignore :as ignore]
   [fathom.scan.paths :as paths]
   [fathom.scan.rows :as rows]
   [fathom.scene.cache :as cache]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.io Inputs Scratch)
   (fathom.io.model MeshFiles)
   (fathom.repair.edit Folder)
   (java.io File IOException)
   (java.nio.file Path)))

(set! *warn-on-reflection* true)

(defn- patch-rule [_ changes]
  (when-let [[k] (first (filter (comp #{:objects :passes} first) (keys (patch/checked changes))))]
    (error/fail! "repair mends the model as its file has it, so " k " cannot be overridden."))
  changes)

(def ^:private options-rule
  (rule/table (assoc rules/option-rules
                     :distance rule/positive
                     :max-lift (rule/where #(and (rule/finite? %) (<= 0 %)) "a number, 0 or more")
                     :roles rule/boolean
                     :dry-run? rule/boolean
                     :fail? rule/boolean
                     :out rule/file
                     :patch patch-rule)))

(defn- absolute ^Path [file]
  (.normalize (.toAbsolutePath (output/as-path file))))

(defn- input
  "Returns the :path of the model in `file` and the :names of its parts, if it is one that can be mended."
  [file]
  (error/translating (Inputs/size (output/as-path file)))
  (when-not (MeshFiles/isMeshFile (output/as-path file))
    (error/fail! file " is not a model. repair mends a model's own file, such as a .glb, .gltf or .obj."))
  (when-let [[sentence] (seq (.unread (cache/model (absolute file))))]
    (error/fail! sentence " A mended model would lack that too, so none is written."))
  {:path (absolute file) :names (mapv :id (:objects (file/load-scene (absolute file))))})

(defn- signed
  "Returns `report` with the digests of the files that `round` has :written."
  [report {:keys [^Folder folder root]}]
  (assoc report :written (into (sorted-map) (map (juxt identity #(destination/sha-256 (io/file (str root) %)))) (.names folder))))

(defn- placed
  "Returns `round`, written again where its files need other names than those that are taken in `out`."
  [round staging out reports report]
  (loop [round round, reserved (set report/file-names)]
    (let [blocked (destination/blocked out reports (signed report round))]
      (cond
        (empty? blocked) round
        (some #{(:model report)} blocked) (destination/refuse! out (:model report))
        :else (let [reserved (into reserved blocked)]
                (recur (rounds/written round staging reserved) reserved))))))

(defn- write!
  "Writes the last of the rounds `done` and the report into `out`. Returns the report."
  [before done {:keys [out stem dry-run?] :as options} staging]
  (let [reports (destination/reports out)
        inputs (concat (.sources (cache/model (:path before))) (.inputs ^Folder (:folder (first done))))
        report (assoc (report/of before done options) :source (destination/source-name out (:path before)))
        _ (when (and (not dry-run?) (= (:source report) (:model report)))
            (error/fail! "Writing " (io/file out (:model report)) " would replace an input. Choose another :out folder."))
        {:keys [^Folder folder root] :as round} (when-not dry-run? (placed (peek done) staging out reports report))
        report (if round (signed report round) (assoc report :written (destination/earlier reports report)))
        outdated (vec (destination/outdated out reports report stem))]
    (output/write-files! out
                         (concat (for [file-name (some-> folder .names)]
                                   [file-name #(io/copy (io/file (str root) file-name) %)])
                                 (destination/kept-reports out reports report stem)
                                 (map vector (destination/report-names stem)
                                      [(data/edn-text report) (data/json-text report)
                                       (page/page {:report report :before before :after (:after (peek done))})]))
                         {:inputs inputs :tidy? true})
    (run! #(.delete ^File %) outdated)
    report))

(defn- repair-one [source options]
  ;; A format that states its up axis is read with y up, and is mended so.
  (let [options (cond-> options
                  (not (zero? (meshes/upright-turn (str (:path source)) nil :z))) (update :patch dissoc [:up]))
        before (rounds/scanned source options)
        options (rounds/with-limits options before)]
    (try
      (with-open [scratch (Scratch.)]
        (error/translating (write! before (rounds/of before options (.folder scratch)) options (.folder scratch))))
      (catch IOException e
        (error/fail! "Cannot write the mended model into a temporary folder: " (Inputs/reason e) ".")))))

(defn- row
  "Repairs one `file` of several into its place under :out. One that is refused is a row, and the others go on."
  [^Path root options file]
  (let [place (.relativize root (absolute file))
        stem (destination/stem-for (str (.getFileName place)))
        label (scan-files/label file)]
    (try
      (-> (repair-one (input file) (assoc options :stem stem :out (str (.getParent (.resolve (absolute (:out options)) place)))))
          (select-keys [:verdict :summary :model :largest-move])
          (assoc :file label :page (str/replace (str (.resolveSibling place (str stem ".html"))) File/separator "/")))
      (catch clojure.lang.ExceptionInfo e
        (if (error/bad-input? e) {:file label :verdict :error :error (ex-message e)} (throw e))))))

(defn- repair-several [words {:keys [out ignore step!] :as options}]
  (let [reports (memoize destination/reports)
        written? (fn [^File file] (some #(get (:written %) (.getName file)) (reports (.getParentFile (.getAbsoluteFile file)))))
        found (remove #(ignore/file? ignore (scan-files/label %)) (distinct (paths/expand words written?)))
        _ (when (empty? found) (error/fail! ":ignore leaves out every file, so there is nothing to repair."))
        kept #(doall (destination/kept-reports out (destination/reports out) {} "repair"))
        _ (kept)
        root (paths/root words)
        files (mapv #(doto (row root options %) step!) found)
        report (array-map :version 1
                 :verdict (rows/worst-verdict (remove #{:error} (map :verdict files)))
                 :summary (words/files-summary files)
                 :files files)]
    (output/write-files! out (concat (kept)
                                     (map vector report/file-names
                                          [(data/edn-text report) (data/json-text report) (page/of-files report)])))
    report))

(defn run
  "As `repair`, but it never fails the gate. `step!` is given the row of each of several files."
  [scene given step!]
  (let [options (merge {:out "out" :stem "repair" :step! step!} (options-rule [] (or given {})))
        words (mapv (partial rule/file [:scene]) (if (and (sequential? scene) (seq scene)) scene [scene]))]
    (if (paths/several? words)
      (repair-several words options)
      (let [source (input (first words))]
        (rules/check-names! given (:names source))
        (repair-one source options)))))

(defn gate
  "Returns `report`. With :fail? among the `options`, it throws if a fight is left or a file was refused."
  [{:keys [verdict files] :as report} options]
  (cond
    (not (:fail? options)) report
    (= :z-fighting verdict) (throw (ex-info "The model still has z-fighting." {:type :fathom/gate-failed :report report}))
    (some :error files) (throw (ex-info "Not every file could be repaired." {:type :fathom/bad-input :report report}))
    :else report))

(defn repair
  "Mends the models that `scene` names, writes them and the report into the folder :out, and returns the report.
  The `options` are the command's."
  [scene options]
  (gate (run scene options (constantly nil)) options))
