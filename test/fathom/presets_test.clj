(ns fathom.presets-test
  (:require
   [clojure.test :refer [are deftest is]]
   [fathom.core :as fathom]
   [fathom.pipeline :as pipeline]
   [fathom.precision :as precision]
   [fathom.precision.summary :as summary]
   [fathom.presets :as presets]
   [fathom.test.expect :refer [near? room wall]]))

(deftest the-nearer-wall-wins-under-every-preset-and-override
  (doseq [preset (keys presets/by-name)
          projection [{} {:reversed? true} {:reversed? false} {:type :orthographic}]
          objects [[(wall :near 3) (wall :far 5)] [(wall :far 5) (wall :near 3)]]
          :let [frame (fathom/render (assoc room :preset preset :projection projection :objects objects)
                                     {:threads 1})]]
    (is (near? 3 (fathom/eye-depth-at frame 8 8) 1e-2) (pr-str preset projection))))

(deftest any-key-overrides-a-preset
  (are [scene path expected] (= expected (get-in (pipeline/settings scene) path))
    {:preset :godot} [:projection :far] 4000
    {:preset :godot :projection {:far 50}} [:projection :far] 50
    {:preset :godot :projection {:far 50}} [:projection :near] 0.05
    {:preset :three-js :projection {:reversed? true}} [:projection :clip-range] :zero-to-one
    {:preset :babylon :projection {:reversed? true}} [:projection :clip-range] :minus-one-to-one
    {:preset :bevy :projection {:reversed? false}} [:depth-func :compare] :lequal
    {:preset :bevy :depth-func {:compare :always}} [:depth-func :compare] :always
    {:preset :unity :cull :none} [:cull] :none
    {:preset :three-js :projection {:matrix [1 0 0 0, 0 1 0 0, 0 0 -1 -1, 0 0 -2 0]}} [:projection :near] nil))

(deftest a-framing-camera-keeps-a-small-model-beyond-the-presets-near-plane
  (let [frame (fathom/render {:preset :babylon :viewport {:width 33 :height 33}
                              :objects [{:mesh {:shape :sphere :size 0.2}}]})]
    (is (< 1 (fathom/eye-depth-at frame 16 16) 1.2))))

(deftest precision-takes-a-preset
  (is (near? (/ (Math/log 11) (Math/log 2001))
             (precision/window-depth {:preset :three-js :depth-buffer {:encoding :log}} 10)))
  (is (near? 0.01 (precision/window-depth {:preset :bevy} 10))))

(deftest precision-offers-only-the-buffers-that-an-engine-has
  (are [preset buffers] (= buffers (-> (summary/of {:preset preset :projection {:near 0.1 :far 2000}} [500] 0.05)
                                       (get-in [:gaps 0 :safe :buffers])))
    :opengl [:reversed-float :log :linear]
    :three-js [:reversed-float :log]
    :babylon [:log]
    :godot []))
