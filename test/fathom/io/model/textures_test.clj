(ns fathom.io.model.textures-test
  (:require
   [clojure.java.io :as io]
   [clojure.test :refer [are deftest is testing]]
   [fathom.core :as fathom]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fix]
   [fathom.io.model.samples :refer [tga webp]]
   [fathom.io.model.tools :refer [run-in! with-program]]
   [fathom.test.support :as support :refer [with-temp-dir]])
  (:import
   (fathom.io Images)
   (java.awt.image BufferedImage)
   (javax.imageio ImageIO)))

(defn- texels [texture]
  (for [row (range (.height texture)) column (range (.width texture))]
    (bit-and 0xffffffff (.texel texture column row))))

(def red 0xffff0000)
(def blue 0xff0000ff)

(deftest tga-of-every-kind
  (are [expected header body] (= expected (texels (Images/texture (tga (merge {:size [1 2]} header) body) "t" (fn [_]))))
    [red blue] {:type 2 :bits 24} [255 0 0 0 0 255]
    [blue red] {:type 2 :bits 24 :descriptor 0x20} [255 0 0 0 0 255]
    [red blue] {:type 2 :bits 24 :descriptor 0x10 :size [2 1]} [255 0 0 0 0 255]
    [red 0x800000ff] {:type 2 :bits 32 :descriptor 8} [255 0 0 128 0 0 255 255]
    [red blue] {:type 2 :bits 32} [255 0 0 0 0 0 255 0]
    [red blue] {:type 2 :bits 16} [0x1f 0 0 0x7c]
    [red blue] {:type 1 :bits 8 :colors 2} [0 0 255 255 0 0 1 0]
    [0xff202020 0xff101010] {:type 3 :bits 8} [0x10 0x20]
    [red blue red red] {:type 10 :bits 24 :size [1 4]} [0x81 0 0 255 1 255 0 0 0 0 255]))

(deftest tga-and-webp-hold-what-openimageio-put-in-them
  (with-program "oiiotool"
    (with-temp-dir [dir]
      (run-in! dir "oiiotool" "--pattern" "fill:topleft=1,0,0:topright=0,1,0:bottomleft=0,0,1:bottomright=1,1,1" "48x32" 3
               "-d" "uint8" "-o" "t.png" "-o" "t.webp" "--compression" "rle" "-o" "rle.tga" "--compression" "none" "-o" "t.tga")
      (let [channels (fn [file-name]
                       (for [texel (texels (Images/texture (.toPath (io/file dir file-name)))) shift [0 8 16 24]]
                         (bit-and 255 (bit-shift-right texel shift))))
            differences #(map (comp abs -) (channels "t.png") (channels %))]
        (is (= [0 0] (map #(reduce + (differences %)) ["t.tga" "rle.tga"])))
        (testing "WebP is lossy, by about a step of these ramps"
          (is (< (/ (reduce + (differences "t.webp")) (* 48 32 3)) 5)))))))

(defn- verdict [file-name content others]
  (with-temp-dir [dir]
    (run! #(apply fix/write! dir %) others)
    (let [report (fathom/check (fathom/load-scene (str (fix/write! dir file-name content))) {:advice? false})]
      (or (seq (:warnings report)) (:verdict report)))))

(def wall-and-poster
  (fix/lines "mtllib m.mtl" "v 0 0 0" "v 1 0 0" "v 0 1 0" "v 1 1 0" "vt 0 0"
             "o wall" "usemtl a" "f 1/1 2/1 3/1" "o poster" "usemtl b" "f 1/1 2/1 4/1"))

(deftest surfaces-that-differ-only-in-a-tga-texture-fight
  (let [pixel #(tga {:type 2 :bits 24 :size [1 1]} %)
        files {"m.mtl" "newmtl a\nmap_Kd a.tga\nnewmtl b\nmap_Kd b.tga" "a.tga" (pixel [0 0 255])}]
    (is (= :z-fighting (verdict "m.obj" wall-and-poster (assoc files "b.tga" (pixel [255 0 0])))))
    (is (= :clean (verdict "m.obj" wall-and-poster (assoc files "b.tga" (pixel [0 0 255])))))))

(deftest surfaces-that-differ-only-in-a-webp-texture-fight
  (let [primitive #(hash-map :primitives [{:attributes {:POSITION 0 :TEXCOORD_0 2} :indices 1 :material %}])
        text (data/json-text (assoc fix/square-gltf
                                    :accessors (conj (vec (:accessors fix/square-gltf)) {:componentType 5126 :count 4 :type "VEC2"})
                                    :extensionsRequired ["EXT_texture_webp"]
                                    :scenes [{:nodes [0 1]}]
                                    :nodes [{:mesh 0} {:mesh 1 :scale [0.8 0.8 1]}]
                                    :meshes (map primitive [0 1])
                                    :materials (for [i [0 1]] {:pbrMetallicRoughness {:baseColorTexture {:index i}}})
                                    :textures (for [i [0 1]] {:extensions {:EXT_texture_webp {:source i}}})
                                    :images [{:uri "a.webp"} {:uri "b.webp"}]))
        files {"a.webp" (webp [255 0 0]) "b.webp" (webp [0 0 255])}]
    (is (= [[red] [blue]] (map (comp texels :texture) (:parts (fix/model "m.gltf" text files)))))
    (is (= :z-fighting (verdict "m.gltf" text files)))))

(deftest the-cache-gives-way-to-the-next-model
  (with-temp-dir [dir]
    (ImageIO/write (BufferedImage. 1024 1024 BufferedImage/TYPE_INT_RGB) "bmp" (io/file dir "t.bmp"))
    (fix/write! dir "m.mtl" "newmtl a\nmap_Kd t.bmp\nnewmtl b")
    (dotimes [i 40]
      (fix/write! dir (str i ".obj") wall-and-poster))
    (testing "40 textures of 4 MB pass through a heap of 64 MB"
      (let [job '(do (require 'fathom.scene.cache)
                     (print (frequencies (for [i (range 40)
                                               :let [model ((resolve 'fathom.scene.cache/model) (str i ".obj"))]]
                                           [(some? (.texture (first (.parts model)))) (vec (.warnings model))])))
                     (flush))]
        (is (= "{[true []] 40}" (apply run-in! dir (support/clojure-command ["-Xmx64m"] "-e" (pr-str job)))))))))
