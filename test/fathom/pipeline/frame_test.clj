(ns fathom.pipeline.frame-test
  (:require
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is]]
   [fathom.core :as fathom]
   [fathom.test.agreement :as agreement]
   [fathom.test.expect :refer [color-at ground near? refusal room wall]]
   [fathom.test.support :refer [clojure-command]]
   [fathom.test.triangles :as triangles]))

(defn- contents [frame]
  [(update-vals (agreement/read-back frame) #(if (number? %) % (vec %)))
   (fathom/eye-depth-at frame 5 5)
   (fathom/id-at frame 5 5)])

(def ^:private scenes
  (let [random (triangles/random 3)
        heap (assoc room :viewport {:width 131 :height 70} :shading {:type :lambert}
                    :objects [{:mesh (triangles/mesh (triangles/scatter random 40 0.3))} ground])]
    (into [room (assoc room :objects [(wall :wall 3)])]
          (map #(fathom/patch heap %))
          [{} {[:camera :target] [0 1 -1]} {[:objects] []} {[:shading :type] :none} {[:depth-buffer :format] :unorm16}
           {[:projection :reversed?] true} {[:background] [1 0 0]} {[:fragment] (fn [{:keys [z]}] {:color [z 0 0]})}
           {[:objects :ground :wireframe?] true} {[:viewport] {:x 31 :width 100 :height 70}} {[:order] :painter}])))

(deftest a-redrawn-frame-keeps-nothing-of-the-last
  (let [expected (mapv (comp contents fathom/render) scenes)
        frame (fathom/render room)
        random (triangles/random 0)]
    (dotimes [_ 60]
      (let [index (triangles/pick random (range (count scenes)))]
        (is (identical? frame (fathom/render! frame (scenes index))))
        (is (true? (= (expected index) (contents frame))) (str "scene " index))))))

(deftest a-frame-has-keys
  (let [frame (fathom/render room)]
    (is (= #{:width :height :format :triangles :kernel :threads} (set (keys frame))))
    (is (= {:width 16 :format :unorm24} (select-keys frame [:width :format :warnings])))
    (is (str/starts-with? (pr-str frame) "#fathom/frame {"))))

(deftest objects-that-stay-are-reused-and-those-that-change-are-not
  (let [cube (fn [x] {:mesh {:shape :cube :size 0.6} :transform {:translate [x 0 -3]}})
        [a b c] (map cube [-1 0 1])
        frame (fathom/render (assoc room :objects [a b c]))]
    (doseq [changes [{:objects [a (cube 0.4) c]}
                     {:objects [a (assoc b :id 0) c]}
                     {:objects [a c]}
                     {:objects [a c] :cull :front}
                     {:objects [a c] :passes [{:objects [b]}]}
                     {:objects [a b c] :passes [{:objects [b]}]}]
            :let [scene (merge room changes)]]
      (is (true? (= (contents (fathom/render scene)) (contents (fathom/render! frame scene)))) (pr-str changes)))))

(deftest frames-can-be-drawn-at-the-same-time
  (is (true? (= (map (comp contents fathom/render) scenes)
                (map deref (mapv #(future (contents (fathom/render % {:threads 3}))) scenes))))))

(deftest a-failed-redraw-leaves-a-frame-that-can-be-read
  (let [frame (fathom/render (assoc room :objects [(wall :old 3)]))
        before (contents frame)]
    (is (not= "accepted" (refusal (fathom/render! frame {:cull :sideways}))))
    (is (= before (contents frame)))
    (is (not= "accepted"
              (refusal (fathom/render! frame (assoc room :objects [(wall :new 2)] :fragment (constantly 7))))))
    (is (contains? #{:new nil} (fathom/id-at frame 5 5)))))

(deftest the-origin-is-bottom-left-and-pictures-stand-upright
  (let [frame (fathom/render (assoc room :objects [(assoc ground :color [1 0 0])] :background [0 0 1]))]
    (is (= [:ground nil] (map #(fathom/id-at frame 0 %) [0 15])))
    (is (= [1.0 0.0] [(fathom/depth-at frame 0 15) (fathom/eye-depth-at frame 0 15)]))
    (is (= [[255 0 0] [0 0 255]] (map #(color-at frame 0 %) [0 15])))
    (is (near? [(* 255 100/99 (- 1 (/ 3.2))) 255] (map #(first (color-at frame :depth 0 %)) [5 15]) 0.51))
    ;; Distances in view run from 16/15 to 16, and the farthest is 88% white.
    (is (near? [0 (* 255 0.88 (/ (- 3.2 16/15) (- 16 16/15))) (* 255 0.88) 255]
               (map #(first (color-at frame :linear-depth 0 %)) [0 5 7 15])
               0.51))))

(deftest the-step-size-view-goes-from-blue-to-red
  (let [hue #(let [[red _ blue] (-> (assoc room :objects [(wall :wall %1)] :depth-buffer {:format %2})
                                    fathom/render
                                    (color-at :step-size 8 8))]
               (if (< (* 2 red) blue) :blue (when (< (* 2 blue) red) :red)))]
    (is (= [:blue :red] [(hue 1.2 :unorm24) (hue 20 :unorm10)]))))

(deftest a-frame-prints-as-a-line
  (is (= "#fathom/frame {:width 16, :height 16, :format :unorm24, :triangles 2, :kernel \"scalar\", :threads 1}"
         (pr-str (fathom/render (assoc room :objects [ground]) {:kernel :scalar :threads 1})))))

(deftest bad-arguments-are-refused
  (let [frame (fathom/render room)]
    (are [call words] (str/includes? (refusal call) words)
      (fathom/depth-at frame 16 0) "x is from 0 to 15"
      (fathom/eye-depth-at frame 0 -1) "outside the frame"
      (fathom/depth-at room 0 0) "is not a frame"
      (fathom/render! room frame) "is not a frame"
      (fathom/image frame :colour) "Did you mean :color?"
      (fathom/render room {:threads 0}) "from 1 to 1024")))

(deftest loading-the-api-loads-no-vector-class-chart-library-or-window
  (let [{:keys [exit out]} (apply shell/sh (clojure-command ["--add-modules=jdk.incubator.vector" "-verbose:class"]
                                                            "-e" "(require 'fathom.core)"))]
    (is (zero? exit))
    (is (true? (str/includes? out "fathom.frame.Frame ")))
    (is (nil? (re-find #"\] (?:jdk\.incubator|fathom\.raster\.kernel\.simd|org\.knowm|quil|processing|java\.awt\.Window)\S*"
                       out)))))

(deftest whole-arrays-have-the-bits-of-single-pixels
  (doseq [depth-format [:unorm16 :unorm24 :float32]
          settings [{} {:projection {:reversed? true :far ##Inf}} {:depth-range {:near 0.75 :far 0.25}} {:projection {:type :orthographic}}]
          :let [frame (fathom/render (assoc settings
                                            :viewport {:width 203 :height 131} :depth-buffer {:format depth-format}
                                            :objects [{:mesh {:shape :sphere}}]))
                each #(for [y (range 130 -1 -1), x (range 203)] (% frame x y))]]
    (is (true? (= (each fathom/eye-depth-at) (seq (fathom/eye-depths frame)))) (pr-str depth-format settings))
    (is (true? (= (each fathom/depth-at) (seq (fathom/window-depths frame)))) (pr-str depth-format settings))))
