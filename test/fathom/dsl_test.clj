(ns fathom.dsl-test
  (:require
   [clojure.datafy :refer [datafy]]
   [clojure.java.io :as io]
   [clojure.pprint :refer [pprint]]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.core :as core]
   [fathom.dsl :refer [add arithmetic change copies cube cull depth-buffer depth-func depth-range frustum grid group look-at mesh model orbit orthographic perspective pinhole plane planes polygon-offset quad reversed ring rotate row save! scale scene shading surface translate viewport without]]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.cache :as cache]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (fathom.mesh Shapes Texture)))

(defn- close? [expected actual]
  (every? #(< (abs %) 1e-9) (map - expected actual)))

(defn- ids [scene]
  (mapv :id (:objects scene)))

(defn- origins
  "Where each object's transform puts `point`, or its origin."
  ([scene] (origins scene [0 0 0]))
  ([scene point]
   (mapcat #(transform/xyz (.transformPosition (transform/matrix (:transform %)) (transform/vector3 point)))
           (:objects scene))))

(deftest builders-give-the-map-that-one-would-write
  (is (= {:projection {:type :perspective :near 0.01 :far 1000}
          :depth-buffer {:format :unorm16}
          :objects [{:id :floor :mesh {:shape :plane :size 50}}
                    {:id :crate :mesh {:shape :cube} :transform {:translate [0 0.5 0]}}]}
         (-> (scene) (perspective {:near 0.01 :far 1000}) (depth-buffer :unorm16)
             (add :floor (plane 50)) (add :crate (cube) {:translate [0 0.5 0]}))))
  (is (= {:viewport {:width 64 :height 48}
          :camera {:eye [1 2 3] :target [0 0 0]}
          :projection {:near 1 :far ##Inf :reversed? true}
          :depth-buffer {:format :float32 :clear 0}
          :depth-func {:compare :gequal :write? false}
          :depth-range {:near 0.25 :far 0.5}
          :arithmetic {:precision :float64}
          :cull :back
          :shading {:type :unlit}}
         (-> (scene) (viewport 64 48) (look-at [1 2 3]) (planes 1 ##Inf) reversed
             (depth-buffer :float32) (depth-buffer {:clear 0}) (depth-func :gequal) (depth-func {:write? false})
             (depth-range 0.25 0.5) (arithmetic :float64) (cull :back) (shading :unlit)))))

(deftest a-new-lens-keeps-only-the-depth-keys
  (let [start (-> (scene) reversed (pinhole {:fx 500 :near 1 :far 9}))]
    (is (= {:type :orthographic :near 1 :far 9 :reversed? true} (:projection (orthographic start))))
    (is (= 500 (get-in (pinhole start {:cx 3}) [:projection :fx])))
    (is (= :frustum (get-in (frustum start {:left -1 :right 1 :bottom -1 :top 1}) [:projection :type])))))

(deftest orbit-follows-the-up-axis
  (are [eye start place] (close? eye (get-in (orbit start place) [:camera :eye]))
    [0 0 2] {} {:distance 2 :elevation 0}
    [3 1 1] {} {:distance 2 :elevation 0 :azimuth 90 :target [1 1 1]}
    [0 1 (Math/sqrt 3)] {} {:distance 2 :elevation 30}
    [0 (- (Math/sqrt 3)) 1] {:up :z} {:distance 2 :elevation 30}))

(deftest transforms-act-in-the-order-given
  (let [moved (add (scene) :box (cube) {:translate [1 0 0]})]
    (is (close? [0 0 -1] (origins (rotate moved :box [0 90 0]))))
    (is (close? [3 1 0] (origins (-> moved (scale :box 3) (translate :box [0 1 0])))))))

(def ^:private table
  (-> (scene) (cull :back) (add :top (cube) {:translate [0 1 0] :color [1 0 0]}) (add :leg (cube) {:translate [1 0 0]})))

(deftest groups-are-plain-objects
  (let [room (-> (scene) (add :tablet (cube)) (group :table table {:scale 2 :translate [10 0 0] :color [0 0 1]}))]
    (is (= [:tablet :table.top :table.leg] (ids room)))
    (is (close? [0 0 0, 10 2 0, 12 0 0] (origins room)))
    (is (= [[nil nil] [[1 0 0] :back] [[0 0 1] :back]] (map (juxt :color :cull) (:objects room))))
    (testing "a group's id reaches its members, and no look-alike"
      (is (close? [0 0 0, 10 2 5, 12 0 5] (origins (translate room :table [0 0 5]))))
      (is (= [nil -2 -2] (map (comp :units :polygon-offset) (:objects (polygon-offset room :table -1 -2)))))
      (is (= [:tablet] (ids (without room :table)))))
    (testing "an id that is added again keeps its place in the draw order"
      (is (= [:tablet :table.top :table.leg] (ids (add room :tablet (plane)))))
      (is (= [:tablet :table :last] (ids (-> room (add :last (cube)) (add :table (cube)))))))
    (is (= {:file "a.obj"} (-> (change room :tablet {:mesh (model "a.obj")}) :objects first :mesh)))))

(deftest repetition
  (is (close? [1 0 0, 1 2 0, 1 4 0] (origins (row (scene) :post (cube) 3 [0 2 0] {:translate [1 0 0]}))))
  (is (close? [0 0 0, 2 0 0, 0 0 3, 2 0 3] (origins (grid (scene) :tile (plane) [2 1 2] [2 0 3]))))
  (is (close? [0 0 3, 3 0 0, 0 0 -3, -3 0 0] (origins (ring (scene) :post (cube) 4 2) [0 0 1])))
  (is (= [:hall.0.top :hall.0.leg :hall.1.top :hall.1.leg] (ids (copies (scene) :hall table [{} {:scale 2}])))))

(deftest a-surface-faces-front-and-lies-where-its-function-says
  (let [wall (surface 4 3 (fn [u v] [(- u 0.5) (- v 0.5) -1]))
        frame (-> (scene) (viewport 32 32) (look-at [0 0 1]) (planes 1 3) (cull :back) (add :wall wall) core/render)]
    (is (= [20 24] (map (comp count wall) [:positions :triangles])))
    (is (< (abs (- 2 (core/eye-depth-at frame 16 16))) 1e-5))))

(deftest mistakes-are-refused-where-they-are-made
  (are [pattern form] (thrown-with-msg? clojure.lang.ExceptionInfo pattern form)
    #"\[:depth-func :compare\] is :lesser. Did you mean :less\?" (depth-func (scene) :lesser)
    #"\[:objects :a :colour\].*Did you mean :color\?" (add (scene) :a (cube) {:colour [1 0 0]})
    #"\[:objects :a :transform :translate\]" (add (scene) :a (cube) {:translate [1 0]})
    #"\[:objects :a\] is \[1 0 0\]. It must be a map" (add (scene) :a (cube) [1 0 0])
    #"Use group" (add (scene) :a table)
    #"Use group" (add (scene) :a #'table)
    #"\[:projection :near\] is 0" (perspective (scene) {:near 0})
    #"\[:projection :near\] is -1" (pinhole (scene) {:fx 500 :near -1})
    #"\[:projection :near\] is 0" (-> (scene) perspective (planes 0 10))
    #"must be beyond :near" (planes (scene) 10 1)
    #"must be finite" (orthographic (scene) {:far ##Inf})
    #":translate" (add (scene) :a (cube) {:position [0 1 0]})
    #"Did you mean :orange" (add (scene) :a (cube) {:color :ornage})
    #"id :legs. Did you mean :leg\?" (translate table :legs [1 0 0])
    #"The scene is :a" (add :a (cube) {})
    #"\(f 0.0 0.0\).* three numbers" (surface 1 1 vector)))

(deftest a-step-that-a-later-one-puts-right-is-not-refused
  (is (= -5 (-> (scene) (planes -5 5) orthographic :projection :near)))
  (is (= 200 (-> (scene) (planes 1 100) (perspective {:near 200}) (perspective {:far 900}) :projection :near))))

(deftest a-var-stands-for-its-scene
  (are [f] (= (f table) (f #'table))
    scene
    #(viewport % 8 6)
    #(orbit % {:azimuth 30})
    #(without % :leg)
    #(group (scene) :hall %)
    #(row (scene) :hall % 2 [3 0 0])))

(def ^:private z-up (assoc table :up :z))

(deftest orbit-reads-the-up-axis-behind-a-var
  (is (= (orbit z-up {}) (orbit #'z-up {}))))

(deftest a-group-takes-along-the-meshes-that-its-scene-shares
  (let [members {:meshes {"box" {:shape :cube :size 2}} :objects [{:id :a :mesh {:shared "box"}}]}]
    (is (= [(cube 2)] (map :mesh (:objects (group (scene) :copy members)))))))

(def ^:private hills
  (add (scene) :hills (surface 40 40 (fn [u v] [u (* u v) (- v)]))))

(deftest large-meshes-print-briefly
  (doseq [text [(pr-str hills) (with-out-str (pprint hills)) (pr-str (group (scene) :land hills))]]
    (is (< (count text) 200))
    (is (str/includes? (subs text 0 (min 200 (count text))) "#fathom/mesh {:vertices 1681, :triangles 3200}")))
  (is (= "{:positions [[0 0 0] [1 0 0] [0 1 0]], :triangles [[0 1 2]]}"
         (pr-str (mesh [[0 0 0] [1 0 0] [0 1 0]] [[0 1 2]])))))

(deftest java-meshes-print-briefly-and-datafy
  (is (re-matches #"#fathom/mesh \{:vertices \d+, :triangles 12\}" (pr-str (Shapes/cube))))
  (is (= "#fathom/texture {:width 4, :height 4}" (pr-str (Texture/checker 4 0 1))))
  (with-temp-dir [dir]
    (let [file (doto (io/file dir "one.obj") (spit "o Lid\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"))
          [part] (:parts (datafy (cache/model file)))]
      (is (= "#fathom/part {:name \"Lid\", :vertices 3, :triangles 1}" (pr-str part)))
      (is (= {:positions [[0.0 0.0 0.0] [1.0 0.0 0.0] [0.0 1.0 0.0]] :triangles [[0 1 2]]}
             (datafy (:mesh (datafy part))))))))

(deftest a-saved-scene-loads-back-in-full
  (with-temp-dir [dir]
    (let [path (io/file dir "hills.edn")]
      (save! hills path)
      (is (true? (= (update-in (assoc hills :version 1) [:objects 0 :mesh] #(into {} %)) (core/load-scene path))))
      (is (thrown-with-msg? clojure.lang.ExceptionInfo #"which a file cannot"
                            (save! (add (scene) :a (quad) {:fragment identity}) path)))
      (is (= [:hills] (ids (core/load-scene path)))))))

(deftest every-public-name-is-documented-and-clashes-with-none
  (let [others (mapcat (comp keys ns-publics) '[clojure.core fathom.core])]
    (is (empty? (remove (comp :doc meta) (vals (ns-publics 'fathom.dsl)))))
    (is (empty? (filter (ns-publics 'fathom.dsl) others)))))
