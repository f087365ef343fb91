(ns fathom.io.model.ifc-test
  "Each solid is held to the volume and the area that geometry gives it."
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.io.model.fixtures :as fix :refer [close?]]
   [fathom.io.model.samples :as ifc :refer [axes block direction element extruded point]]))

(defn- model [& entities] (fix/model "m.ifc" (apply ifc/step entities)))

(defn- measures [& entities] (fix/volume-and-area (fix/triangles (apply model entities))))

(defn- near? [expected actual]
  (and (<= (count expected) (count actual))
       (every? true? (map #(< (abs (- %1 %2)) (* 1e-5 (abs %1))) expected actual))))

(defn- polygon-area
  "The area of the regular polygon that stands for a circle."
  [sides radius]
  (* 1/2 sides radius radius (Math/sin (/ (* 2 Math/PI) sides))))

(defn- profile [kind & dimensions] (into [kind 'AREA nil nil] dimensions))

(defn- outline [& corners] [:Polyline (mapv #(apply point %) (concat corners (take 1 corners)))])

(defn- bounded [curve] [:ArbitraryClosedProfileDef 'AREA nil curve])

(def half-disc
  [:CompositeCurve
   [[:CompositeCurveSegment 'CONTINUOUS 'T [:Polyline [(point -2 0) (point 2 0)]]]
    [:CompositeCurveSegment 'CONTINUOUS 'T
     [:TrimmedCurve [:Circle [:Axis2Placement2D (point 0 0) nil] 2] [{:ParameterValue 0}] [(point -2 0)] 'T 'PARAMETER]]]])

(def profiles
  "Profiles, with their areas."
  {(profile :RectangleProfileDef 4 3) 12
   (profile :RectangleHollowProfileDef 4 3 0.5) 6
   (profile :RoundedRectangleProfileDef 4 2 1) (+ 4 (polygon-area 32 1))
   (profile :IShapeProfileDef 4 6 0.5 1 0.5) (+ 10 (- 1 (polygon-area 32 0.5)))
   (profile :CircleProfileDef 2) (polygon-area 32 2)
   (profile :CircleHollowProfileDef 2 0.5) (- (polygon-area 32 2) (polygon-area 32 1.5))
   (profile :EllipseProfileDef 2 3) (* 6 (polygon-area 32 1))
   (profile :IShapeProfileDef 4 6 0.5 1) 10
   (profile :LShapeProfileDef 6 4 1) 9
   (profile :TShapeProfileDef 6 4 0.5 1) 6.5
   (profile :UShapeProfileDef 6 4 0.5 1) 10
   (profile :ZShapeProfileDef 6 4 0.5 1) 10
   (profile :CShapeProfileDef 6 4 0.5 1.5) 7.5
   (bounded (outline [0 0] [0 3] [1 3] [1 1] [3 1] [3 0])) 5
   (bounded half-disc) (/ (polygon-area 32 2) 2)
   (bounded [:IndexedPolyCurve [:CartesianPointList2D [[2 0] [0 2] [-2 0]]] [{:ArcIndex [1 2 3]} {:LineIndex [3 1]}]])
   (/ (polygon-area 32 2) 2)
   [:ArbitraryProfileDefWithVoids 'AREA nil (outline [0 0] [4 0] [4 4] [0 4]) [(outline [1 1] [2 1] [2 2] [1 2])]] 15})

(deftest an-extrusion-has-the-area-of-its-profile
  (doseq [[section area] profiles]
    (is (near? [(* 2 area)] (measures (element "a" (extruded section 2)))) (first section))))

(def corners [[0 0 0] [1 0 0] [0 2 0] [0 0 3]])
(def faces [[1 3 2] [1 2 4] [1 4 3] [2 3 4]])

(def brep
  [:FacetedBrep [:ClosedShell (for [face faces]
                                [:Face [[:FaceOuterBound [:PolyLoop (for [i face] (apply point (corners (dec i))))] 'T]]])]])

(def cube (block [0 0 0] [2 2 2]))

(defn- half-space [z behind?] [:HalfSpaceSolid [:Plane (axes 0 0 z)] (if behind? 'T 'F)])

(def solids
  "Solids, with their volumes and perhaps their areas."
  {brep [1 9]
   [:TriangulatedFaceSet [:CartesianPointList3D corners] nil 'T faces] [1 9]
   [:PolygonalFaceSet [:CartesianPointList3D corners] 'T (for [face faces] [:IndexedPolygonalFace face])] [1 9]
   [:SweptDiskSolid [:Polyline [(point 0 0 0) (point 3 4 0)]] 1] [(* 5 (polygon-area 12 1))]
   [:SweptDiskSolid [:Polyline [(point 0 0 0) (point 3 4 0)]] 2 1 0.5 1] [(* 2.5 (- (polygon-area 32 2) (polygon-area 32 1)))]
   [:RevolvedAreaSolid (bounded (outline [1 0] [2 0] [2 3] [1 3])) nil [:Axis1Placement (point 0 0 0) (direction 0 1 0)] Math/PI]
   [(* 3/2 (- (polygon-area 32 2) (polygon-area 32 1)))]
   [:BooleanResult 'DIFFERENCE cube (block [1 1 1] [2 2 2])] [7 24]
   [:BooleanResult 'UNION cube (block [1 0 0] [2 2 2])] [12 32]
   [:BooleanResult 'INTERSECTION cube (block [1 0 0] [2 2 2])] [4 16]
   [:BooleanClippingResult 'DIFFERENCE cube (half-space 0.5 false)] [2 12]
   [:BooleanClippingResult 'DIFFERENCE cube (half-space 0.5 true)] [6 20]
   [:BooleanClippingResult 'DIFFERENCE cube
    [:PolygonalBoundedHalfSpace [:Plane (axes 0 0 1)] 'F (axes 0 0 0) (outline [0 0] [1 0] [1 2] [0 2])]] [6 22]})

(deftest a-solid-has-its-volume-and-no-face-twice
  (doseq [[solid expected] solids]
    (is (near? expected (measures (element "a" solid))) (pr-str (take 2 solid)))))

(def wall (element "wall" (block [0 0 0] [10 1 3])))

(defn opening [corner size] (ifc/voids wall (element :OpeningElement "hole" nil (block corner size))))

(deftest openings-are-cut-and-not-drawn
  (are [expected openings] (near? expected (apply measures wall openings))
    [28 88] [(opening [1 0 1] [2 1 1])]
    [28 86] [(opening [1 -1 0] [1 3 2]) (opening [20 0 0] [1 1 1]) (opening [1 0 0] [1 1 2])
             (ifc/voids (element "other" (block [0 0 0] [0 0 0])) (element :OpeningElement "hole" nil cube))]
    [27 88] [(opening [1 0 1] [2 1 1]) (opening [2 0 1] [2 1 1])])
  (is (= ["wall"] (fix/names (model wall (opening [1 0 1] [2 1 1]) (element :Space "room" nil cube))))))

(def millimetres [:SIUnit nil 'LENGTHUNIT 'MILLI 'METRE])

(def feet
  [:ConversionBasedUnit nil 'LENGTHUNIT "foot" [:MeasureWithUnit {:LengthMeasure 304.8} millimetres]])

(deftest a-model-is-in-metres-with-y-up
  (let [storey [:LocalPlacement nil (axes 0 0 100)]
        turned [:LocalPlacement storey [:Axis2Placement3D (point 10 0 0) nil (direction 0 1 0)]]]
    (doseq [[unit metres] {millimetres 0.001 feet 0.3048}]
      (is (close? (map #(* metres %) [8 100 -1 10 103 0])
                  (fix/bounds (fix/triangles (model (ifc/project unit) (element :Wall "a" turned (block [0 0 0] [1 2 3]))))))))))

(deftest survey-coordinates-keep-their-millimetres
  (is (close? [500000.001 0 -4000001.002 500001.001 1 -4000000.002]
              (fix/bounds (fix/triangles (model (element "a" (block [500000.001 4000000.002 0] [1 1 1]))))))))

(defn mapped [x second-axis]
  [:MappedItem [:RepresentationMap (axes 0 0 0) (ifc/shape [brep])]
   [:CartesianTransformationOperator3D nil second-axis (point x 0 0) 2 nil]])

(deftest copies-share-a-mesh-and-a-mirrored-one-keeps-its-outside
  (let [[a b c] (:parts (model (element "a" (mapped 0 nil)) (element "b" (mapped 5 nil))
                               (element "c" (mapped 0 (direction 0 -1 0)))))]
    (is (identical? (:mesh a) (:mesh b)))
    (is (close? [5 0 -4 7 6 0] (fix/bounds (:triangles b))))
    (is (close? [0 0 0 2 6 4 8 36] [(fix/bounds (:triangles c)) (fix/volume-and-area (:triangles c))]))))

(def styled
  (let [door (element :Door "T\\X2\\00FC\\X0\\r ''A''" nil cube brep)
        oak [:Material "oak"]
        oak-style [:StyledItem nil [(ifc/surface-style "oak" [0.5 0.25 0] nil)] nil]]
    [door
     [:StyledItem brep [[:PresentationStyleAssignment [(ifc/surface-style "glass" [0 0 1] 0.75)]]] nil]
     [:MaterialDefinitionRepresentation nil nil [[:StyledRepresentation nil nil nil [oak-style]]] oak]
     [:RelAssociatesMaterial "id" nil nil nil [door] [:MaterialLayerSet [[:MaterialLayer oak 1 nil]] nil]]]))

(deftest parts-take-the-names-of-elements-and-the-colours-of-styles
  (let [{:keys [parts] :as result} (apply model styled)]
    (is (= ["Tür 'A'.oak" "Tür 'A'.glass"] (fix/names result)))
    (is (close? [[0.5 0.25 0] [0 0 1]] (map :color parts)))
    (is (close? [1 0.25] (map :opacity parts)))))

(deftest a-file-as-people-save-it-is-its-clean-twin
  (let [text (ifc/step (element "Tür; /* 1 */" brep))]
    (doseq [[form content] (assoc (fix/saved-forms text) :comments (str/replace text "," " /* a, b; */ ,\n"))]
      (testing form
        (let [result (fix/model "m.IFC" content)]
          (is (= ["Tür; /* 1 */"] (fix/names result)))
          (is (close? [1 9] (fix/volume-and-area (fix/triangles result)))))))))

(deftest a-shape-that-is-not-read-is-named-and-the-rest-is-kept
  (let [{:keys [warnings] :as result} (model wall (element "vault" [:SectionedSpine]))]
    (is (= ["wall"] (fix/names result)))
    (is (re-find #"a shape of vault is left out.*IFCSECTIONEDSPINE" (first warnings)))))

(deftest a-mistake-is-refused
  (let [text (ifc/step wall)]
    (are [message content] (re-find message (fix/refusal (fix/model "m.ifc" content)))
      #"m.ifc: an IFC file starts with" "<ifcXML/>"
      #"truncated" (subs text 0 200)
      #"on line 6, expected ," (str/replace text "10,1" "10 1")
      #"no faces.*refers to an entity that the file lacks" (str/replace text "(#3)" "(#99)"))))

(deftest a-few-lines-cannot-ask-for-endless-work
  (let [row #(format "#%d=IFCREPRESENTATIONMAP($,#%d);#%d=IFCSHAPEREPRESENTATION($,'Body',$,(#%d,#%d));#%d=IFCMAPPEDITEM(#%d,#9);"
                     (+ % 1) (+ % 2) (+ % 2) (+ % 10) (+ % 10) % (+ % 1))
        doublings (str "#9=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#1,$,$);" (str/join (map row (range 100 500 10)))
                       "#500=IFCPOLYLINE(());")
        text (-> (ifc/step wall) (str/replace "(#3)" "(#100)") (str/replace "DATA;" (str "DATA;" doublings)))]
    (is (re-find #"more work to build than the limit" (fix/refusal (fix/model "m.ifc" text))))))

(deftest a-face-set-that-is-closed-is-cut-though-it-does-not-say-so
  (let [cut #(let [wall (element "wall" [:TriangulatedFaceSet [:CartesianPointList3D corners] nil nil %])]
               (model wall (ifc/voids wall (element :OpeningElement "hole" nil (block [-1 -1 1.5] [3 3 3])))))]
    (is (near? [7/8] (fix/volume-and-area (fix/triangles (cut faces)))))
    (is (re-find #"opening is not cut" (first (:warnings (cut (pop faces))))))))

(deftest no-shape-vanishes
  (doseq [identifier ["Model" "Brep" "Reference"]]
    (is (near? [8] (measures [:Wall "id" nil "a" nil nil nil
                              [:ProductDefinitionShape nil nil [(assoc (ifc/shape [cube]) 2 identifier)]]]))))
  (is (close? [6] (rest (measures (element "a" [:GeometricSet [[:CurveBoundedPlane [:Plane (axes 0 0 0)]
                                                                (outline [0 0] [3 0] [3 2] [0 2]) []]]]))))))

(deftest an-unset-second-axis-is-y-even-where-that-mirrors
  (let [item (assoc (mapped 0 nil) 2 [:CartesianTransformationOperator3D (direction -1 0 0) nil (point 0 0 0) nil nil])]
    (is (close? [-1 0 -2 0 3 0] (fix/bounds (fix/triangles (model (element "a" item))))))))

(deftest a-slab-with-many-holes
  (let [slab (element "slab" (block [0 0 0] [24 24 1]))
        holes (for [x (range 12), y (range 12)]
                (ifc/voids slab (element :OpeningElement "hole" nil (block [(+ 0.5 (* 2 x)) (+ 0.5 (* 2 y)) -1] [1 1 3]))))]
    (is (near? [(- 576 144) (+ (* 2 (- 576 144)) 96 (* 4 144))] (apply measures slab holes)))))
