(ns fathom.io.poses
  "Internal. Pose files: TUM trajectories, COLMAP models and NeRF's transforms.json. See docs/depth-cameras.md.
  A pose has a :name, a :matrix from the camera to the world, its :convention, and perhaps the patch of its :camera."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.poses.colmap :as colmap]
   [fathom.io.poses.lines :as lines])
  (:import
   (fathom.io Images Inputs)
   (java.io File IOException)
   (java.nio.file Path)))

(set! *warn-on-reflection* true)

(defn- tum-pose [[where text]]
  (let [words (str/split (str/replace text #"\s*#.*" "") #"[\s,]+")]
    (when (not= 8 (count words))
      (error/fail! where ": a TUM pose is timestamp tx ty tz qx qy qz qw, and this has " (count words) " values."))
    (let [[_ tx ty tz x y z w] (lines/numbers where words)]
      {:name (first words) :convention :opencv
       :matrix (.get (lines/rigid where [w x y z] [tx ty tz]) (double-array 16))})))

(defn- picture-size
  "Returns the size of a frame's own picture, if that is there."
  [^File file {:keys [file_path]}]
  (when-let [^File picture (->> (for [ending ["" ".png"]] (io/file (.getParentFile file) (str/replace (str file_path ending) #"^/" "")))
                                (filter (memfn ^File isFile))
                                first)]
    (let [image (Images/decode (Inputs/bytes (.toPath picture)) (str picture))]
      [(.getWidth image) (.getHeight image)])))

(defn- nerf-camera
  "The Blender sets give only an angle, so their size is the scene's or that of their pictures."
  [where {:keys [w h fl_x fl_y cx cy camera_angle_x camera_angle_y camera_model is_fisheye k4] :as given} fallback-size]
  (when (or is_fisheye (not (contains? #{nil "OPENCV" "PINHOLE" "SIMPLE_PINHOLE" "SIMPLE_RADIAL" "RADIAL"} camera_model)))
    (lines/refuse-model! where (if is_fisheye "fisheye" (error/brief camera_model))))
  (when-not (contains? #{nil 0 0.0} k4)
    (lines/refuse-model! where "k4 in its"))
  (let [[width height :as size] (lines/numbers where (or (when (and w h) [w h]) @fallback-size
                                                         (error/fail! where " has no size, and its picture is not there. Give the :viewport.")))
        focal (fn [length angle side]
                (let [[length angle] (map #(some->> % vector (lines/numbers where) first) [length angle])]
                  (or length (some->> angle (* 0.5) StrictMath/tan (/ side 2)))))
        fx (focal fl_x camera_angle_x width)
        fy (focal fl_y camera_angle_y height)]
    (when (or fx fy)
      (lines/pinhole where size (lines/numbers where [(or fx fy) (or fy fx) (or cx (/ width 2)) (or cy (/ height 2))])
                     (lines/numbers where (map #(or (given %) 0) [:k1 :k2 :p1 :p2 :k3]))))))

(defn- nerf-poses [^File file {:keys [width height]}]
  (let [{:keys [frames] :as top} (as-> (data/read-data file) value (when (map? value) value))
        fallback-size (delay (if (and width height) [width height] (picture-size file (first frames))))
        camera (memoize #(nerf-camera (str file) % fallback-size))]
    (when-not (and (vector? frames) (every? map? frames))
      (error/fail! file " has no list of frames, as a NeRF transforms.json does."))
    (into [] (map-indexed (fn [index {rows :transform_matrix :as frame}]
                            (let [where (str file ", frame " index)]
                              (when-not (and (vector? rows) (<= 3 (count rows) 4) (every? #(and (vector? %) (= 4 (count %))) rows))
                                (error/fail! where " needs a transform_matrix of three or four rows of four."))
                              {:name (str (:file_path frame index)) :convention :opengl
                               :matrix (double-array (lines/numbers where (apply mapcat vector (take 4 (conj rows [0 0 0 1])))))
                               :camera (camera (select-keys (merge top frame)
                                                            [:w :h :fl_x :fl_y :cx :cy :camera_angle_x :camera_angle_y :camera_model
                                                             :is_fisheye :k1 :k2 :k3 :k4 :p1 :p2]))})))
          frames)))

(defn read-poses
  "Returns the poses at `path`, in the file's order. The scene's `viewport` serves where a file has an angle and no size."
  [^Path path viewport]
  (let [file (.toFile (.toAbsolutePath path))
        poses (try
                (error/translating
                  (cond
                    (.isDirectory file) (colmap/read-poses (or (colmap/model-in file)
                                                               (error/fail! file " holds no COLMAP model: no images.bin and no images.txt.")))
                    (#{"images.txt" "images.bin"} (.getName file)) (colmap/read-poses file)
                    (= "json" (Inputs/extension path)) (nerf-poses file viewport)
                    :else (lines/transduce-lines (comp (remove lines/remark?) (map tum-pose)) path)))
                (catch IOException e (error/translating (throw (Inputs/unreadable path e)))))]
    (when-not (<= 1 (count poses) lines/most-poses)
      (error/fail! (or (when (.isDirectory file) (colmap/model-in file)) file) (if (empty? poses) " holds no pose." " holds over a million poses, which is the limit of a sweep.")))
    poses))

(defn patch
  "Returns the patch that looks through `pose`."
  [{:keys [matrix convention camera]}]
  (assoc camera [:camera] {:pose (vec matrix) :convention convention}))
