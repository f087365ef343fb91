(ns fathom.live.session-test
  "The viewer's real threads, around an atom that stands where the window's would."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.core :as core]
   [fathom.live.session :as session]
   [fathom.live.state :as state]
   [fathom.live.support :refer [press sign size]]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (javax.imageio ImageIO)))

(defn- eventually
  "The first true value of `f` on the state. The limit only keeps a failing test from hanging."
  [state f]
  (some (fn [_] (or (f @state) (Thread/sleep 10))) (range 6000)))

(defn- with-session [source folder f]
  (let [state (atom (state/follow (state/initial {:size size}) source nil))
        stop! (session/start! state folder)]
    (try (f state) (finally (stop!)))))

(defn- shows-near? [state near]
  (eventually state #(and (= near (get-in (state/shown %) [:settings :projection :near])) (not (state/error %)))))

(defn- fails-with? [state pattern]
  (eventually state #(some->> (state/error %) (re-find pattern))))

(defn- with-near [near]
  (assoc-in sign [:projection :near] near))

(def followed sign)

(deftest a-var-is-followed-through-bad-scenes
  (with-session #'followed nil
    (fn [state]
      (is (shows-near? state 0.25))
      (is (eventually state #(= :z-fighting (:verdict (state/report %)))))
      (doseq [[bad pattern] [[(with-near 0) #"\[:projection :near\] is 0"]
                             [42 #"The scene is 42"]
                             [(fn [_] (/ 1 0)) #"ArithmeticException: Divide by zero"]
                             [(fn deep [t] (inc (deep t))) #"StackOverflowError"]]]
        (alter-var-root #'followed (constantly bad))
        (is (fails-with? state pattern))
        (is (= sign (:scene (state/shown @state)))))
      (alter-var-root #'followed (constantly (with-near 50)))
      (is (shows-near? state 50))
      (is (eventually state #(= :clean (:verdict (state/report %)))))
      (alter-var-root #'followed (constantly sign)))))

(deftest a-file-and-its-meshes-are-followed-as-they-are-saved
  (with-temp-dir [dir]
    (let [file (io/file dir "scene.edn")
          model (doto (io/file dir "m.obj") (spit "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"))]
      (spit file "{:projection")
      (with-session (str file) dir
        (fn [state]
          (is (fails-with? state #"scene.edn"))
          (spit file (pr-str (assoc (with-near 3) :objects [{:mesh {:file "m.obj"}}])))
          (is (shows-near? state 3))
          (spit model "v 1 1 0\nf 2 4 3\n" :append true)
          (is (eventually state #(= 2 (:triangles (state/shown %))))))))))

(deftest the-newest-request-wins
  (let [times (atom [])
        [entered gate] [(promise) (promise)]]
    (with-session (fn [seconds] (swap! times conj seconds) (deliver entered true) @gate sign) nil
      (fn [state]
        (is (deref entered 60000 false))
        (dotimes [i 100] (swap! state assoc :time (inc i)))
        (deliver gate true)
        (is (eventually state #(= 100 (get-in % [:drawn :request :time]))))
        (is (= [0.0 100] @times))))))

(deftest advice-history-and-pictures-come-from-the-workers
  (with-temp-dir [dir]
    (spit (io/file dir "fathom-1.png") "mine")
    (with-session (atom sign) dir
      (fn [state]
        (is (shows-near? state 0.25))
        (swap! state #(press (assoc % :probe [40 30]) "\n"))
        (is (eventually state #(and (state/judged-now? %) (= :clean (:verdict (state/report %))))))
        (is (eventually state #(= 2 (count (get-in % [:history :rows])))))
        (swap! state press "v")
        (is (eventually state #(next (get-in % [:drawn :sides]))))
        (swap! state press "p")
        (is (eventually state :notice))
        (testing "both sides are saved, and over no other file"
          (is (= 160 (.getWidth (ImageIO/read (io/file dir "fathom-2.png")))))
          (is (= "mine" (slurp (io/file dir "fathom-1.png")))))))))

(deftest a-frame-is-shown-and-its-overlaps-are-visited
  (with-session (core/render sign) nil
    (fn [state]
      (is (shows-near? state 0.25))
      (swap! state press "o")
      (is (eventually state #(some->> (:notice %) (re-find #"^Overlap 1 of 1, sign and wall are 0.5 apart"))))
      (is (:camera @state)))))

(deftest no-thread-outlives-the-session
  (let [ours (fn [] (filter #(re-find #"^(fathom-live|async)" (Thread/.getName %)) (keys (Thread/getAllStackTraces))))
        before (set (ours))
        started (with-session sign nil (fn [state] (shows-near? state 0.25) (vec (remove before (ours)))))]
    (is (= 6 (count (remove #(= "fathom-live-warm-up" (Thread/.getName %)) started))) "beside the one that soon ends")
    (is (every? #(str/starts-with? (Thread/.getName %) "fathom-live") started))
    (is (not-any? #(Thread/.isAlive (doto % (Thread/.join 60000))) started))))
