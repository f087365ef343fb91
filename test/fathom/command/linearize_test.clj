(ns fathom.command.linearize-test
  (:require
   [clojure.java.io :as io]
   [clojure.test :refer [are deftest is testing]]
   [fathom.cli :as cli]
   [fathom.command.python :as python]
   [fathom.test.support :refer [with-temp-dir]]))

(def dumps "
d = np.array([[2, 50, 7], [3, 1.25, np.inf]])
z = np.minimum(100 / 99 * (1 - 1 / d), 1)
np.save('f64.npy', z)
np.save('f32-channel.npy', z.astype('f4')[None, :, :, None])
np.save('big-fortran.npy', np.asfortranarray(z.astype('>f8')))
np.lib.format.write_array(open('version2.npy', 'wb'), z, version=(2, 0))
np.save('upside-down.npy', z[::-1])
np.save('codes24.npy', np.rint(z * (2**24 - 1)).astype('u4'))
np.save('codes32.npy', np.rint(z * (2**32 - 1)).astype('u4'))
np.save('codes16.npy', np.rint(z * 65535).astype('u2'))
Image.fromarray(np.rint(z * 65535).astype('u2')).save('codes16.png')
open('little.pfm', 'wb').write(b'Pf\\n3 2\\n-1.0\\n' + z[::-1].astype('<f4').tobytes())
open('big-colour.pfm', 'wb').write(b'PF\\r\\n3 2\\r\\n1\\r\\n' + np.repeat(z[::-1], 3).astype('>f4').tobytes())
np.save('reversed.npy', (1 / d).astype('f4'))
np.save('reversed-half.npy', (1 / d).astype('f2'))
np.save('ortho.npy', np.minimum((d - 1) / 99, 1))
np.save('log.npy', np.minimum(np.log(d) / np.log(100), 1))
np.save('range.npy', np.where(z < 1, z / 2, 1))
np.save('stray.npy', np.where(z < 1, z, np.nan))
np.save('metres.npy', np.minimum(d, 100))
np.save('cube.npy', np.zeros((2, 3, 4)))
np.save('objects.npy', np.array([[None]]))
Image.fromarray((z * 255).astype('u1')).save('grey8.png')
open('short.npy', 'wb').write(open('f64.npy', 'rb').read()[:-1])
open('huge.pfm', 'wb').write(b'Pf\\n16000 16000\\n-1\\n0000')")

(def planes {:near 1 :far 100})
(def reversed {:projection {:near 1 :far ##Inf :reversed? true} :depth-buffer {:format :float32}})

(def cases
  "The options for each dump, and the relative error that its own precision allows."
  {"f64.npy" [{} 1e-12]
   "f32-channel.npy" [{} 1e-5]
   "big-fortran.npy" [{} 1e-12]
   "version2.npy" [{} 1e-12]
   "upside-down.npy" [{:flip? true} 1e-12]
   "codes24.npy" [{} 1e-5]
   "codes32.npy" [{:full-scale 4294967295} 1e-8]
   "codes16.npy" [{} 4e-4]
   "codes16.png" [{} 4e-4]
   "little.pfm" [{} 1e-5]
   "big-colour.pfm" [{} 1e-5]
   "reversed.npy" [reversed 1e-7]
   "reversed-half.npy" [reversed 5e-4]
   "ortho.npy" [{:projection (assoc planes :type :orthographic)} 1e-12]
   "log.npy" [{:depth-buffer {:encoding :log}} 1e-12]
   "range.npy" [{:depth-range {:far 0.5}} 1e-12]
   "stray.npy" [{} 1e-12]})

(deftest dumps-that-numpy-and-pillow-wrote
  (when (python/available?)
    (with-temp-dir [dir]
      (python/run dir dumps)
      (let [linearize (fn [file options]
                        (python/quietly cli/linearize (merge {:file (io/file dir file) :out (io/file dir "out" file)
                                                              :projection planes}
                                                             options)))
            summaries (into {} (for [[file [options]] cases] [file (linearize file options)]))
            read (python/run dir "
import os
for name in os.listdir('out'):
    result[name] = [np.load(f'out/{name}/{array}.npy').ravel() for array in ['eye-depth', 'resolution']]")]
        (doseq [[file [_ tolerance]] cases]
          (testing file
            (is (= (repeat 6 true)
                   (map #(<= (abs (- %1 %2)) (* tolerance %1)) [2 50 7 3 1.25 0] (first (read (keyword file))))))))
        (testing "the resolution at 50 is Walker's, and 16-bit data has 16-bit steps"
          (is (< 0.000147515 (get-in read [:f64.npy 1 1]) 0.000147525))
          (is (< 0.0377 (get-in read [:codes16.png 1 1]) 0.0378))
          (is (zero? (get-in read [:f64.npy 1 5]))))
        (is (= #{"stray.npy" "reversed-half.npy"}
               (set (keep (fn [[file summary]] (when (seq (:err summary)) file)) summaries))))
        (are [message file options] (thrown-with-msg? clojure.lang.ExceptionInfo message (linearize file options))
          #"needs the planes" "f64.npy" {:projection {:near 1}}
          #"from 1.25 to 100, .* distances already" "metres.npy" {}
          #":full-scale" "codes32.npy" {}
          #"shape \(2, 3, 4\)" "cube.npy" {}
          #"type \|O" "objects.npy" {}
          #"8 bits a channel" "grey8.png" {}
          #"short.npy is truncated" "short.npy" {}
          #"huge.pfm is truncated" "huge.pfm" {}
          #"would replace an input" "out/f64.npy/resolution.npy" {:out (io/file dir "out/f64.npy")})))))
