(ns fathom.command.linearize-formats-test
  "Dumps that OpenImageIO, numpy and three.js made, of distances that are known."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.cli :as cli]
   [fathom.command.python :as python]
   [fathom.test.browser :as browser]
   [fathom.test.support :refer [skip! with-temp-dir]]))

(def truth "
d = 900 ** (np.arange(64) / 63) * np.ones((40, 1)) * (1 - np.arange(40)[:, None] / 4000)
z = 1000 / 999.9 * (1 - 0.1 / d)
def pfm_out(name, a): open(name, 'wb').write(b'Pf\\n64 40\\n-1.0\\n' + a[::-1].astype('<f4').tobytes())
")

(def packed "
import struct
codes = np.rint(z * (2**24 - 1)).astype('<u4')
stencil = (np.arange(40)[:, None] // 20 * np.ones(64)).astype('<u4')
d24s8, s8d24, reverse = codes | stencil << 24, codes << 8 | stencil, (0.1 / d).astype('<f4')
np.save('d24s8.npy', d24s8), np.save('s8d24.npy', s8d24), np.save('bits.npy', reverse.view('u4'))
np.save('half.npy', z.astype('f2')), np.save('z.npy', z), np.save('reversed.npy', reverse)
reverse.tofile('reversed.raw'), s8d24.tofile('s8d24.raw')
np.pad(reverse[:, :60], [(0, 0), (0, 4)]).tofile('padded.raw')
rgb = np.rint(d / 1000 * (2**24 - 1)).astype('<u4').view('u1').reshape(40, 64, 4)[..., :3]
Image.fromarray(rgb).save('rgb.png'), Image.fromarray(rgb[..., ::-1]).convert('RGBA').save('bgra.png')
np.save('rgb.npy', rgb), rgb.tofile('rgb.raw')
Image.fromarray(np.rint(z * 2**32).astype('<u4').view('u1').reshape(40, 64, 4)).save('r166.png')
def dds(name, format, a, code=b'DX10'):
    head = b'DDS ' + struct.pack('<7I44x2I4s20xI16x', 124, 0x1007, 40, 64, 0, 0, 1, 32, 4, code, 0x1000)
    open(name, 'wb').write(head + (struct.pack('<5I', format, 3, 0, 1, 0) if code == b'DX10' else b'') + a.tobytes())
dds('d32.dds', 40, reverse), dds('d24s8.dds', 45, d24s8), dds('d16.dds', 55, np.rint(0.1 / d * 65535).astype('<u2'))
dds('d32s8.dds', 20, np.stack([reverse.view('u4'), stencil], -1)), dds('bc1.dds', 71, codes)
dds('r32f.dds', 0, reverse, struct.pack('<I', 114))")

(def reversed {:projection {:near 0.1 :far ##Inf :reversed? true}})
(def linear {:projection {:near 0 :far 1000} :depth-buffer {:encoding :linear}})
(def size {:size [64 40]})

(defn- linearize [dir file options]
  (python/quietly cli/linearize (merge {:file (io/file dir file) :out (io/file dir "out" file)
                                        :projection {:near 0.1 :far 1000}}
                                       options)))

(defn- errors
  "Returns for each dump its covered pixels, its greatest relative error, and its greatest error in resolutions."
  [dir]
  (python/run dir (str truth "
import os
for name in os.listdir('out'):
    got, resolution = [np.load(f'out/{name}/{array}.npy') for array in ['eye-depth', 'resolution']]
    true, seen = d[:, :got.shape[1]], got > 0
    result[name] = [seen.mean(), (abs(got - true) / true)[seen].max(), (abs(got - true)[seen] / resolution[seen]).max()]")))

(defn- assert-read
  "Asserts that each of `cases`, a map from files to their options and relative tolerance, is read without a doubt."
  [dir cases]
  (doseq [[file [options]] cases]
    (is (not (str/includes? (:err (linearize dir file options)) "misread")) file))
  (let [found (errors dir)]
    (doseq [[file [_ tolerance]] cases, :let [[covered error] (found (keyword file))]]
      (is (== 1 covered) file)
      (is (<= error tolerance) file))))

;; Half a 24-bit step at 900, with near 0.1, is 900 / 0.1 / 2^25 = 2.7e-4 of the distance.
(deftest packed-raw-and-dds-dumps
  (when (python/available?)
    (with-temp-dir [dir]
      (python/run dir (str truth packed))
      (assert-read dir {"d24s8.npy" [{:layout :d24s8} 2.7e-4]
                        "s8d24.npy" [{:layout :s8d24} 2.7e-4]
                        "bits.npy" [(assoc reversed :layout :float32) 1e-7]
                        "reversed.raw" [(merge reversed size {:layout :float32}) 1e-7]
                        "padded.raw" [(merge reversed {:size [60 40] :layout :float32}) 1e-7]
                        "s8d24.raw" [(assoc size :layout :s8d24) 2.7e-4]
                        "rgb.png" [(assoc linear :layout :rgb24) 3.1e-5]
                        "rgb.npy" [(assoc linear :layout :rgb24) 3.1e-5]
                        "rgb.raw" [(merge linear size {:layout :rgb24}) 3.1e-5]
                        "bgra.png" [(assoc linear :layout :bgr24) 3.1e-5]
                        "r166.png" [{:layout :three-js-r166-rgba} 2e-6]
                        "d32.dds" [reversed 1e-7]
                        "d32s8.dds" [reversed 1e-7]
                        "r32f.dds" [reversed 1e-7]
                        "d24s8.dds" [{} 2.7e-4]
                        "d16.dds" [reversed 0.074]})
      (testing "a float16 dump's resolution bounds its error, and is not far above it"
        (is (str/includes? (:err (linearize dir "half.npy" {})) "float16 values are coarser"))
        (is (< 0.4 (last (:half.npy (errors dir))) 1)))
      (testing "a wrong reading names the key that is right"
        (are [hint file options] (re-find hint (:err (linearize dir file options)))
          #"near plane.* :reversed\? true" "reversed.npy" {}
          #"near plane.* :reversed\? false" "z.npy" {:projection {:near 0.1 :far 1000 :reversed? true}}
          #"near plane.* with :layout :d24s8" "d24s8.npy" {:full-scale 4294967295}
          #"jump.* with :layout :s8d24" "s8d24.npy" {:layout :d24s8}
          #"bits of floats.* with :layout :float32" "bits.npy" (assoc reversed :depth-buffer {:format :float32})
          #"jump.* with :layout :rgb24" "rgb.png" (assoc linear :layout :bgr24)
          #"with :layout :three-js-r166-rgba" "r166.png" {:layout :three-js-rgba}))
      (are [message file options] (thrown-with-msg? clojure.lang.ExceptionInfo message (linearize dir file options))
        #"makes sense with :layout :d24s8" "d24s8.npy" {}
        #":size .* :layout" "reversed.raw" {}
        #"10240 bytes, and 64 x 41 pixels of :float32 take 10496" "reversed.raw" {:size [64 41] :layout :float32}
        #"give the :layout: :rgb24" "rgb.png" {}
        #"cannot hold :layout :d24s8" "half.npy" {:layout :d24s8}
        #"64 x 40 pixels by its own header" "d32.dds" {:size [40 64]}
        #"DXGI format 71" "bc1.dds" {}))))

(defn- oiiotool [dir line]
  (let [{:keys [exit err]} (apply shell/sh "oiiotool" (concat (str/split line #" ") [:dir dir]))]
    (assert (zero? exit) err)))

(defn- oiiotool? []
  (or (zero? (:exit (shell/sh "env" "oiiotool" "--help"))) (skip! :missing-tool "OpenImageIO is not installed")))

(deftest exr-files-that-openimageio-wrote
  (when (and (python/available?) (oiiotool?))
    (with-temp-dir [dir]
      (python/run dir (str truth "pfm_out('z.pfm', 0.1 / d)"))
      (let [plain (for [compression ["none" "rle" "zips" "zip"], type ["half" "float"]] [compression type])]
        (oiiotool dir (str/join " " (cons "z.pfm" (for [[compression type] plain]
                                                    (str "--compression " compression " -d " type
                                                         " -o " compression "-" type ".exr")))))
        (run! #(oiiotool dir %)
              ["z.pfm --ch R=Y,G=0.0,B=0.0,A=1.0 -o renderdoc.exr"
               "z.pfm --ch R=0.5,G=0.5,B=0.5,Z=Y -d half -d Z=float -o mixed.exr"
               "z.pfm --ch L.Normal.X=0.1,L.Normal.Y=0.1,L.Normal.Z=0.1,L.Depth.Z=Y,L.Combined.R=0.2 -o layers.exr"
               "z.pfm --ch left.Z=0.5,right.Z=Y -o stereo.exr"
               "z.pfm --attrib openexr:lineOrder decreasingY --origin +5-3 --fullpixels -o moved.exr"
               (str "z.pfm --ch R=0.5 --attrib oiio:subimagename color z.pfm --ch V=Y"
                    " --attrib oiio:subimagename depth --siappend -o parts.exr")
               "z.pfm --ch R=Y,G=Y,B=Y --compression piz -o piz.exr --compression dwaa -o dwaa.exr"
               "z.pfm --tile 16 16 -o tiled.exr"])
        (assert-read dir (into {"stereo.exr" [(assoc reversed :channel "right.Z") 1e-7]}
                               (concat (for [[compression type] plain]
                                         [(str compression "-" type ".exr") [reversed (if (= "half" type) 5e-4 1e-7)]])
                                       (for [file ["renderdoc" "mixed" "layers" "moved" "parts"]]
                                         [(str file ".exr") [reversed 1e-7]])))))
      (is (str/includes? (:out (linearize dir "layers.exr" reversed)) "channel L.Depth.Z"))
      (are [message file] (thrown-with-msg? clojure.lang.ExceptionInfo message (linearize dir file reversed))
        #"PIZ compression" "piz.exr"
        #"DWAA compression" "dwaa.exr"
        #"is tiled" "tiled.exr"
        #"several depth channels.* left.Z, right.Z" "stereo.exr"))))

(def reflection
  "A wall seen through a matrix whose near plane is tilted, as a mirror's is. The wall is 40 away."
  {:viewport {:width 64 :height 37}
   :camera {:eye [0 -2 40] :target [0 -2 0]}
   :projection {:matrix [[1.2 0 0 0] [0 2.1445 0 0] [0 4.3075 1 -8.615] [0 0 -1 0]]}
   :objects [{:mesh {:shape :quad :size [30 20 1]} :transform {:translate [0 5 0]}}]})

(deftest an-exported-exr-opens-in-openimageio-and-a-tilted-near-plane-is-followed
  (when (and (python/available?) (oiiotool?))
    (with-temp-dir [dir]
      (python/quietly cli/render {:scene reflection :out dir :export [:exr]})
      (oiiotool dir "eye-depth.exr -o back.tif")
      (let [{:keys [same covered]} (python/run dir "
depth = np.load('eye-depth.npy').astype('f4')
result = {'same': bool((np.array(Image.open('back.tif')) == depth).all()), 'covered': (depth > 0).sum()}")
            summary (linearize dir "window-depth.npy" (select-keys reflection [:projection]))]
        (is same)
        (is (< 300 covered))
        (is (= covered (:covered summary)))
        (is (every? #(< 39.999 % 40.001) (:eye-depth summary)))))))

(deftest depth-that-three-js-packed
  (browser/with-browser
    (with-temp-dir [dir]
      (let [pixels (browser/run "packed-depth.js" {:width 32 :height 24 :near 0.1 :far 1000 :distance 37})]
        (io/copy (byte-array (map unchecked-byte pixels)) (io/file dir "packed.raw"))
        (let [summary (linearize dir "packed.raw" {:size [32 24] :layout :three-js-rgba})]
          (is (< 100 (:covered summary) (* 32 24)))
          ;; One float32 step there is 37^2 / 0.1 / 2^24 = 0.0008, and the shader rounds a few times.
          (is (every? #(< 36.996 % 37.004) (:eye-depth summary))))))))
