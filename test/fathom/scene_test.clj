(ns fathom.scene-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.core :as fathom]
   [fathom.pipeline :as pipeline]
   [fathom.test.expect :refer [color-at refusal room wall]]
   [fathom.test.triangles :as triangles]))

(defn- depth-convention [scene]
  (let [{:keys [projection depth-func depth-buffer]} (pipeline/settings scene)]
    [(:clip-range projection) (:compare depth-func) (:format depth-buffer) (double (:clear depth-buffer))]))

(deftest defaults
  (let [expected {:viewport {:x 0 :y 0 :width 1280 :height 720}
                  :projection {:type :perspective :fovy 60 :near 0.1 :far 100.0
                               :reversed? false :clip-range :minus-one-to-one :clamp? false}
                  :depth-range {:near 0.0 :far 1.0}
                  :depth-func {:compare :less :enabled? true :write? true}
                  :depth-buffer {:format :unorm24 :encoding :projective :clear 1.0}
                  :arithmetic {:precision :float32 :matrices :precomposed}
                  :cull :none
                  :shading {:type :lambert}}]
    (is (= expected (select-keys (pipeline/settings {}) (keys expected))))
    (is (= (pipeline/settings {}) (pipeline/settings {:viewport nil :projection {:near nil}})))))

(deftest defaults-follow-reversal-and-presets
  (are [scene expected] (= expected (depth-convention scene))
    {:projection {:reversed? true}} [:zero-to-one :greater :unorm24 0.0]
    {:projection {:reversed? true :clip-range :minus-one-to-one}
     :depth-func {:compare :gequal} :depth-buffer {:clear 0.5}} [:minus-one-to-one :gequal :unorm24 0.5]
    {:preset :opengl} [:minus-one-to-one :less :unorm24 1.0]
    {:preset :direct3d} [:zero-to-one :less :unorm24 1.0]
    {:preset :webgpu} [:zero-to-one :less :float32 1.0]
    {:preset "vulkan" :depth-buffer {:format :unorm16}
     :projection {:reversed? true}} [:zero-to-one :greater :unorm16 0.0]))

(def ^:private cube {:mesh {:shape :cube}})
(def ^:private corners [[0 0 0] [1 0 0] [0 1 0]])

(defn- with-object [changes]
  {:objects [(merge cube {:id :box} changes)]})

(def ^:private refused
  "Scenes as people get them wrong, each with what its message must say."
  [[42 "must be a map, or the path"]
   [{:veiwport {}} "[:veiwport] is not a key that fathom knows. Did you mean :viewport?"]
   [{"viewport" {}} "Did you mean :viewport?"]
   [{:version 2} "Upgrade fathom"]
   [{:version "1"} "[:version] is \"1\". It must be"]
   [{:viewport [640 480]} "[:viewport] is [640 480]. It must be a map"]
   [{:viewport {:width 0}} "[:viewport :width] is 0"]
   [{:viewport {:width 640.5}} "a whole number"]
   [{:viewport {:height 16385}} "16384"]
   [{:viewport {:x 16000 :width 1000}} "16384"]
   [{:viewport {:x -2000}} ":x plus :width"]
   [{:depth-func {:compare :lesser}} "[:depth-func :compare] is :lesser. Did you mean :less?"]
   [{:depth-func {:write false}} "Did you mean :write?"]
   [{:depth-func {:enabled? 0}} "true or false"]
   [{:depth-buffer {:format :unorm33}} "from 1 to 32"]
   [{:depth-buffer {:format 24}} ":unorm24"]
   [{:depth-buffer {:encoding :log} :projection {:far ##Inf}} "needs a finite far plane"]
   [{:depth-buffer {:encoding :log} :projection {:type :orthographic :near 0}} "near plane above 0"]
   [{:projection {:near 0 :far 100}} "such as 0.1"]
   [{:projection {:near -1}} "[:projection :near] is -1"]
   [{:projection {:near ##NaN}} "a finite number"]
   [{:projection {:near "0.1"}} "a finite number"]
   [{:projection {:near 100 :far 0.1}} ":reversed? true"]
   [{:projection {:far 0}} "[:projection :far] is 0"]
   [{:projection {:far -5}} "[:projection :far] is -5"]
   [{:projection {:fovy 180}} "between 0 and 180"]
   [{:projection {:left -1}} "needs a :type"]
   [{:projection {:cx 320 :cy 240}} "needs :fx"]
   [{:projection {:type :frustum :near 1}} "needs :left, :right, :bottom, :top"]
   [{:projection {:type :orthographic :far ##Inf}} "must be finite"]
   [{:projection {:type :orthographic :left 1 :right 1 :bottom 0 :top 1}} "must differ"]
   [{:projection {:type :matrix}} "needs :matrix"]
   [{:projection {:matrix (repeat 16 0)}} "not a projection"]
   [{:projection {:matrix [1 0 0 0, 0 1 0 0, 0 0 -1.2 -2.2, 0 0 -1 0] :near 1}} "holds its own planes"]
   [{:camera {:eye [1 2]}} "three numbers"]
   [{:camera {:eye (range 1000)}} "three numbers"]
   [{:camera {:eye [0 0 0]}} "must be apart"]
   [{:camera {:eye [0 5 0] :up [0 1 0]}} "must point across"]
   [{:camera {:up [0 0 0]}} "must be a direction"]
   [{:camera {:eye [0 0 1] :matrix (range 16)}} "or :matrix; or :pose"]
   [{:camera {:matrix [1 0 0 5, 0 1 0 0, 0 0 1 0, 0 0 0 1]}} "column order"]
   [{:camera {:name "Front"}} "needs a :file"]
   [{:objects cube} "a vector of objects"]
   [{:objects [nil]} "[:objects 0] is nil"]
   [{:objects [{:id :box}]} "[:objects :box] needs a :mesh"]
   [(with-object {:colour [1 0 0]}) "Did you mean :color?"]
   [(with-object {:position [1 0 0]}) "Did you mean :transform {:translate [x y z]}?"]
   [(with-object {:transform {:position [1 0 0]}}) "Did you mean :translate?"]
   [{:camera {:position [1 0 0]}} "Did you mean :eye?"]
   [(with-object {:color :ornage}) "Did you mean :orange?"]
   [(with-object {:color "#12345"}) "a string such as \"#ff8800\""]
   [(with-object {:opacity 50}) "from 0 to 1"]
   [{:arithmetic {:subpixel-bits 3}} "from 4 to 8"]
   [(assoc (with-object {:mesh {:shared :cub}}) :meshes {:cube {:shape :cube}}) "Did you mean \"cube\"?"]
   [(assoc (with-object {:mesh {:shared :a}}) :meshes {:a {:shared :a}}) "cannot be :shared itself"]
   [(with-object {:texture {:data "not an image!"}}) "base64"]
   [(with-object {:color [255 0 0]}) "[:objects :box :color 0] is 255"]
   [(with-object {:mesh "bunny.obj"}) "[:objects :box :mesh] is \"bunny.obj\""]
   [(with-object {:mesh {:file "no-such-file.obj"}}) "no-such-file.obj"]
   [(with-object {:mesh {:shape :cube :file "a.obj"}}) "exactly one of"]
   [(with-object {:mesh {:file "a.obj" :size 2}}) ":size goes with :shape"]
   [(with-object {:mesh {:positions corners}}) "needs :triangles or :lines"]
   [(with-object {:mesh {:positions corners :triangles [[1 2 3]]}}) "3 indices from 0 to 2"]
   [(with-object {:mesh {:positions corners :triangles [0 1 2]}}) "[:objects :box :mesh :triangles 0] is 0"]
   [(with-object {:mesh {:positions corners :triangles [[0 1 2]] :colors [[1 0 0]]}}) "each of the 3 positions"]
   [(with-object {:mesh {:positions corners :triangles [[0 1 2]]} :texture {:checker 2}}) "texture coordinates"]
   [(with-object {:texture {}}) "either :file or :checker"]
   [(with-object {:parts {"Lid" {}}}) "names no part"]
   [(with-object {:transform {:rotate 45}}) "three numbers"]
   [(with-object {:fog {:start 5 :end 5}}) "must differ"]
   [(with-object {:fragment '(fn [_] nil)}) "a Clojure function"]
   [{:passes [{:depth-buffer {:format :unorm16}} {:depth-buffer {:format :float32}}]} "share one buffer"]
   [{:passes [{:objects [{:mesh {:shape :cub}}]}]} "[:passes 0 :objects 0 :mesh :shape] is :cub"]])

(deftest a-bad-scene-gets-one-message-that-names-the-cause
  (doseq [[scene words] refused
          :let [message (refusal (fathom/render scene))]]
    (is (str/includes? message words) words)
    (is (not (str/includes? message "\n")))))

(deftest a-colour-has-a-name-or-hex-digits
  (are [color expected] (= expected (color-at (fathom/render (assoc room :background color)) 8 8))
    :orange [255 165 0]
    "SkyBlue" [135 206 235]
    :rebecca-purple [102 51 153]
    "#FF8800" [255 136 0]
    "#08f" [0 136 255]))

(deftest a-var-stands-for-its-scene
  (is (= 16 (:width (fathom/render #'room)))))

(deftest odd-spellings-draw-the-same
  (let [plain (assoc room :objects [(wall :wall 2)])
        draw #(triangles/codes-and-ids (fathom/render %))]
    (doseq [patch [{[:viewport] {:width 16.0 :height 16N}}
                   {[:projection] {:type "perspective" :fovy 90M :near 2/2 :far (float 100)}}
                   {[:camera :target] '(0 0 -1)}
                   {[:objects] (map identity [(wall "a wall" 2)])}
                   {[:objects :wall :mesh] {:positions (for [x [-20 20] y [-20 20]] (list x y 0))
                                            :triangles [[0 1 2] [1 2 3.0]]}}
                   {[:passes] []}
                   {[:version] 1.0}]]
      (is (nil? (triangles/first-difference (update (draw plain) :ids #(int-array (count %)))
                                            (update (draw (fathom/patch plain patch)) :ids #(int-array (count %)))))
          (pr-str patch)))))

(deftest extreme-scenes-draw-or-are-refused-but-never-fault
  (testing "with the camera and the planes left to fit"
    (doseq [object [{:transform {:scale 0}} {:transform {:scale 1e300}} {:transform {:scale 1e-300}}
                    {:transform {:translate [1e308 0 0]}} {:transform {:translate [1e17 0 0]}}
                    {:mesh {:positions [] :triangles []}}
                    {:mesh {:positions (repeat 3 [##NaN 0 0]) :triangles [[0 1 2]]}}
                    {:mesh {:positions corners :lines [[0 0] [0 1]]} :line-width 64}
                    {:polygon-offset {:factor 1e308 :units -1e308}}
                    {:depth-range {:near 1 :far 1} :depth-func {:compare :lequal}}]
            settings [{} {:projection {:type :orthographic}} {:projection {:near 1e-300 :far 1e300}}
                      {:projection {:fovy 1e-300}} {:camera {:eye [1e200 0 0]}} {:depth-buffer {:encoding :log}}]
            :let [scene (merge {:viewport {:width 5 :height 3}} settings (with-object object))
                  unframed? (#{{:scale 1e300} {:scale 1e-300} {:translate [1e308 0 0]}} (:transform object))]]
      (is (re-find (cond (:camera settings) #"too far from the :target" unframed? #"to be framed" :else #"^accepted$")
                   (refusal (let [frame (fathom/render scene)]
                              (run! #(fathom/image frame %) [:color :linear-depth :step-size])
                              (is (not (NaN? (fathom/eye-depth-at frame 2 1))) (pr-str scene)))))
          (pr-str scene)))))
