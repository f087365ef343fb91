(ns fathom.pipeline.camera-test
  (:require
   [clojure.test :refer [are deftest is]]
   [fathom.core :as fathom]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.transform :as transform]
   [fathom.test.expect :refer [near?]]
   [fathom.test.triangles :as triangles])
  (:import
   (org.joml Matrix4d)))

(defn- moved [^Matrix4d matrix point]
  (transform/xyz (.transformPosition matrix (transform/vector3 point))))

(defn- view [scene]
  (camera/->view (:camera (pipeline/settings scene))))

(deftest every-form-of-camera-gives-the-same-view
  ;; From x = 5 toward the origin with y up, the world's -z is to the right.
  (doseq [camera [{:eye [5 0 0]}
                  {:eye [5 0 0] :target [-9 0 0] :up [3 2 0]}
                  {:matrix [[0 0 -1 0] [0 1 0 0] [1 0 0 -5] [0 0 0 1]]}
                  {:matrix [0 0 1 0, 0 1 0 0, -1 0 0 0, 0 0 -5 1]}
                  {:pose [[0 0 1 5] [0 1 0 0] [-1 0 0 0] [0 0 0 1]]}
                  {:pose [[0 0 -1 5] [0 -1 0 0] [-1 0 0 0] [0 0 0 1]] :convention :opencv}]]
    (is (near? [-3 2 -4] (moved (view {:camera camera}) [1 2 3])) (pr-str camera))))

(deftest up-has-a-default-for-every-direction
  (is (near? [0 1 -5] (moved (view {:up :z :camera {:eye [5 0 0]}}) [0 0 1])))
  (is (near? [0 1 -5] (moved (view {:camera {:eye [0 5 0]}}) [0 0 -1]))))

(deftest transforms-act-in-the-documented-order
  (are [spec expected] (near? expected (moved (transform/matrix spec) [1 2 3]) 1e-12)
    nil [1 2 3]
    {:rotate [90 0 0]} [1 -3 2]
    {:rotate [0 90 0]} [3 2 -1]
    {:rotate [0 0 -270]} [-2 1 3]
    {:rotate [90 90 0]} [2 -3 -1]
    {:rotate [0 0 60]} [(- 0.5 (Math/sqrt 3)) (+ 1 (/ (Math/sqrt 3) 2)) 3]
    {:translate [10 0 0] :rotate [0 0 90] :scale [2 1 1]} [8 2 3]
    {:scale 2 :matrix [[1 0 0 1] [0 1 0 0] [0 0 1 0] [0 0 0 1]]} [4 4 6]
    [{:translate [1 0 0]} {:scale 3}] [6 6 9]))

(deftest an-absent-camera-and-planes-show-everything
  (doseq [placement [{} {:scale 1e-4} {:scale [900 3 40] :translate [5000 -70 0]} {:scale [1 50 1]}]
          settings [{} {:up :z} {:projection {:fovy 20}} {:projection {:fovy 140}} {:projection {:type :orthographic}}
                    {:projection {:fx 50}} {:projection {:fx 50 :cx 15 :cy 40}} {:viewport {:width 31 :height 64}}]
          :let [scene (merge {:viewport {:width 64 :height 48} :objects [{:mesh {:shape :cube} :transform placement}]}
                             settings)
                {:keys [projection] {{:keys [near far]} :projection} :settings} (pipeline/depth-model scene)
                to-clip (.mul (Matrix4d. (.matrix projection)) (view scene))
                corners (for [x [-0.5 0.5] y [-0.5 0.5] z [-0.5 0.5]]
                          (->> [x y z] (moved (transform/matrix placement)) transform/vector3
                               (.transformProject to-clip) transform/xyz))]]
    (is (every? #(< -1 % 1) (apply concat corners)) (pr-str placement settings))
    (is (or (not (.isPerspective projection)) (< (/ far near) 20)) (pr-str placement settings))))

(deftest fitted-planes-clip-no-floor-that-passes-under-the-eye
  (let [scene {:viewport {:width 32 :height 32}
               :camera {:eye [0 2 0] :target [0 0 -3]}
               :objects [{:mesh {:shape :plane :size 100}}]}
        shown #(triangles/covered (fathom/render (assoc scene :projection %)))]
    (is (= (shown {:near 0.01 :far 1000}) (shown {}) (shown {:near 0.5}) (shown {:far 500})))
    (is (< 1 (get-in (pipeline/settings scene) [:projection :near]) 2))))
