(ns fathom.io.model.threemf-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.io.model.fixtures :as fix :refer [close?]]
   [fathom.io.model.samples :refer [model-entry tetrahedron three-mf zip]]))

(defn- model [& arguments] (fix/model "m.3mf" (apply three-mf arguments)))

(def plain (model-entry "meter" [(tetrahedron {:id 1 :name "Tür"} {})] [{:objectid 1}]))

(deftest a-model-is-in-metres-with-y-up
  (doseq [[unit metres] {"micron" 1e-6 "millimeter" 1e-3 "centimeter" 0.01 "inch" 0.0254 "foot" 0.3048 "meter" 1}]
    (is (close? [0 0 -20 10 30 0] (map #(/ % metres) (fix/bounds (fix/triangles (model (str/replace plain "meter" unit)))))))))

(deftest a-model-as-people-save-it-is-its-clean-twin
  (doseq [[form content] (dissoc (fix/saved-forms plain) :windows-1252)]
    (testing form
      (let [result (model content)]
        (is (= ["Tür"] (fix/names result)))
        (is (close? [1000 900] (fix/volume-and-area (fix/triangles result))))))))

(deftest components-may-be-in-other-entries-and-mirrored
  (let [component (fn [transform] [:component {:objectid 7 :p:path "/3D/Objects/Part%201.model" :transform transform}])
        result (model (model-entry "meter"
                                   [[:object {:id 1 :name "clamp"}
                                     [:components {} (component "1 0 0 0 1 0 0 0 1 5 0 0") (component "-1 0 0 0 1 0 0 0 1 0 0 0")]]]
                                   [{:objectid 1 :transform "0 1 0 -1 0 0 0 0 1 0 0 100"}])
                      {"3D/objects/part 1.model" (model-entry "meter" [(tetrahedron {:id 7} {})] [])})
        [moved mirrored] (map :triangles (:parts result))]
    (is (= ["clamp" "clamp-2"] (fix/names result)))
    (is (close? [[-20 100 -15 0 130 -5] [-20 100 0 0 130 10]] (map fix/bounds [moved mirrored])))
    (is (close? [1000 900] (fix/volume-and-area mirrored)))))

(def painted
  (model-entry "millimeter"
               [[:basematerials {:id 1} [:base {:name "red" :displaycolor "#FF0000"}] [:base {:name "blue" :displaycolor "#0000FF33"}]]
                [:m:colorgroup {:id 2} [:m:color {:color "#00FF00"}] [:m:color {:color "#FFFFFF"}]]
                [:m:texture2d {:id 3 :path "/3D/Textures/t.png" :contenttype "image/png"}]
                [:m:texture2dgroup {:id 4 :texid 3} [:m:tex2coord {:u 0.5 :v 0.75}]]
                (tetrahedron {:id 5 :name "base" :pid 1 :pindex 1} {})
                (tetrahedron {:id 6 :name "shaded"} {:pid 2 :p1 0 :p2 1 :p3 0})
                (tetrahedron {:id 7 :name "label"} {:pid 4 :p1 0 :p2 0 :p3 0})]
               [{:objectid 5} {:objectid 6 :transform "1 0 0 0 1 0 0 0 1 40 0 0"} {:objectid 7}]))

(def pictures {"3D/Textures/t.png" fix/red-over-blue})

(deftest materials-give-colours-and-textures
  (let [{[base shaded label] :parts :keys [warnings]} (model painted pictures)]
    (is (= [] warnings))
    (is (close? [0 0 1 0.2] (conj (:color base) (:opacity base))))
    (is (close? (repeat 4 [[0 1 0] [1 1 1] [0 1 0]]) (:colors shaded)))
    (is (= 0xff0000 (apply #(.sample (:texture label) %1 %2) (first (:uvs label))))))
  (is (re-find #"texture is left out.*lacks /3D/Textures/t.png" (first (:warnings (model painted))))))

(deftest a-mistake-is-refused-with-its-place
  (are [message from to] (re-find message (fix/refusal (model (str/replace-first plain from to))))
    #"m.3mf: /3D/3dmodel.model, line 1: the unit of <model> is \"yard\"" "meter" "yard"
    #"line 2: the x of <vertex> is \"1,5\"" "x=\"10\"" "x=\"1,5\""
    #"there is no vertex 4" "v3=\"3\"" "v3=\"4\""
    #"uses the object 2" "objectid=\"1\"" "objectid=\"2\""
    #"does not allow a DTD" "<model" "<!DOCTYPE model [<!ENTITY name SYSTEM \"name.txt\">]><model"
    #"hold one another" "</mesh>" "</mesh><components><component objectid=\"1\"/></components>")
  (is (re-find #"not a zip archive" (fix/refusal (fix/model "m.3mf" plain))))
  (is (re-find #"lacks 3D/3dmodel.model" (fix/refusal (fix/model "m.3mf" (zip {"readme" ""}))))))

(deftest a-small-file-cannot-unfold-without-end
  (let [doubling (fn [id] [:object {:id id} [:components {} (repeat 2 [:component {:objectid (inc id)}])]])]
    (is (re-find #"unfold to more than the limit"
                 (fix/refusal (model (model-entry "meter" (conj (mapv doubling (range 60)) [:object {:id 60}]) [{:objectid 0}])))))))
