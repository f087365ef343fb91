(ns fathom.io.poses.colmap
  "Internal. The poses of a COLMAP model, in text or in binary."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.poses.lines :as lines])
  (:import
   (fathom.io Inputs Text)
   (java.io ByteArrayOutputStream DataInputStream EOFException File)))

(set! *warn-on-reflection* true)

(def ^:private models
  "In the order of their numbers: each model's name, and its parameters if fathom has it."
  [["SIMPLE_PINHOLE" [:f :cx :cy]] ["PINHOLE" [:fx :fy :cx :cy]] ["SIMPLE_RADIAL" [:f :cx :cy :k1]]
   ["RADIAL" [:f :cx :cy :k1 :k2]] ["OPENCV" [:fx :fy :cx :cy :k1 :k2 :p1 :p2]] ["OPENCV_FISHEYE"]
   ["FULL_OPENCV" [:fx :fy :cx :cy :k1 :k2 :p1 :p2 :k3 :k4 :k5 :k6]] ["FOV"] ["SIMPLE_RADIAL_FISHEYE"]
   ["RADIAL_FISHEYE"] ["THIN_PRISM_FISHEYE"] ["RAD_TAN_THIN_PRISM_FISHEYE"]])

(defn- parameters [where model]
  (or (some (fn [[known names]] (when (= known model) names)) models) (lines/refuse-model! where (error/brief (symbol model)))))

(defn- camera [where model size values]
  (let [names (parameters where model)
        {:keys [f fx fy cx cy] :as given} (zipmap names (lines/numbers where values))]
    (when (not= (count names) (count values))
      (error/fail! where ": " model " has " (count names) " parameters, and this has " (count values) "."))
    (when-not (every? #(zero? (given % 0)) [:k4 :k5 :k6])
      (lines/refuse-model! where "FULL_OPENCV with k4, k5 or k6"))
    (lines/pinhole where size [(or fx f) (or fy f) cx cy] (map #(given % 0.0) [:k1 :k2 :p1 :p2 :k3]))))

(defn- image [where id values camera-id image-name]
  (let [[rotation translation] (split-at 4 (lines/numbers where values))]
    {:id id :name image-name :camera-id camera-id
     :matrix (.get (.invertAffine (lines/rigid where rotation translation)) (double-array 16))}))

(defn- text-cameras [^File file]
  (lines/transduce-lines (comp (remove lines/remark?)
                               (map (fn [[where text]]
                                      (let [[id model width height & values] (str/split text #"\s+")]
                                        [(first (lines/numbers where [id]))
                                         (camera where (str model) (lines/numbers where [width height]) values)]))))
                         (.toPath file)))

(defn- text-images
  "An image's second line lists its points in threes. It may be empty, or have been lost to an editor."
  [^File file]
  (lines/transduce-lines (comp (remove lines/remark?)
                               (keep (fn [[where text]]
                                       (let [words (str/split text #"\s+" 10)
                                             points? (and (not (re-find #"[^-+.\deE\s]" text))
                                                          (zero? (rem (count (re-seq #"\S+" text)) 3)))]
                                         (cond
                                           points? nil
                                           (< (count words) 10) (error/fail! where ": an image needs ID QW QX QY QZ TX TY TZ CAMERA_ID NAME.")
                                           :else (let [[id camera-id] (lines/numbers where [(words 0) (words 8)])]
                                                   (image where id (subvec words 1 8) camera-id (words 9))))))))
                         (.toPath file)))

(defn- int-of [^DataInputStream in]
  (double (Integer/reverseBytes (.readInt in))))

(defn- long-of [^DataInputStream in]
  (Long/reverseBytes (.readLong in)))

(defn- doubles-of [in n]
  (vec (repeatedly n #(Double/longBitsToDouble (long-of in)))))

(defn- records
  "Returns what `read-one` makes of each record of a binary `file`, which begins with their number."
  [^File file read-one]
  (Inputs/size (.toPath file))
  (with-open [in (DataInputStream. (io/input-stream file))]
    (try
      (let [total (long-of in)]
        (when-not (<= 0 total lines/most-poses)
          (error/fail! file " claims " total " records, and the limit is a million."))
        (mapv #(read-one (str file ", record " (inc %)) in) (range total)))
      (catch EOFException _ (error/fail! file " is truncated.")))))

(defn- binary-camera [where in]
  (let [id (int-of in)
        number (int-of in)
        model (get-in models [(long number) 0] (str "model-" (long number)))
        size (vec (repeatedly 2 #(long-of in)))]
    [id (camera where model size (doubles-of in (count (parameters where model))))]))

(defn- binary-image [where ^DataInputStream in]
  (let [id (int-of in)
        values (doubles-of in 7)
        camera-id (int-of in)
        letters (ByteArrayOutputStream.)
        _ (loop [] (let [letter (.readByte in)] (when-not (zero? letter) (.write letters (int letter)) (recur))))
        points (long-of in)]
    (when-not (<= 0 points Integer/MAX_VALUE)
      (error/fail! where " claims " points " points."))
    (.skipNBytes in (* 24 points))
    (image where id values camera-id (Text/decode (.toByteArray letters)))))

(defn model-in
  "Returns the file of images of the model in `folder`, or in its sparse/0 or sparse, or nil."
  ^File [folder]
  (first (for [inner ["" "sparse/0" "sparse"], file-name ["images.bin" "images.txt"]
               :let [file (io/file folder inner file-name)], :when (.isFile file)]
           file)))

(defn read-poses
  "Returns the poses of a file of `images`, by their ids. The cameras lie beside it."
  [^File images]
  (let [binary? (str/ends-with? (.getName images) ".bin")
        file (io/file (.getParentFile (.getAbsoluteFile images)) (if binary? "cameras.bin" "cameras.txt"))
        cameras (into {} (if binary? (records file binary-camera) (text-cameras file)))]
    (mapv (fn [{:keys [name matrix camera-id]}]
            {:name name :matrix matrix :convention :opencv
             :camera (or (cameras camera-id)
                         (error/fail! images ": " name " has the camera " (format "%.0f" camera-id) ", which " file " lacks."))})
          (sort-by :id (if binary? (records images binary-image) (text-images images))))))
