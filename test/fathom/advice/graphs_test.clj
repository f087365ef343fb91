(ns fathom.advice.graphs-test
  "Code on the scene graphs that people have, in real three.js and Babylon.js. A green poster lies on a red wall."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.core :as fathom]
   [fathom.dsl :as dsl]
   [fathom.lessons :as lessons]
   [fathom.test.browser :as browser]
   [fathom.test.support :refer [with-temp-dir]]))

(def ^:private folder "test/fathom/advice/graphs/")

(defn- scene [{:keys [file preset eye near]}]
  (assoc (fathom/load-scene (str folder file))
         :preset preset :viewport {:width 160 :height 120} :camera {:eye eye}
         :projection {:fovy 35 :near near :far 1000} :arithmetic {:interpolation :snapped :subpixel-bits 4}))

(def ^:private cases
  (concat (for [preset [:three-js :babylon], file ["plain.gltf" "skinned.gltf" "parent.gltf" "instanced.gltf"]]
            {:preset preset :file file :eye [2 1 8] :near 0.1 :wanted #{:move}})
          [{:preset :babylon :file "sign.obj" :eye [2 1 8] :near 0.1 :wanted #{:move :polygon-offset}}
           {:preset :babylon :file "parent.gltf" :eye [0 0 9] :near 0.001 :wanted #{:near-plane :log-depth}}]))

(defn- green
  "Returns how many pixels of `scene` show something other than the object that is drawn on the most."
  [scene]
  (reduce + (rest (sort > (vals (lessons/coverage (fathom/render scene)))))))

(deftest every-block-cures-its-fight
  (browser/with-browser
    (let [runs (for [{:keys [wanted] :as given} cases
                     :let [advice (filter :code-run? (:advice (fathom/check (scene given))))
                           _ (is (every? (set (map :fix advice)) wanted) (str given))]
                     {:keys [code fix patch]} advice]
                 (assoc (dissoc given :wanted) :fix fix :block code :green (green (fathom/patch (scene given) patch))))
          {:keys [block] :as plain} (first (filter #(= :move (:fix %)) runs))
          batched (assoc plain :batched true :block (str/replace-first block #"findMeshes\(.*\), new" "findMeshes({ name: 'poster', instance: 0 }), new"))
          runs (conj (vec runs) batched)]
      (doseq [[run {:keys [green red error]}] (map vector runs (browser/run "advice/graphs.js" runs folder))]
        (is (and green (< 0.97 (/ green (:green run)) 1.03) (< green red)) (str (dissoc run :block) " " green " " error))))))

(defn- advice [file preset]
  (:advice (fathom/check (assoc (fathom/load-scene (str folder file)) :preset preset :viewport {:width 160 :height 120}))))

(defn- code [file preset fix]
  (first (filter #(= fix (:fix %)) (advice file preset))))

(deftest what-code-cannot-do-is-given-in-words
  (doseq [[file preset fix] [["far.gltf" :babylon :recentre] ["plain.gltf" :unreal :move] ["skinned.gltf" :unity :move]]
          :let [{:keys [code code-run?]} (code file preset fix)]]
    (is (and (false? code-run?) (every? #(str/starts-with? % "//") (str/split-lines code))) file)))

(deftest names-are-those-that-the-engine-has
  (is (str/includes? (:code (code "godot-suffix.gltf" :godot :move)) "\"poster\""))
  (is (str/includes? (:code (code "newline-name.gltf" :three-js :move)) "\"a\\u000ab"))
  (with-temp-dir [dir]
    (let [file (str (io/file dir "fixed.edn"))]
      (dsl/save! (fathom/patch (str folder "half-emoji.gltf") (:patch (first (advice "half-emoji.gltf" nil)))) file)
      (is (= :clean (:verdict (fathom/check file {:advice? false})))))))
