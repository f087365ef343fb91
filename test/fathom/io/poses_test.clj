(ns fathom.io.poses-test
  "One camera in each format: at [1 2 3], looking along +x with +y up. A wall stands at x = 5."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.core :as fathom]
   [fathom.io.poses :as poses]
   [fathom.sweep :as sweep]
   [fathom.test.expect :refer [near? refusal]]
   [fathom.test.mutation :as mutation]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (java.nio ByteBuffer ByteOrder)))

;; Its x, y and z are the world's +z, -y and +x: half a turn about [1 0 1], which is its own inverse.
(def h (Math/sqrt 0.5))
(def tum (str "# timestamp tx ty tz qx qy qz qw\n7.25 1 2 3 " h " 0 " h " 0\n"))
(def colmap-images (str "# Image list\n9 0 " h " 0 " h " -3 2 -1 4 my view.jpg\n\n"))
(def colmap-cameras "4 PINHOLE 40 30 20 20 20 15\n")
(def nerf "{\"w\": 40, \"h\": 30, \"camera_angle_x\": 1.5707963267948966,
            \"frames\": [{\"file_path\": \"r_0\", \"transform_matrix\": [[0, 0, -1, 1], [0, 1, 0, 2], [1, 0, 0, 3]]}]}")

(defn packed [& values]
  (let [buffer (.order (ByteBuffer/allocate 256) ByteOrder/LITTLE_ENDIAN)]
    (doseq [value values]
      (condp instance? value
        Integer (.putInt buffer value)
        Long (.putLong buffer value)
        Double (.putDouble buffer value)
        (.put buffer (.getBytes (str value "\0") "UTF-8"))))
    (java.util.Arrays/copyOf (.array buffer) (.position buffer))))

(def files
  {"tum.txt" tum "transforms.json" nerf "text/images.txt" colmap-images "text/cameras.txt" colmap-cameras
   "saved.csv" (str "\uFEFF" (-> tum (str/replace #"(?<=\d) " ", ") (str/replace "\n" "\r\n")))
   "binary/sparse/0/cameras.bin" (packed 1 (int 4) (int 1) 40 30 20.0 20.0 20.0 15.0)
   "binary/sparse/0/images.bin" (packed 1 (int 9) 0.0 h 0.0 h -3.0 2.0 -1.0 (int 4) "my view.jpg" 1 0.5 0.5 -1)})

(defn write! [dir contents]
  (doseq [[path content] contents]
    (io/make-parents (io/file dir path))
    (io/copy content (io/file dir path))))

(def scene
  {:preset :depth-camera :viewport {:width 40 :height 30} :projection {:type :pinhole :fx 20}
   :objects [{:mesh {:shape :quad} :transform {:translate [5 2 3] :rotate [0 90 0] :scale 20}}]})

(deftest every-format-gives-the-same-view
  (with-temp-dir [dir]
    (write! dir files)
    (doseq [[path label] {"tum.txt" "7.25" "saved.csv" "7.25" "transforms.json" "r_0" "text" "my view.jpg" "binary" "my view.jpg"}]
      (testing path
        (let [seen (fn [frame _] (zipmap [:x :y :z] (fathom/project frame [5 3 5])))
              [row] (sweep/rows scene {:vary {[:camera] {:poses (str (io/file dir path))}} :measure [seen]})]
          (is (= label (:camera row)))
          (is (near? [30 20] ((juxt :x :y) row) 1e-6) "2 to the right and 1 up, 4 ahead, at 20 pixels to the unit"))))))

(deftest what-cannot-be-drawn-is-refused-by-name
  (are [path changed message] (with-temp-dir [dir]
                                (write! dir (merge files changed))
                                (str/includes? (refusal (poses/read-poses (.toPath (io/file dir path)) nil)) message))
    "text" {"text/cameras.txt" "4 OPENCV_FISHEYE 40 30 20 20 20 15 0 0 0 0"} "no OPENCV_FISHEYE camera"
    "text" {"text/cameras.txt" "5 PINHOLE 40 30 20 20 20 15"} "has the camera 4"
    "text" {"text/cameras.txt" "4 PINHOLE 40 30 20 20 15"} "has 4 parameters"
    "transforms.json" {"transforms.json" (str/replace nerf "\"w\"" "\"camera_model\": \"OPENCV_FISHEYE\", \"w\"")} "FISHEYE"
    "tum.txt" {"tum.txt" "1 0 0 0 1 2 3 4"} "not one unit long"
    "tum.txt" {"tum.txt" "1 0 0 0 0 0 1"} "line 1: a TUM pose"
    "tum.txt" {"tum.txt" "1 0 0 nan 0 0 0 1"} "not a finite number"
    "tum.txt" {"tum.txt" "# nothing"} "holds no pose"))

(deftest changed-files-are-read-or-refused
  (with-temp-dir [dir]
    (doseq [[path content] (dissoc files "saved.csv")
            :let [file (io/file dir path)
                  source (if (str/includes? path "/") (.getParentFile file) file)]]
      (write! dir files)
      (mutation/assert-survives (fn [_] (poses/read-poses (.toPath source) nil)) file
                                (if (string? content) (.getBytes ^String content "UTF-8") content)))))
