(ns fathom.command.depth-camera-test
  "Lenses, normals, masks and points, against OpenCV's figures and rays that numpy casts."
  (:require
   [clojure.data.json :as json]
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.command.linearize :as linearize]
   [fathom.command.python :as python]
   [fathom.command.render :as render]
   [fathom.command.sweep :as sweep]
   [fathom.core :as fathom]
   [fathom.test.expect :refer [near? refusal]]
   [fathom.test.support :refer [with-temp-dir]]
   [fathom.test.triangles :as triangles])
  (:import
   (java.nio.file Files)))

(def freiburg {:type :pinhole :fx 517.3 :fy 516.5 :cx 318.6 :cy 255.3 :distortion [0.2624 -0.9531 -0.0054 0.0026 1.1633]})
(def unmoved [[1 0 0 0] [0 1 0 0] [0 0 1 0]])

(deftest points-land-where-opencv-puts-them
  (let [frame (fathom/render {:preset :depth-camera :viewport {:width 640 :height 480} :projection freiburg
                              :camera {:pose unmoved :convention :opencv}})]
    ;; From cv2.projectPoints of OpenCV 4.13.
    (doseq [[point [u v]] {[0.1 0.2 2] [344.5416470528018 307.0346207875879]
                           [-1.1 0.8 2] [27.482326679114294 465.8562620451954]
                           [1.5 -1.2 3] [586.715475037445 40.43627079062003]}]
      (is (near? [(+ u 0.5) (- 479.5 v)] (take 2 (fathom/project frame point)) 1e-7))
      (is (near? point (fathom/unproject frame (fathom/project frame point)) 1e-6)))))

(def rays "
camera = json.load(open('camera.json'))
(fx, _, cx), (_, fy, cy), _ = camera['intrinsics']
k1, k2, p1, p2, k3 = camera['distortion']
v, u = np.mgrid[:camera['height'], :camera['width']]
xd, yd = (u - cx) / fx, (v - cy) / fy
x, y = xd, yd
for _ in range(200):
    r = x * x + y * y
    radial = 1 + r * (k1 + r * (k2 + r * k3))
    x, y = (x + (xd - 2 * p1 * x * y - p2 * (r + 2 * x * x)) / radial) / 2, (y + (yd - p1 * (r + 2 * y * y) - 2 * p2 * x * y) / radial) / 2
ray = np.dstack([x, -y, -np.ones_like(x)])
depth, which, normal = np.full(x.shape, np.inf), np.zeros(x.shape, int), np.zeros(ray.shape)
for index, (a, b, c) in enumerate(np.array(json.load(open('triangles.json'))), 1):
    n = np.cross(b - a, c - a)
    sides = np.array([ray @ np.cross(p, q) for p, q in [(a, b), (b, c), (c, a)]])
    t = a @ n / (ray @ n)
    hit = ((sides > 0).all(0) | (sides < 0).all(0)) & (t > 0) & (t < depth)
    depth[hit], which[hit], normal[hit] = t[hit], index, -np.sign(a @ n) * n / np.linalg.norm(n)
depth[which == 0] = 0
names = np.array([int(name or 0) for name in json.load(open('instances.json'))['instances']])
points = ply('points.ply')
result = {'covered': (which > 0).mean(),
          'depth': (abs(np.load('eye-depth.npy') - depth) > 1e-3).mean(),
          'distance': (abs(np.load('ray-distance.npy') - depth * np.linalg.norm(ray, axis=2)) > 1e-3).mean(),
          'mask': (names[np.array(Image.open('instances.png'))] != which).mean(),
          'normal': (abs(np.load('normals.npy') - normal).max(2) > 1e-4).mean(),
          'point': (abs(points['x'] - (np.load('eye-depth.npy') * x)[np.load('eye-depth.npy') > 0]) > 1e-6).mean()}")

(deftest each-pixel-has-what-its-own-ray-meets
  (when (python/available?)
    (doseq [[seed distortion patch] [[1 (:distortion freiburg) {}]
                                     [2 [-0.25 0.05] {[:projection :reversed?] false [:depth-buffer :format] :unorm32}]
                                     [3 [0.1] {[:projection :reversed?] false [:depth-buffer :encoding] :log}]]]
      (with-temp-dir [dir]
        (let [soup (triangles/scatter (triangles/random seed) 150 0.2)]
          (spit (io/file dir "triangles.json") (json/write-str soup))
          (python/quietly render/run
                          {:scene {:preset :depth-camera :viewport {:width 320 :height 240} :camera triangles/from-origin
                                   :projection {:type :pinhole :fx 259 :fy 258 :cx 159.3 :cy 127.6 :distortion distortion}
                                   :shading {:type :none}
                                   :objects (vec (map-indexed #(hash-map :id (str (inc %1)) :mesh (triangles/mesh [%2])) soup))}
                           :patch patch :out (str dir) :export [:normals :instances :camera :ply] :distance :ray})
          (let [{:keys [covered] :as wrong} (python/run dir rays)]
            (is (< 0.5 covered))
            (is (every? #(<= % 5e-4) (vals (dissoc wrong :covered))) (pr-str wrong))))))))

(deftest a-data-set-without-colours-has-the-files-of-a-shaded-frame
  (doseq [[settings second-objects]
          [[{} {}]
           [{:projection {:type :pinhole :fx 120 :distortion [0.1]}} {}]
           [{:depth-buffer {:samples 4}} {}]
           [{:stencil {:pass :increment}} {:stencil {:compare :equal :ref 0 :pass :invert}}]
           [{:preset :opengl} {:opacity 0.5}]
           [{} {:opacity 0.4 :alpha-cutoff 0.5}]
           [{} {:fragment {:fn (fn [{:keys [x] [red] :color}] {:discard? (< red (/ x 100))}) :discards? true}}]
           [{} {:fragment {:fn (fn [{:keys [z]}] {:depth (* z 0.5)}) :writes-depth? true}}]]]
    (with-temp-dir [dir]
      (let [scene (merge {:preset :depth-camera :viewport {:width 150 :height 70} :camera triangles/from-origin
                          :projection {:type :pinhole :fx 120}
                          :objects (map #(assoc %1 :mesh {:positions (mapv vec %2) :triangles [[0 1 2]]})
                                        (cycle [{} second-objects]) (triangles/scatter (triangles/random 4) 40 0.3))}
                         settings)
            kinds [:png16 :instances :ids :normals :stencil]]
        (python/quietly render/run {:scene scene :out (str dir) :export kinds})
        (python/quietly sweep/run {:scene (constantly scene) :out (str dir "/set") :keep (conj kinds :depth) :threads 1 :check? false
                                   :vary {[:objects 0 :transform :translate] [[0 0 1] [0 0 0]]}})
        (doseq [file ["eye-depth-16.png" "instances.png" "instances.json" "ids.png" "ids.json" "normals.npy" "stencil.npy" "depth.png"]]
          (is (= -1 (Files/mismatch (.toPath (io/file dir file)) (.toPath (io/file dir "set/cases/000001" file))))
              (pr-str file settings second-objects)))))))

(deftest a-camera-is-not-misread
  (let [scene {:viewport {:width 64 :height 48} :projection {:type :pinhole :fx 50 :near 0.1 :far 100}
               :objects [{:mesh {:shape :quad} :transform {:translate [0 0 2]}} {:mesh {:shape :quad} :transform {:translate [0 0 -3]}}]}
        through #(fathom/render (assoc scene :camera (assoc % :convention :opencv)))]
    (is (near? 2 (fathom/eye-depth-at (through {:matrix (conj unmoved [0 0 0 1])}) 32 24) 1e-4))
    (is (empty? (:warnings (through {:pose unmoved}))))
    (is (some #(str/includes? % "scale") (:warnings (through {:pose (mapv #(mapv (partial * 2) %) unmoved)}))))))

(def slope "
v, u = np.mgrid[:48, :64]
ray = np.dstack([(u - 31.5) / 50, (v - 23.5) / 50, np.ones(u.shape)])
depth = 2 / (ray @ [0.6, 0, 0.8])
Image.fromarray(np.rint(depth * 5000).astype('<u2')).save('planar.png')
np.save('rays.npy', depth * np.linalg.norm(ray, axis=2))
step = np.where(u < 30, 1.0, 2.0)
step[:, 30] = 1.5
np.save('step.npy', step)")

(deftest depth-pictures-become-points-and-normals
  (when (python/available?)
    (with-temp-dir [dir]
      (python/run dir slope)
      (let [run #(python/quietly linearize/run (merge {:file (str (io/file dir %1)) :out (str (io/file dir "out"))} %2))
            lens {:scene {:projection {:type :pinhole :fx 50}} :export [:ply :normals]}]
        (doseq [[file options] {"planar.png" {:values :eye-depth :scale 5000} "rays.npy" {:values :ray-distance}}]
          (testing file
            (is (nil? (:warnings (run file (merge lens options)))))
            (let [{:keys [off normal]} (python/run (io/file dir "out") "
p = ply('points.ply')
result = {'off': abs(0.6 * p['x'] + 0.8 * p['z'] - 2).max(), 'normal': np.load('normals.npy').mean((0, 1), 'f8')}")]
              (is (< off 2e-4) "half a stored unit is 1e-4")
              (is (near? [-0.6 0 -0.8] normal 1e-4)))))
        (is (str/includes? (refusal (run "rays.npy" {:values :ray-distance})) "needs the camera's lens"))
        (is (str/starts-with? (first (:warnings (run "step.npy" {:values :eye-depth}))) "48 pixels hang"))
        (is (= (* 63 48) (:covered (run "step.npy" {:values :eye-depth :drop-flying? true}))))))))
