(ns fathom.sweep-test
  (:require
   [clojure.core.async :as async]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.pipeline.frame :as frame]
   [fathom.sweep :as sweep]
   [fathom.sweep.support :refer [centre quad-obj refusal wall write!]]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (java.util.concurrent CountDownLatch TimeUnit)))

(defn- distances [steps]
  {:vary {[:camera :eye 2] {:from 2 :to 50 :steps steps}} :check? false})

(deftest the-last-axis-changes-fastest
  (is (= [[0 1 :unorm16] [1 1 :float32] [2 2 :unorm16] [3 2 :float32]]
         (map (juxt :case :projection.near :depth-buffer.format)
              (sweep/rows wall {:vary {[:projection :near] [1 2] [:depth-buffer :format] [:unorm16 :float32]}})))))

(deftest counts-are-measured-by-default
  ;; At 16 bits with n 0.25 and f 2000, a step at 200 is 2.41, and the sign is 0.5 before the wall.
  (let [scene {:viewport {:width 64 :height 48}
               :camera {:eye [0 0 200] :target [0 0 0]}
               :projection {:fovy 20 :near 0.25 :far 2000}
               :objects [{:id :wall :mesh {:shape :quad :size 300} :transform {:rotate [0 20 0]}}
                         {:id :sign :mesh {:shape :quad :size 300} :transform {:rotate [0 20 0] :translate [0 0 0.5]}}]}
        [coarse fine] (sweep/rows scene {:vary {[:depth-buffer :format] [:unorm16 :unorm24]}})]
    (is (= [:z-fighting :clean] (map :verdict [coarse fine])))
    (is (= [(* 64 48) (* 64 48)] (map :covered [coarse fine])))
    (is (< (* 0.5 64 48) (:wrong coarse)))
    (is (= [0 0] ((juxt :wrong :tied) fine)))))

(deftest more-is-measured-on-request
  (let [[row] (sweep/rows wall {:vary {[:depth-buffer :format] [:unorm24]}
                                :measure [:time {:resolution [50]} `centre]})]
    (is (< (abs (- (:resolution.50 row) 0.00014752)) 1e-8) "Walker's figure for 24 bits, n 1, f 100")
    (is (pos? (:render-ms row)))
    (is (= 10.0 (:centre row))))
  (testing "the depth error of a flat wall is that of its one code"
    (let [[row] (sweep/rows wall {:vary {[:depth-buffer :format] [:unorm8]} :measure :depth-error})
          stored (/ (Math/round (* 255 (/ 100.0 99) (- 1 0.1))) 255.0)
          expected (abs (- (/ 100 (- 100 (* stored 99))) 10))]
      (is (< (abs (- expected (:depth-error.max row))) 1e-5))
      (is (< (abs (- expected (:depth-error.rms row))) 1e-5)))))

(deftest a-case-that-fails-is-a-row
  (let [picky (fn [_ scene]
                (case (get-in scene [:projection :near]) 2 (throw (IllegalStateException. "two")) 3 {:wrong 1} 7))
        rows (sweep/rows wall {:vary {[:projection :near] [1 0 2 "x" 3 4]} :measure picky :check? false})]
    (is (= [7 nil nil nil nil 7] (map :value rows)))
    (is (= [1 0 2 "x" 3 4] (map :projection.near rows)))
    (doseq [[row start] (map vector (rest rows) ["[:projection :near] is 0" "IllegalStateException: two"
                                                 "[:projection :near] is \"x\"" "A function in :measure returned"])]
      (is (str/starts-with? (:error row) start)))))

(deftest mesh-files-vary-and-each-is-read-once
  (with-temp-dir [dir]
    (write! dir "models/a.obj" (quad-obj 1))
    (write! dir "models/b.obj" (quad-obj 4))
    (write! dir "models/c.obj" "f 1 2 3\n")
    (let [meshes (atom #{})
          note-mesh (fn [frame _] (swap! meshes conj (get-in (frame/plan frame) [:objects :surfaces 0 :part :mesh])) {})
          file (write! dir "experiment.edn" {:scene (assoc-in wall [:objects 0 :mesh] {:file "unused.obj"})
                                             :vary {[:projection :near] [1 2 3]
                                                    [:objects :wall :mesh :file] {:files "models/*.obj"}}})
          rows (sweep/rows file {:measure [`centre note-mesh] :check? false :threads 3})]
      (is (= ["models/a.obj" "models/b.obj" "models/c.obj"] (take 3 (map :objects.wall.mesh.file rows))))
      (is (= [9.0 6.0 nil 9.0 6.0 nil 9.0 6.0 nil] (map :centre rows)))
      (is (str/includes? (:error (peek rows)) "c.obj"))
      (is (= 2 (count (set (map System/identityHashCode @meshes))))))))

(deftest a-file-never-names-code
  (with-temp-dir [dir]
    (doseq [file [(write! dir "a.edn" {:scene wall :vary {:cull [:none]} :measure ['clojure.core/println]})
                  (write! dir "b.json" "{\"scene\": {}, \"vary\": {\"cull\": [\"none\"]},
                                         \"measure\": \"clojure.core/println\"}")]]
      (is (re-find #"A file cannot name a function" (refusal sweep/rows file))))))

(deftest json-gives-the-same-rows-as-edn
  (with-temp-dir [dir]
    (write! dir "scene.edn" wall)
    (is (= (sweep/rows wall {:vary {[:camera :eye 2] [3 4]} :measure {:resolution 5}})
           (sweep/rows (write! dir "a.json" "{\"scene\": \"scene.edn\", \"vary\": {\"camera.eye.2\": [3, 4]},
                                              \"measure\": [{\"resolution\": [5]}]}"))))))

(deftest mistakes-are-refused-before-any-case-runs
  (doseq [[options message] {{} #"needs :vary"
                             {:vary {[:projection :neer] [1 2]}} #"Did you mean :near"
                             {:vary {[:objects :wal :color] [[1 0 0]]}} #"Did you mean :wall"
                             {:vary {:cull [:none]} :measure [:tiem]} #"Did you mean :time"
                             {:vary {:cull [:none]} :measure 'no.such/f} #"not on the classpath"
                             {:vary {:cull [:none]} :measure 'clojure.core/nope} #"no function of that name"
                             {:vary {:cull [:none]} :shard [2 2]} #"count from 0"
                             {:vary {:cull [:none]} :patch {[:cull] :back}} #"both overridden and varied"
                             {:vary {:cull [:none]} :patch {[:objects :wall :mesh] {:file "absent.obj"}}} #"absent.obj"
                             {:vary {:error {:patches {"a" {}}}}} #"name of another column"
                             {:vary {:cull [:none]} :version 2} #"Upgrade fathom"}]
    (is (re-find message (str (refusal sweep/rows wall options))) (pr-str options))))

(deftest an-axis-may-depend-on-another
  (let [scene (dissoc wall :camera)]
    (is (= [3.0 4.0] (map :centre (sweep/rows scene {:vary {[:camera] [{:eye [0 0 1]}] [:camera :eye 2] [3 4]}
                                                     :measure `centre :check? false}))))))

(deftest rows-come-in-order-while-later-cases-overtake-a-slow-one
  (let [others (CountDownLatch. 10)
        wait-for-others (fn [_ scene]
                          (if (= 2 (get-in scene [:camera :eye 2]))
                            (.await others 60 TimeUnit/SECONDS)
                            (do (.countDown others) true)))
        rows (sweep/rows wall (assoc (distances 49) :measure wait-for-others :threads 2))]
    (is (= (range 49) (map :case rows)))
    (is (every? :value rows))))

(deftest the-channel-gives-the-same-rows
  (is (= (sweep/rows wall (assoc (distances 40) :measure `centre :threads 1))
         (async/<!! (async/into [] (sweep/channel wall (assoc (distances 40) :measure `centre :threads 3)))))))

(deftest a-closed-channel-stops-the-sweep-and-frees-its-folder
  (with-temp-dir [dir]
    (let [calls (atom 0)
          options (assoc (distances 400) :measure (fn [_ _] (swap! calls inc) {}) :threads 2 :out dir)
          arrivals (sweep/channel wall options)
          first-only #(let [again (sweep/channel wall options)] [(async/<!! again) (async/close! again)])]
      (is (= [0 1 2] (repeatedly 3 #(:case (async/<!! arrivals)))))
      (is (re-find #"Another run is writing" (ex-message (first (first-only)))))
      (async/close! arrivals)
      (is (= 0 (some #(or (:case (first %)) (Thread/sleep 50)) (repeatedly 1000 first-only))))
      (is (< @calls 100) "Back-pressure holds the workers near the reader"))))

(deftest an-interrupt-cancels-rows
  (let [caller (Thread/currentThread)
        calls (atom 0)
        interrupt-once (fn [_ _] (when (= 3 (swap! calls inc)) (.interrupt caller)) {})]
    (is (thrown? InterruptedException (sweep/rows wall (assoc (distances 100000) :measure interrupt-once
                                                         :threads 2))))
    (is (< @calls 100) "Only the cases that were already handed out")))
