(ns fathom.scan-test
  (:require
   [clojure.edn :as edn]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.scan :as scan]
   [fathom.scan.support :refer [box confirmed? fights pair poster quad report wall]]
   [fathom.test.expect :refer [near? refusal]]
   [fathom.test.support :as support])
  (:import
   (java.awt.image BufferedImage)
   (java.io File)
   (java.util Random)
   (javax.imageio ImageIO)))

(defn- lifted [object gap]
  (assoc-in object [:transform :translate 2] gap))

(deftest a-poster-on-a-wall
  (let [{:keys [report] :as result} (scan/run {:objects [wall poster]} nil)
        [overlap & others] (:overlaps report)]
    (is (= {:front :poster :back :wall :count 1 :area 0.75 :gap 0.0 :from-distance 0.0 :exposed? true :visible? true}
           (select-keys overlap [:front :back :count :area :gap :from-distance :exposed? :visible?])))
    (is (= [1 :z-fighting nil] [(:version report) (:verdict report) others]))
    (is (near? [0.5 0.25 0 0 0 1] (concat (:position overlap) (:normal overlap)) 1e-6))
    (is (confirmed? result overlap))
    (is (= report (edn/read-string (pr-str report))))
    (testing "the diagonal is 5, and the report says what follows from it"
      (is (= {:format :unorm24 :near 0.05 :distance 10.0 :assumed [:format :near :far :distance]}
             (select-keys (:settings report) [:format :near :distance :assumed])))
      (is (str/includes? (last (scan/lines report)) "Assumed: the format, the near plane, the distance.")))))

(deftest a-gap-fights-from-where-it-is-one-step
  ;; A step of b bits at distance d is d^2 (f - n) / (f n 2^b).
  (doseq [[settings near far bits] [[{:projection {:near 0.01 :far 1000}} 0.01 1000 24]
                                    [{:preset :three-js} 0.1 2000 24]
                                    [{:projection {:near 1 :far 100} :depth-buffer {:format :unorm16}} 1 100 16]]
          :let [gap 0.001
                expected (Math/sqrt (/ (* gap far near (Math/pow 2 bits)) (- far near)))
                scene (assoc settings :objects [(quad :wall [0 0 0] 40 30) (quad :poster [0 0 gap] 10 10)])
                {{[overlap] :overlaps} :report :as result} (scan/run scene nil)]]
    (is (near? [gap 100] [(:gap overlap) (:area overlap)] 1e-6))
    (is (near? expected (:from-distance overlap) (* 0.005 expected)))
    (is (= :poster (:front overlap)))
    (is (confirmed? result overlap))
    (is (empty? (:overlaps (scan/scan scene {:distance (* 0.98 expected)}))))
    (is (= :z-fighting (:verdict (scan/scan scene {:distance (* 1.05 expected)})))))
  (is (= :clean (:verdict (report [wall (lifted poster 1e-4)] {:preset :bevy}))))
  (is (= :z-fighting (:verdict (report [wall (lifted poster 1e-4)] {:projection {:near 0.001}})))))

(def ^:private floor {:id :floor :mesh {:shape :quad} :transform {:rotate [-90 0 0] :scale 10}})

(deftest what-is-no-fight
  (are [objects settings] (= :clean (:verdict (report objects settings)))
    [] {}
    [floor (box :crate [0 0.5 0] 1)] {}
    [floor (box :crate [0 0.5 0] 1)] {:cull :back}
    [(box :slab [0 -0.1 0] [10 0.2 10]) (box :crate [0 0.5 0] 1)] {:cull :none}
    (for [x (range 3), y (range 3)] (quad (str x y) [(* 0.1 x) (* 0.1 y) 0] 0.1 0.1)) {}
    (for [x (range 3), y (range 3), z (range 3)] (box (str x y z) [x y z] 1)) {}
    [(box :a [0 0 0] 1) (box :b [0.3 0.4 0.2] 1)] {}
    [wall (assoc-in poster [:transform :rotate] [0 5 0])] {}
    [(assoc wall :color :red) (assoc poster :color :red)] {}
    [wall (assoc-in poster [:transform :rotate] [0 180 0])] {:cull :back}
    [wall (assoc poster :polygon-offset {:factor -1 :units -1})] {}
    [wall (assoc poster :depth-func {:compare :always})] {}
    [wall (assoc poster :check? false)] {}
    [(assoc wall :opacity 0.5) (assoc poster :opacity 0.5)] {}
    [wall (assoc wall :id :again)] {:depth-func {:compare :lequal}}
    [wall] {:passes [{:shading {:type :none}} {:depth-func {:compare :equal :write? false}}]}))

(deftest what-is-a-fight
  (are [objects settings] (= :z-fighting (:verdict (report objects settings)))
    [wall (assoc-in poster [:transform :rotate] [0 180 0])] {}
    [floor (box :crate [0 0.5 0] 1)] {:cull :none}
    [wall (assoc poster :opacity 0.5)] {}
    [wall (assoc poster :polygon-offset {:factor -1 :units -1})] {:depth-buffer {:encoding :log}}
    [wall poster] {:passes [{:shading {:type :none}} {:depth-func {:compare :equal :write? false}}]}
    [wall poster] {:projection {:type :orthographic}}
    [wall (box :shadow [0 0 0] [1 1 0])] {}
    [wall (assoc-in poster [:transform :scale] [-1 1 1])] {:cull :back :front-face :mesh}
    (for [object [wall poster]] (update object :transform vector {:rotate [20 30 40] :translate [5e5 4e6 100]})) {}))

(deftest what-can-be-seen
  (let [inward #(assoc % :cull :front)
        walls (for [axis (range 3), side [-1 1]]
                (box (str "side-" axis side) (assoc [0 0 0] axis (* 3 side)) (assoc [6.2 6.2 6.2] axis 0.2) {:color :grey}))
        exposed? (fn [around settings]
                   (let [result (scan/run (assoc settings :objects (into [wall poster] around)) nil)
                         overlap (first (filter #(= #{:poster :wall} (pair %)) (:overlaps (:report result))))]
                     (is (= (:exposed? overlap) (some? (:camera overlap))))
                     (when (:exposed? overlap) (is (confirmed? result overlap)))
                     (:exposed? overlap)))]
    (are [expected around settings] (= expected (exposed? around settings))
      false [(box :safe [0 0 0] 6)] {}
      false [(box :safe [0 0 0] 6)] {:cull :back}
      false [(box :safe [0 0 0] [4.5 3.5 3]) (inward (box :room [0 0 0] 9))] {:cull :back}
      false [(quad :cover [0.5 0.25 0.01] 2 2)] {:cull :back}
      true [(quad :cover [0.5 0.25 0.01] 2 2)] {}
      true [(quad :cover [0.5 0.25 0.01] 0.9 2)] {:cull :back}
      true [(box :case [0 0 0] 6 {:opacity 0.3})] {}
      true [(inward (box :room [0 0 0] 6))] {}
      true walls {}
      true walls {:cull :back}
      true [(box :sky [0 0 0] 20)] {:camera {:eye [0 0 5] :target [0 0 0]}})))

(deftest parts-that-are-far-apart-for-their-size-are-no-overlap
  (let [cards (for [i (range 50)] (quad i [0 0 (if (= 1 i) 0.3 i)] 1 1))]
    (is (= [#{0 1}] (map pair (:overlaps (scan/scan {:objects cards :projection {:near 1e-7}} nil)))))))

(deftest a-gap-does-not-fight-in-a-room-that-is-too-small-to-stand-back-in
  (let [room (for [axis (range 3), side [-1 1]]
               (box (str axis side) (assoc [0 0 0] axis (* 3 side)) (assoc [6.2 6.2 6.2] axis 0.2) {:color :grey}))
        verdict #(:verdict (scan/scan {:objects (into [wall (lifted poster 1e-4)] %) :projection {:near 0.1}} {:distance 50}))]
    (is (= [:z-fighting :clean] (map verdict [nil room])))))

(deftest seams-and-crumbs-are-only-at-risk
  (are [verdict area objects] (let [{[overlap] :overlaps :as found} (report objects)]
                                (and (= verdict (:verdict found)) (near? area (:area overlap) (* 0.01 area))))
    :at-risk 1e-4 [(quad :a [0 0 0] 1 1) (quad :b [(- 1 1e-4) 0 0] 1 1)]
    :at-risk 5e-4 [(quad :a [0 0 0] 1 1) (quad :b [(- 1 5e-4) 0 0] 1 1)]
    :z-fighting 0.01 [(quad :a [0 0 0] 1 1) (quad :b [0.99 0 0] 1 1)]
    :at-risk 1e-6 [wall (quad :speck [0 0 0] 0.001 0.001)]
    :z-fighting 1e-3 [wall (quad :label [0 0 0] 0.05 0.02)]))

(deftest the-holes-of-a-mask-are-no-overlap
  (support/with-temp-dir [dir]
    (let [masked (fn [file-name opaque-columns]
                   (let [image (BufferedImage. 4 1 BufferedImage/TYPE_INT_ARGB)]
                     (dotimes [x opaque-columns] (.setRGB image x 0 (unchecked-int 0xffff0000)))
                     (ImageIO/write image "png" (File. dir file-name))
                     {:texture {:file (str (File. dir file-name))} :alpha-cutoff 0.5}))]
      (is (near? (/ 0.75 4) (:area (first (fights (report [wall (merge poster (masked "quarter.png" 1))])))) 0.01))
      (is (empty? (:overlaps (report [wall (merge poster (masked "none.png" 0))]))))
      (is (= :z-fighting (:verdict (report [wall poster (quad :net [0.5 0.25 0.01] 1.2 1 (masked "half.png" 2))] {:cull :back})))))))

(deftest copies-are-one-row-and-the-worst-comes-first
  (let [copies (for [n (range 40), object [wall poster]]
                 (-> (update object :id #(str (name %) "." n))
                     (update :transform vector {:rotate [0 (* 17 n) 0] :translate [0 (* 5 n) 0]})))
        rows (:overlaps (report (concat [(quad :label [9 0 0] 0.5 0.5) (quad :sign [9 0 0] 1 1)
                                         (quad :x [20 0 0] 9 9 {:color :red}) (quad :y [20 0 0] 8 8 {:color :red})]
                                        copies)))]
    (is (= [["poster.0" 40 0.75] [:label 1 0.25] [:y 1 64.0]] (map (juxt :front :count :area) rows)))
    (is (= 40 (count (distinct (map :front (:copies (first rows)))))))))

(deftest an-instance-is-scanned-once-and-looked-at-in-each-place
  (let [mesh {:positions [[0 0 0] [2 0 0] [0 2 0] [0 0 0] [1 0 0] [0 1 0]] :triangles [[0 1 2] [3 4 5]]
              :colors (concat (repeat 3 [1 0 0]) (repeat 3 [0 0 1]))}
        objects (for [n (range 30)] {:mesh {:shared :flag} :transform {:rotate [n n n] :translate [(* 9 n) 0 0]}})
        {:keys [report scan]} (scan/run {:meshes {:flag mesh} :objects (conj (vec objects) (box :safe [0 0 0] 6))} nil)]
    (is (= [[29 true 0.5] [1 false 0.5]] (map (juxt :count :exposed? :area) (:overlaps report))))
    (is (= 1 (count (distinct (for [overlap (.overlaps scan)] (.patch (.sight (first (.places overlap)))))))))))

(deftest a-pile-is-one-finding
  (let [random (Random. 5)
        shifts (vec (repeatedly 2000 #(.nextDouble random)))
        ;; Two unit squares or more cover all from the second least shift to one past the second greatest.
        area (+ 1 (- (second (sort > shifts)) (second (sort shifts))))
        one-mesh {:positions (for [x shifts, [dx y] [[0 0] [1 0] [1 1] [0 1]]] [(+ x dx) y 0])
                  :colors (for [n (range 2000), _ (range 4)] (mapv #(/ (rem (quot n %) 13) 12.0) [1 13 169]))
                  :triangles (for [n (range 0 8000 4), corners [[0 1 2] [0 2 3]]] (map #(+ n %) corners))}]
    (doseq [[objects pile] [[[{:mesh one-mesh}] 0]
                            [(map-indexed #(quad %1 [%2 0 0] 1 1) shifts) 2000]]
            :let [{:keys [report scan]} (scan/run {:objects objects} nil)
                  [overlap & others] (:overlaps report)]]
      (is (= [:z-fighting nil pile] [(:verdict overlap) others (count (:pile overlap))]))
      (is (near? area (:area overlap) 0.01))
      (is (> 2000 (count (mapcat #(.pieces %) (mapcat #(.places %) (.overlaps scan)))))))))

(deftest threads-do-not-change-the-report
  (let [scene {:objects (for [n (range 60)] (box n [(* 0.7 (rem n 8)) (* 0.9 (quot n 8)) 0] 1))}]
    (is (seq (fights (scan/scan scene nil))))
    (is (apply = (repeatedly 3 #(scan/scan scene nil))))))

(deftest triangles-without-area-or-without-a-place-are-passed-over
  (let [junk (fathom.mesh.Mesh/of (double-array [0 0 0, 1 1 0, 2 2 0, ##NaN 0 0, 0 ##Inf 0]) (int-array [0 1 2, 0 0 0, 0 1 3, 0 1 4]))]
    (is (= [#{:poster :wall}] (map pair (:overlaps (report [wall poster {:mesh junk}])))))))

(deftest bad-options-are-refused
  (are [options words] (str/includes? (refusal (scan/scan {:objects [wall]} options)) words)
    {:distance 0} "above 0"
    {:distanse 5} "Did you mean :distance"
    {:ignore {:a 1}} "must be a pattern"
    {:ignore [["a" "b" "c"]]} "must be a pattern"
    {:baseline 5.5} "must be the path"
    {:baseline {:verdict :clean}} "is no baseline"
    {:baseline {:version 2 :overlaps []}} "reads version 1"
    {:baseline {:overlaps [{:front "a"}]}} "overlap 0"))
