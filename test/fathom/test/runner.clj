(ns fathom.test.runner
  "The test command. It counts tests, not assertions, and one that asserts nothing fails."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :as test]
   [fathom.error :as error]
   [fathom.test.support :as support]))

(def options
  [[:namespaces "The test namespaces to run, or their files. The default is every *_test.clj under test/."]
   [:quick "Skip the tests that need a browser, a child process or another program."]])

(defn- path->namespace [path]
  (-> (str path) (str/replace #"^(.*/)?test/(?=fathom/)|\.clj$" "") (str/replace "/" ".") (str/replace "_" "-") symbol))

(defn- test-namespaces []
  (->> (file-seq (io/file "test"))
       (filter #(str/ends-with? (str %) "_test.clj"))
       (map path->namespace)
       sort))

(defn- select [wanted]
  (let [all (test-namespaces)]
    (doseq [wanted (map path->namespace wanted)
            :when (not-any? #{wanted} all)]
      (error/fail! wanted " is not a test namespace. " (error/suggestion wanted all)))
    (or (seq (map path->namespace wanted)) all)))

(defn- verdict [events]
  (cond
    (or (events :fail) (events :error)) :failed
    (events :skip) :skipped
    (events :pass) :passed
    :else :failed))

(defn verdicts
  "One of :passed, :failed and :skipped for each test that `run-tests` runs, and for what happens between tests."
  [run-tests]
  (let [report test/report
        results (atom [])
        events (atom #{})
        settle! #(swap! results conj (verdict (first (reset-vals! events #{}))))
        settle-fixture! #(if (some @events [:fail :error :skip]) (settle!) (reset! events #{}))]
    (binding [test/report (fn [{:keys [type actual] :as event}]
                            (case (if (and (= :error type) (support/left-out? actual)) :left-out (do (report event) type))
                              :left-out (swap! events conj :skip)
                              :begin-test-var (settle-fixture!)
                              :end-test-var (do (when (empty? @events)
                                                  (test/with-test-out
                                                    (println "FAIL" (:var event) "asserts nothing")))
                                                (settle!))
                              (:pass :fail :error :skip) (swap! events conj type)
                              nil))]
      (try
        (run-tests)
        (catch Throwable throwable
          (test/do-report {:type :error :message "Outside any test" :expected nil :actual throwable}))))
    (settle-fixture!)
    @results))

(defn summary
  "The closing line for the `counts` of each verdict."
  [{:keys [passed failed skipped] :or {passed 0 failed 0}}]
  (str passed " passed, " failed " failed" (when skipped (str ", " skipped " skipped"))))

(defn- run-namespace [ns-name]
  (let [start (System/nanoTime)
        results (verdicts #(do (require ns-name) (test/test-all-vars (the-ns ns-name))))]
    (println (format "%-44s %5.1f s  (%s)" ns-name (/ (- (System/nanoTime) start) 1e9) (summary (frequencies results))))
    results))

(defn run
  "The number of tests with each verdict. Throws when one failed, or when none ran."
  [{:keys [namespaces quick]}]
  (let [counts (binding [support/*quick?* (boolean quick)]
                 (with-redefs [shell/sh (if quick support/outside! shell/sh)]
                   (frequencies (into [] (mapcat run-namespace) (select namespaces)))))]
    (when quick
      (println "SKIP every test that needs a browser, a child process or another program"))
    (println (summary counts))
    (when (or (empty? counts) (:failed counts))
      (throw (ex-info "" {:type :fathom/gate-failed :counts counts})))
    counts))
