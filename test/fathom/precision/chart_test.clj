(ns fathom.precision.chart-test
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.precision.cases :refer [close? set-up]]
   [fathom.precision.chart :as chart])
  (:import
   (clojure.lang ExceptionInfo)))

(deftest resolution-has-a-curve-for-each-set-up-and-the-pixel-line
  (let [{:keys [x y] [standard endless pixel] :series}
        (chart/resolution [["standard" (set-up :unorm24 1 100 {:fovy 90})] [:endless (set-up :unorm24 1 ##Inf)]]
          {:to 50})]
    (is (and (:log? x) (:log? y)))
    (is (= ["standard" "endless" "size of a pixel"] (map :name [standard endless pixel])))
    (doseq [[series at-50] [[standard 0.00014752] [endless 0.00014901] [pixel 100/720]]
            :let [[d value] (peek (:points series))]]
      (is (== 50 d))
      (is (close? at-50 value 1e-4)))))

(deftest window-depth-follows-each-ratio
  (doseq [[near {:keys [points]}] (map vector [50 1]
                                    (:series (chart/window-depth (chart/ratios (set-up :unorm24 3 100) [2 100]))))]
    (is (= [[(double near) 0.0] 100.0] [(first points) (first (peek points))]))
    (is (every? (fn [[d z]] (< (abs (- z (* (/ 100.0 (- 100 near)) (- 1 (/ near d))))) 1e-12)) points))))

(deftest a-curve-keeps-to-what-its-axes-can-show
  (let [points (fn [drawn] (:points (first (:series drawn))))]
    (is (< 1e-12 (apply min (map second (points (chart/resolution {"float" (set-up :float32 1 100)}))))))
    (is (< 100 (count (points (chart/resolution {"narrow" (set-up :unorm24 100 101)})))))
    (is (empty? (points (chart/window-depth {"beyond" (set-up :unorm24 5 100)} {:from 0.1 :to 1}))))))

(deftest bad-input-is-named
  (is (thrown-with-msg? ExceptionInfo #"\[label scene\] pairs" (chart/resolution [(set-up :unorm24 1 100)])))
  (is (thrown-with-msg? ExceptionInfo #"beyond :from" (chart/resolution {"a" {}} {:from 5 :to 2}))))
