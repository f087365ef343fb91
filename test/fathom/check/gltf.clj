(ns fathom.check.gltf
  "Small glTF files, in which every mesh is one square."
  (:require
   [clojure.data.json :as json]
   [clojure.java.io :as io])
  (:import
   (java.awt.image BufferedImage)
   (java.io ByteArrayOutputStream)
   (java.nio ByteBuffer ByteOrder)
   (java.util Base64)
   (javax.imageio ImageIO)))

(defn- data-uri [media-type ^bytes content]
  (str "data:" media-type ";base64," (.encodeToString (Base64/getEncoder) content)))

(defn png-uri
  "Returns a data URI of an image one texel high, with these 0xAARRGGBB `texels` from the left."
  [& texels]
  (let [image (BufferedImage. (count texels) 1 BufferedImage/TYPE_INT_ARGB)
        png (ByteArrayOutputStream.)]
    (dorun (map-indexed #(.setRGB image %1 0 (unchecked-int %2)) texels))
    (ImageIO/write image "png" png)
    (data-uri "image/png" (.toByteArray png))))

(def ^:private square
  "The positions of two triangles from -1 to 1 that face +z, and then their texture coordinates."
  (let [corners [[-1 -1] [1 -1] [1 1] [-1 -1] [1 1] [-1 1]]
        buffer (.order (ByteBuffer/allocate 120) ByteOrder/LITTLE_ENDIAN)]
    (run! #(.putFloat buffer %) (concat (mapcat #(conj % 0) corners) (map #(/ (inc %) 2) (flatten corners))))
    (data-uri "application/octet-stream" (.array buffer))))

(defn colored
  "Returns a material of one base colour."
  [& rgba]
  {:pbrMetallicRoughness {:baseColorFactor (take 4 (concat rgba [1]))}})

(defn textured
  "Returns a material whose base colour is the image with this `index`."
  [index]
  {:pbrMetallicRoughness {:baseColorTexture {:index index}}})

(defn write!
  "Writes a file into `dir`, and returns its path. A node with a :material is a square, and one with a :camera has that
  camera. Equal materials are one material. `images` are data URIs."
  [dir nodes & images]
  (let [file (io/file dir (str (gensym) ".gltf"))
        materials (vec (distinct (keep :material nodes)))
        cameras (vec (keep :camera nodes))]
    (spit file (json/write-str
                 {:asset {:version "2.0"}
                  :buffers [{:byteLength 120 :uri square}]
                  :bufferViews [{:buffer 0 :byteLength 120}]
                  :accessors [{:bufferView 0 :componentType 5126 :count 6 :type "VEC3"}
                              {:bufferView 0 :byteOffset 72 :componentType 5126 :count 6 :type "VEC2"}]
                  :images (for [uri images] {:uri uri})
                  :textures (for [index (range (count images))] {:source index})
                  :materials materials
                  :meshes (for [index (range (count materials))]
                            {:primitives [{:attributes {:POSITION 0 :TEXCOORD_0 1} :material index}]})
                  :cameras cameras
                  :nodes (for [{:keys [material camera] :as node} nodes]
                           (cond-> (dissoc node :material)
                             material (assoc :mesh (.indexOf materials material))
                             camera (assoc :camera (.indexOf cameras camera))))
                  :scenes [{:nodes (range (count nodes))}]}))
    (str file)))
