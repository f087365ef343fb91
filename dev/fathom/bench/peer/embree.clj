(ns fathom.bench.peer.embree
  "Embree at its best: one flat tree that is already built, coherent packets of 8 by 8 rays, and all cores.

  embree.c runs as a child process. It reads a camera as 14 floats and one byte that asks for the depths. It answers
  with one byte when the frame is done, and then with the eye depths as floats if they were asked for."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [fathom.test.mesa.matrices :as matrices])
  (:import
   (fathom.bench.peer FlatMesh)
   (java.io File IOException)
   (java.lang ProcessBuilder$Redirect)
   (java.nio ByteBuffer ByteOrder)))

(set! *warn-on-reflection* true)

(defn- temp-file ^File []
  (doto (File/createTempFile "fathom-embree" nil) .deleteOnExit))

(def program
  "A delay of the compiled program's path, or of nil without a C compiler and Embree 3."
  (delay (let [file (str (temp-file))
               source (str (io/file (io/resource "fathom/bench/peer/embree.c")))]
           (try
             (when (zero? (:exit (shell/sh "cc" "-O3" "-march=native" "-fopenmp" source "-lembree3" "-o" file)))
               file)
             (catch IOException _ nil)))))

(defn start
  "Returns a process that holds the tree of `draws`. Destroy it when done."
  ^Process [draws {:keys [width height]}]
  (let [triangles (temp-file)
        builder (ProcessBuilder. ^java.util.List (mapv str [@program triangles width height]))]
    (io/copy (FlatMesh/of draws) triangles)
    ;; Idle threads must not spin while another renderer is timed.
    (.put (.environment builder) "OMP_WAIT_POLICY" "passive")
    (.start (.redirectError builder ProcessBuilder$Redirect/INHERIT))))

(defn- camera-floats [{:keys [camera] {:keys [fovy near far]} :projection {:keys [width height]} :viewport}]
  (let [[right up back eye] (map butlast (partition 4 (.get (.invert (matrices/view camera)) (double-array 16))))
        half-height (Math/tan (Math/toRadians (/ fovy 2)))]
    (concat eye (map - back) (map #(* % half-height (/ width height)) right) (map #(* % half-height) up) [near far])))

(defn- request! [^Process process scene depths?]
  (let [bytes (.order (ByteBuffer/allocate 57) (ByteOrder/nativeOrder))]
    (run! #(.putFloat bytes (float %)) (camera-floats scene))
    (doto (.getOutputStream process) (.write (.array (.put bytes (byte (if depths? 1 0))))) .flush)
    (when (neg? (.read (.getInputStream process)))
      (throw (IOException. "Embree's process has ended.")))))

(defn draw!
  "Casts one frame through the camera of `scene`."
  [process scene]
  (request! process scene false))

(defn eye-depths
  "Casts one frame, and returns its eye depths with the top row first. A pixel that shows nothing has 0."
  ^floats [^Process process {{:keys [width height]} :viewport :as scene}]
  (request! process scene true)
  (let [depths (float-array (* width height))]
    (-> (ByteBuffer/wrap (.readNBytes (.getInputStream process) (int (* Float/BYTES width height))))
        (.order (ByteOrder/nativeOrder))
        .asFloatBuffer
        (.get depths))
    depths))
