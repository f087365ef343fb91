(ns fathom.live.session
  "Internal. The threads behind a window. They watch the state's atom, and swap their results into it.

  Each worker takes requests from a channel with a sliding buffer of one: the newest wins, and no queue builds up.
  They are threads of their own, and not core.async's pooled ones, so that none outlives the window."
  {:no-doc true}
  (:require
   [clojure.core.async :as async]
   [clojure.java.io :as io]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.error.exit :as exit]
   [fathom.io.output :as output]
   [fathom.live.demo :as demo]
   [fathom.live.overlaps :as overlaps]
   [fathom.live.renderer :as renderer]
   [fathom.live.source :as source]
   [fathom.live.state :as state]
   [fathom.report.words :as words]))

(set! *warn-on-reflection* true)

(def ^:private poll-millis 50)

(def ^:private rest-millis
  "How long the picture must stand still before it is checked."
  150)

(def ^:private verdict-millis
  "How often it is checked all the same, while it moves."
  1000)

(defn- message [throwable]
  (or (:message (exit/outcome throwable))
      (error/printable (str (.getSimpleName (class throwable)) (some->> (ex-message throwable) (str ": "))))))

(defn- attempt!
  "Calls `job`. Whatever it throws becomes the error of the worker `k`."
  [state k job]
  (try
    (job)
    (swap! state update :errors dissoc k)
    (catch Throwable throwable
      (when-not (some (comp ::superseded ex-data) (take-while some? (iterate ex-cause throwable)))
        (swap! state assoc-in [:errors k] (message throwable))))))

(defn- draw-job [state]
  (let [renderer (renderer/renderer)]
    (fn [request _superseded?]
      (try
        (let [drawn (renderer/draw! renderer request)]
          (swap! state #(state/settle-advice (assoc % :drawn drawn))))
        (finally
          (swap! state assoc :vars (renderer/vars renderer)))))))

(defn- judge-job
  "Gives the verdict first, and then the advice, which takes far longer and stops when the scene moves on."
  [state]
  (let [last-verdict (volatile! 0)]
    (fn [{:keys [scenes] :as request} superseded?]
      (Thread/sleep (long rest-millis))
      (when (or (not (superseded?)) (< verdict-millis (- (System/currentTimeMillis) @last-verdict)))
        (let [reports (mapv #(core/check % {:advice? false}) scenes)
              stop-if-superseded #(when (superseded?) (throw (ex-info "Superseded" {::superseded true})))
              progress (fn [activity]
                         (stop-if-superseded)
                         (swap! state assoc-in [:judged :activity] activity))
              advise (fn [scene report] (if (words/all-clean? report) report (core/check scene {:progress progress})))]
          (vreset! last-verdict (System/currentTimeMillis))
          (swap! state state/with-reports {:request request :reports reports})
          (stop-if-superseded)
          (swap! state state/with-reports {:request request :reports (mapv advise scenes reports) :advised? true}))))))

(defn- probe-job [state]
  (fn [{:keys [scene] [x y :as pixel] :pixel} _superseded?]
    (let [rows (core/explain scene x y)]
      (swap! state assoc :history {:pixel pixel :rows rows}))))

(defn- scan-job [state]
  (fn [{:keys [edits] :as request} _superseded?]
    (try
      (let [report (core/scan (state/edited (state/base-scene request edits) edits))]
        (swap! state overlaps/with-report request report))
      (catch Throwable throwable
        (swap! state dissoc :overlap-steps :notice)
        (throw throwable)))))

(defn- save-job [state folder]
  (fn [_snapshots _superseded?]
    (let [file-name (->> (iterate inc 1) (map #(str "fathom-" % ".png")) (remove #(.exists (io/file folder %))) first)
          picture (renderer/joined (map :picture (get-in @state [:drawn :sides])))
          [path] (output/write-files! folder {file-name picture})]
      (swap! state assoc :notice (str "Saved " path)))))

(defn- spawn! ^Thread [k f]
  (doto (Thread. ^Runnable f (str "fathom-live-" (name k)))
    (.setDaemon true)
    .start))

(defn- start-worker!
  "A worker that calls `job` whenever `ask`, a function of the state, gives a new request."
  [state k ask job]
  (let [requests (async/chan (async/sliding-buffer 1))
        newest (atom nil)]
    {:offer! (fn []
               ;; Watches may run out of order, so this reads the state anew, one thread at a time.
               (locking newest
                 (let [request (ask @state)]
                   (when (and request (not= request @newest))
                     (async/offer! requests request))
                   (swap! newest #(if (= % request) % request)))))
     :requests requests
     :thread (spawn! k #(loop []
                          (when-let [request (async/<!! requests)]
                            (when-not (:closed? @state)
                              (attempt! state k (partial job request
                                                         (fn [] (or (:closed? @state) (not= request @newest))))))
                            (recur))))}))

(defn- load-source!
  "The stamps of the files behind `values`, as they were before they were loaded into `state`."
  [state source [value other :as values]]
  (let [stamps #(source/stamps (mapcat source/files values [(:scene @state) (:scene (:beside @state))]))
        before (stamps)]
    (attempt! state :source
              #(let [scene (source/load-value value (:patch source))
                     beside (some-> other (source/load-value nil))]
                 (swap! state (fn [now]
                                (cond-> now
                                  (= (:id source) (:id (:source now)))
                                  (-> (state/with-scene scene (source/title (:value source)))
                                      (cond-> (and beside (:source (:beside now))) (assoc-in [:beside :scene] beside))))))))
    (merge (stamps) before)))

(defn- notice-redefinitions!
  "Draws again if a var that the pictures were made with has another value by now."
  [state]
  (when (some (fn [[v value]] (not (identical? value (source/value v)))) (:vars @state))
    (swap! state #(-> (dissoc % :vars) (update :revision inc)))))

(defn- follow!
  "Returns when the window closes. Polling serves for every kind of source, and leaves no watch on a user's var."
  [state]
  (loop [{:keys [id stamps] :as seen} nil]
    (let [{:keys [source beside closed?]} @state
          values (mapv source/value [(:value source) (:source beside)])]
      (when-not closed?
        (let [same? (and (= id (:id source)) (every? true? (map identical? values (:values seen)))
                         (= stamps (source/stamps (keys stamps))))
              seen (if same? seen {:id (:id source) :values values :stamps (load-source! state source values)})]
          (notice-redefinitions! state)
          (Thread/sleep (long poll-millis))
          (recur seen))))))

(defn- warm-up!
  "Has the JVM compile the vector kernel while the user takes in the first picture, and not once they drag it."
  [state]
  (let [scene (assoc demo/still-life :viewport {:width 320 :height 240})
        end (+ (System/currentTimeMillis) 2500)]
    (loop [frame (core/render scene {:kernel :vector :threads 1})]
      (when (and (< (System/currentTimeMillis) end) (not (:closed? @state)))
        (recur (core/render! frame scene))))))

(defn start!
  "A function that stops the threads which now serve the atom `state`. Pictures are saved into `folder`."
  [state folder]
  (let [workers [(start-worker! state :draw state/draw-request (draw-job state))
                 (start-worker! state :judge state/judge-request (judge-job state))
                 (start-worker! state :probe state/probe-request (probe-job state))
                 (start-worker! state :scan overlaps/scan-request (scan-job state))
                 (start-worker! state :save #(when (pos? (:snapshots %)) (:snapshots %)) (save-job state folder))]
        _ (add-watch state ::workers (fn [& _] (doseq [{:keys [offer!]} workers] (offer!))))
        threads (conj (map :thread workers) (spawn! :source #(follow! state)) (spawn! :warm-up #(warm-up! state)))]
    (fn stop! []
      (remove-watch state ::workers)
      (swap! state assoc :closed? true)
      (run! (comp async/close! :requests) workers)
      ;; A frame cannot be cut short. One that takes longer than this ends its thread when it is done.
      (run! #(.join ^Thread % 2000) threads))))
