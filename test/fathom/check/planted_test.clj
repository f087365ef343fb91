(ns fathom.check.planted-test
  "No misses: planted fights, against a brute-force ray test and against Mesa."
  (:require
   [clojure.test :refer [deftest is testing]]
   [fathom.check.rays :as rays]
   [fathom.check.scenes :as scenes]
   [fathom.core :as fathom]
   [fathom.test.mesa :as mesa]
   [fathom.test.support :as support]))

(def ^:private pixels
  (for [x (range (:width scenes/small)), y (range (:height scenes/small))] [x y]))

(defn- by-rays
  "The pixels of `scene` where both objects are :hit, and those among them that show the :wrong one."
  [scene]
  (let [frame (fathom/render scene)
        cast (rays/caster scene)
        both (for [[x y] pixels
                   :let [shown (fathom/id-at frame x y)
                         hits (when shown (cast x y))]
                   :when (next hits)]
               (not= shown (second (first hits))))]
    {:hit (count both) :wrong (count (filter true? both))}))

(def ^:private snapped-pixels
  "Snapping moves an edge by 1/512 pixel, so along these outlines a ray and a pixel disagree a few times at most."
  3)

(deftest each-planted-cause-is-found-and-named
  (doseq [cause [:storage :state :coplanar], seed (range 4)
          :let [scene (scenes/planted cause seed)
                {:keys [verdict fights] counts :pixels} (fathom/check scene {:advice? false})
                {:keys [hit wrong]} (by-rays scene)]]
    (testing [cause seed]
      (is (= :z-fighting verdict))
      (is (= [[:sign :wall cause true]] (map (juxt :front :back :cause :visible?) fights)))
      (is (<= (abs (- hit (:wrong counts) (:tied counts))) snapped-pixels))
      (if (= :coplanar cause)
        (is (zero? (:wrong counts)))
        (is (<= (abs (- wrong (:wrong counts))) snapped-pixels))))))

(deftest a-fight-that-float64-ends-is-arithmetic
  (doseq [seed (range 6)
          :let [scene (scenes/planted :arithmetic seed)
                {:keys [verdict fights] counts :pixels} (fathom/check scene {:advice? false})]]
    (testing seed
      (is (= [[:sign :wall :arithmetic]] (map (juxt :front :back :cause) fights)))
      (is (= (if (pos? (:wrong (by-rays scene))) :z-fighting :at-risk) verdict) (str counts))
      (is (= :clean (:verdict (fathom/check (assoc scene :arithmetic {:precision :float64}))))))))

(deftest the-figures-of-a-fight-are-those-of-its-example-pixel
  (doseq [seed (range 4)
          :let [scene (scenes/planted :storage seed)
                [{:keys [gap step] [x y] :example [nearest farthest] :eye-depth}] (:fights (fathom/check scene {:advice? false}))
                [[sign] [wall]] ((rays/caster scene) x y)
                bits (if (= :unorm16 (get-in scene [:depth-buffer :format])) 16 24)
                close? #(< (abs (- %1 %2)) (* 1e-5 %2))]]
    (is (close? gap (- wall sign)))
    (is (close? step (scenes/step-at bits (get-in scene [:projection :near]) 2000 sign)))
    (is (< nearest sign farthest))
    (is (= :wall (fathom/id-at (fathom/render scene) x y)))))

(deftest where-mesa-loses-pixels-the-verdict-is-never-clean
  (if (mesa/renderer)
    (let [outcomes (for [seed (range 300)
                         :let [scene (scenes/borderline seed)
                               red #(count (filter #{0xff0000} (:colors (mesa/render %))))]]
                     {:seed seed
                      :lost? (< (red scene) (red (update scene :objects subvec 1)))
                      :clean? (= :clean (:verdict (fathom/check scene {:advice? false})))})]
      (is (= [] (map :seed (filter (every-pred :lost? :clean?) outcomes))))
      (testing "the scenes lie on both sides of the line"
        (is (< 50 (count (filter :lost? outcomes))))
        (is (< 50 (count (filter :clean? outcomes))))))
    (support/skip! :missing-tool "Mesa's libOSMesa is not installed")))

(deftest the-report-does-not-depend-on-threads-or-kernel
  (let [scene (assoc (scenes/planted :storage 0) :viewport {:width 333 :height 201})]
    (is (apply = (for [options [{:threads 1} {:threads 3} {:threads 2 :kernel :scalar} {:kernel :vector}]]
                   (fathom/check scene (assoc options :advice? false)))))))
