(ns fathom.io.model.samples
  "Models and pictures, written from the specifications of their formats."
  (:require
   [clojure.string :as str]
   [fathom.io.model.fixtures :as fix])
  (:import
   (java.io ByteArrayOutputStream)
   (java.util.zip ZipEntry ZipOutputStream)))

;; IFC

(defn step
  "Returns an IFC file of `entities`. An entity is [:type & attributes], in which others may nest, and equal ones are one.
  Any other vector is a list, a symbol is an enumeration, and a map of one entry is a typed value."
  [& entities]
  (let [ids (atom {})
        rows (atom [])]
    (letfn [(spell-all [values] (str "(" (str/join "," (mapv spell values)) ")"))
            (typed [[kind & values]] (str "IFC" (str/upper-case (name kind)) (spell-all values)))
            (add! [entity]
              (let [text (typed entity)
                    id (str "#" (inc (count @rows)))]
                (swap! rows conj (str id "= " text ";"))
                ((swap! ids assoc entity id) entity)))
            (spell [value]
              (cond
                (nil? value) "$"
                (string? value) (str "'" value "'")
                (symbol? value) (str "." value ".")
                (number? value) (str value)
                (map? value) (typed (first value))
                (keyword? (first value)) (or (@ids value) (add! value))
                :else (spell-all value)))]
      (run! spell entities)
      (apply fix/lines "ISO-10303-21;" "HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;" "DATA;"
             (conj @rows "ENDSEC;" "END-ISO-10303-21;")))))

(defn point [& coordinates] [:CartesianPoint (vec coordinates)])

(defn direction [& coordinates] [:Direction (vec coordinates)])

(defn axes [x y z] [:Axis2Placement3D (point x y z) nil nil])

(defn extruded [profile depth] [:ExtrudedAreaSolid profile nil (direction 0 0 1) depth])

(defn block [[x y z] size] (into [:Block (axes x y z)] size))

(defn shape [items] [:ShapeRepresentation nil "Body" nil (vec items)])

(defn element
  ([element-name item] (element :Wall element-name nil item))
  ([kind element-name placement & items]
   [kind "id" nil element-name nil nil placement [:ProductDefinitionShape nil nil [(shape items)]]]))

(defn project [& units] [:Project "id" nil nil nil nil nil nil nil [:UnitAssignment (vec units)]])

(defn surface-style [style-name rgb transparency]
  [:SurfaceStyle style-name 'BOTH [[:SurfaceStyleRendering (into [:ColourRgb nil] rgb) transparency]]])

(defn voids [wall opening] [:RelVoidsElement "id" nil nil nil wall opening])

;; 3MF

(defn zip
  "Returns an archive of `entries`, a map from names to contents."
  [entries]
  (let [bytes (ByteArrayOutputStream.)]
    (with-open [out (ZipOutputStream. bytes)]
      (doseq [[entry-name content] entries]
        (.putNextEntry out (ZipEntry. ^String entry-name))
        (.write out ^bytes (fix/as-bytes content))))
    (.toByteArray bytes)))

(defn xml
  "Returns the text of an element, [tag attributes & children]."
  [element]
  (if (vector? element)
    (let [[tag attributes & children] element]
      (str "<" (name tag) (str/join (for [[k v] attributes] (str " " (name k) "=\"" v "\""))) ">"
           (str/join (map xml children)) "</" (name tag) ">\n"))
    (str/join " " (if (seq? element) (map xml element) [element]))))

(defn tetrahedron
  "Returns a 3MF object with legs of 10, 20 and 30 along x, y and z. `triangle` has attributes for each of its faces."
  [attributes triangle]
  [:object attributes
   [:mesh {}
    [:vertices {} (for [[x y z] [[0 0 0] [10 0 0] [0 20 0] [0 0 30]]] [:vertex {:x x :y y :z z}])]
    [:triangles {} (for [[a b c] [[0 2 1] [0 1 3] [0 3 2] [1 2 3]]] [:triangle (assoc triangle :v1 a :v2 b :v3 c)])]]])

(defn model-entry [unit resources items]
  (xml [:model {:unit unit
                :xmlns "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
                :xmlns:m "http://schemas.microsoft.com/3dmanufacturing/material/2015/02"
                :xmlns:p "http://schemas.microsoft.com/3dmanufacturing/production/2015/06"}
        [:resources {} (seq resources)]
        [:build {} (for [item items] [:item item])]]))

(defn three-mf
  ([entry] (three-mf entry {}))
  ([entry others]
   (zip (assoc others
               "3D/3dmodel.model" entry
               "_rels/.rels" (xml [:Relationships {}
                                   [:Relationship {:Target "/3D/3dmodel.model"
                                                   :Type "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"}]])))))

;; COLLADA

(defn- effect [id diffuse]
  [:effect {:id (str id "-effect")}
   [:profile_COMMON {}
    (when (string? diffuse)
      (list [:newparam {:sid "surface"} [:surface {:type "2D"} [:init_from {} (str id "-image")]]]
            [:newparam {:sid "sampler"} [:sampler2D {} [:source {} "surface"]]]))
    [:technique {:sid "common"}
     [:lambert {} [:diffuse {} (if (string? diffuse)
                                 [:texture {:texture "sampler" :texcoord "uv"}]
                                 [:color {} (seq (conj diffuse 1))])]]]]])

(defn- source [id names rows]
  [:source {:id id}
   [:float_array {:id (str id "-array") :count (count (flatten rows))} (flatten rows)]
   [:technique_common {}
    [:accessor {:source (str "#" id "-array") :count (count rows) :stride (count names)}
     (for [param names] [:param {:name param :type "float"}])]]])

(defn collada
  "Returns a COLLADA file that has a unit square in the xy plane for each of `nodes`.
  A node has a :name, perhaps :at and :scale, and as :diffuse a colour or the name of a picture."
  [metres up nodes]
  (let [nodes (map-indexed #(assoc %2 :id (str "n" %1)) nodes)]
    (xml [:COLLADA {:xmlns "http://www.collada.org/2005/11/COLLADASchema" :version "1.4.1"}
          [:asset {} [:unit {:meter metres :name "unit"}] [:up_axis {} up]]
          [:library_images {} (for [{:keys [id diffuse]} nodes :when (string? diffuse)]
                                [:image {:id (str id "-image")} [:init_from {} diffuse]])]
          [:library_effects {} (for [{:keys [id diffuse]} nodes] (effect id diffuse))]
          [:library_materials {} (for [{:keys [id]} nodes]
                                   [:material {:id (str id "-paint") :name (str id "-paint")}
                                    [:instance_effect {:url (str "#" id "-effect")}]])]
          [:library_geometries {}
           [:geometry {:id "square"}
            [:mesh {}
             (source "xyz" "XYZ" fix/square)
             (source "uv" "ST" (map pop fix/square))
             [:vertices {:id "corners"} [:input {:semantic "POSITION" :source "#xyz"}]]
             [:triangles {:count 2 :material "paint"}
              [:input {:semantic "VERTEX" :source "#corners" :offset 0}]
              [:input {:semantic "TEXCOORD" :source "#uv" :offset 0 :set 0}]
              [:p {} "0 1 2 0 2 3"]]]]]
          [:library_visual_scenes {}
           [:visual_scene {:id "scene"}
            (for [{:keys [id at scale] :as node} nodes]
              [:node {:id id :name (:name node)}
               [:translate {} (seq (or at [0 0 0]))]
               [:scale {} (repeat 3 (or scale 1))]
               [:instance_geometry {:url "#square"}
                [:bind_material {} [:technique_common {} [:instance_material {:symbol "paint" :target (str "#" id "-paint")}]]]]])]]
          [:scene {} [:instance_visual_scene {:url "#scene"}]]])))

;; Pictures

(defn tga
  "Returns a TGA file of an image type, with so many bits to a pixel. `body` is its bytes after the header."
  [{:keys [type size bits descriptor colors] :or {descriptor 0 colors 0}} & body]
  (apply fix/joined
         (fix/packed :little [:i8 0 (min 1 colors) type] [:i16 0 colors] [:i8 (if (pos? colors) 24 0)] [:i16 0 0 size]
                     [:i8 bits descriptor])
         body))

(defn webp
  "Returns a lossless WebP file of one pixel. Each of its five prefix codes has one symbol, so the pixel itself takes no bits."
  [[r g b]]
  (let [fields (concat [[0x2f 8] [0 32] [0 3]] (mapcat (fn [symbol] [[5 3] [symbol 8]]) [g r b 255 0]))
        bits (mapcat (fn [[value width]] (map #(bit-and 1 (bit-shift-right value %)) (range width))) fields)
        body (map #(reduce + (map-indexed (fn [i bit] (bit-shift-left bit i)) %)) (partition-all 8 bits))
        body (take 24 (concat body (repeat 0)))]
    (fix/joined "RIFF" (fix/packed :little [:i32 36]) "WEBPVP8L" (fix/packed :little [:i32 24]) body)))

;; OBJ

(defn terrain
  "Returns an OBJ file of uneven ground, with normals and texture coordinates."
  [side]
  (apply fix/lines
         (concat (for [z (range side) x (range side) :let [y (Math/sin (+ x (* z z)))]]
                   (format "v %s %s %s\nvn %s %s 0\nvt %s %s" x y z (Math/sin y) (Math/cos y) (/ x 64.0) (/ z 64.0)))
                 (for [z (range (dec side)) x (range 1 side) :let [a (+ x (* side z))]]
                   (str/join " " (cons "f" (map #(str % "/" % "/" %) [a (+ a side) (+ a side 1) (inc a)])))))))

;; FBX

(defn fbx
  "Returns a text FBX file of the red unit square \"sign\" in the xy plane, moved by (1, 2, 3). `settings` are global."
  [settings]
  (fix/lines "; FBX 7.4.0 project file" "FBXHeaderExtension:  {" "\tFBXHeaderVersion: 1003" "\tFBXVersion: 7400" "}"
             "GlobalSettings:  {" "\tVersion: 1000" "\tProperties70:  {"
             (str/join "\n" (for [[k v] settings]
                              (format "\t\tP: \"%s\", \"%s\", \"\", \"\",%s" (name k) (if (int? v) "int" "double") v)))
             "\t}" "}"
             "Objects:  {"
             "\tGeometry: 1, \"Geometry::\", \"Mesh\" {"
             "\t\tVertices: *12 {" (str "\t\t\ta: " (str/join "," (flatten fix/square))) "\t\t}"
             "\t\tPolygonVertexIndex: *4 {" "\t\t\ta: 0,1,2,-4" "\t\t}"
             "\t\tLayerElementMaterial: 0 {" "\t\t\tMappingInformationType: \"AllSame\""
             "\t\t\tReferenceInformationType: \"IndexToDirect\"" "\t\t\tMaterials: *1 {" "\t\t\t\ta: 0" "\t\t\t}" "\t\t}"
             "\t\tLayer: 0 {" "\t\t\tLayerElement:  {" "\t\t\t\tType: \"LayerElementMaterial\"" "\t\t\t\tTypedIndex: 0"
             "\t\t\t}" "\t\t}" "\t}"
             "\tModel: 2, \"Model::sign\", \"Mesh\" {" "\t\tVersion: 232" "\t\tProperties70:  {"
             "\t\t\tP: \"Lcl Translation\", \"Lcl Translation\", \"\", \"A\",1,2,3" "\t\t}" "\t}"
             "\tMaterial: 3, \"Material::red\", \"\" {" "\t\tShadingModel: \"lambert\"" "\t\tProperties70:  {"
             "\t\t\tP: \"DiffuseColor\", \"Color\", \"\", \"A\",1,0.2,0" "\t\t}" "\t}" "}"
             "Connections:  {" "\tC: \"OO\",2,0" "\tC: \"OO\",1,2" "\tC: \"OO\",3,2" "}"))
