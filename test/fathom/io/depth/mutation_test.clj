(ns fathom.io.depth.mutation-test
  "Whatever is done to a depth dump, reading it gives a result or one message that names it."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.test :refer [deftest is testing]]
   [fathom.io.model.fixtures :as fix]
   [fathom.test.mutation :as mutation]
   [fathom.test.support :refer [skip! with-temp-dir]])
  (:import
   (fathom InputException)
   (fathom.io.depth Dumps)
   (java.nio.file Files)))

(defn- read-dump [file]
  (Dumps/read (.toPath file)))

(defn- assert-survives [dir file-name content]
  (with-redefs [mutation/rounds (* 2 mutation/rounds)]
    (mutation/assert-survives read-dump (io/file dir file-name) content)))

(defn- words [& values]
  (mapcat (fn [value] (map #(bit-and 255 (bit-shift-right value %)) [0 8 16 24])) values))

(defn- dds [width height]
  (fix/joined "DDS " (words 124 0x1007 height width) (repeat 56 0) (words 32 4) "DX10" (repeat 40 0)
              (words 45 3 0 1 0) (words 1 2 3 4)))

(defn- npy [type shape content]
  (let [header (str "{'descr': '" type "', 'fortran_order': False, 'shape': " shape ", }\n")]
    (fix/joined [0x93] "NUMPY" [1 0 (count header) 0] header content)))

(def floats-2x2 (fix/packed :little [:f32 0 0.5 1 1]))

(deftest dds-npy-and-pfm
  (with-temp-dir [dir]
    (assert-survives dir "d.dds" (dds 2 2))
    (assert-survives dir "d.npy" (npy "|u1" "(1, 2, 3)" (range 6)))
    (assert-survives dir "d.npy" (npy "<f4" "(2, 2)" floats-2x2))
    (assert-survives dir "d.pfm" (fix/joined "Pf\n2 2\n-1.0\n" floats-2x2))
    (is (thrown-with-msg? InputException #"truncated" (read-dump (fix/write! dir "huge.dds" (dds 16000 16000)))))))

(deftest openexr
  (with-temp-dir [dir]
    (let [make #(shell/sh "sh" "-c" (str "oiiotool --nosoftwareattrib " % " -o made.exr") :dir dir)
          made #(Files/readAllBytes (.toPath (io/file dir "made.exr")))
          image "--pattern checker:width=9:height=2 24x18 4 --chnames R,G,B,Z -d half "]
      (if-not (zero? (:exit (make image)))
        (skip! :missing-tool "OpenImageIO is not installed")
        (do (doseq [options ["--compression none" "--compression rle" "--compression zip"
                             "--ch R --attrib oiio:subimagename a --dup --attrib oiio:subimagename depth --siappend"]]
              (make (str image options))
              (assert-survives dir "d.exr" (made)))
            (testing "a small file cannot claim a huge picture"
              (make image)
              (let [text #(String. (fix/as-bytes %) "ISO-8859-1")
                    huge (.replace (text (made)) (text (words 0 0 23 17)) (text (words 0 0 15999 15999)))]
                (is (thrown-with-msg? InputException #"truncated: its header claims"
                                      (read-dump (fix/write! dir "huge.exr" (.getBytes huge "ISO-8859-1"))))))))))))
