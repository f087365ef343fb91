(ns fathom.scene.schema.camera
  "Internal. The rules for a scene's :camera and :projection."
  {:no-doc true}
  (:require
   [fathom.rule :as rule :refer [choice number point positive table]]))

(defn- far [path value]
  (if (#{##Inf "Infinity" "inf" "##Inf"} value)
    ##Inf
    ((rule/where rule/finite? "a number or ##Inf") path value)))

(def camera
  (table {:eye point :target point :up point
          :matrix rule/matrix
          :pose rule/matrix :convention (choice [:opengl :opencv])
          :file rule/file :name rule/text}))

(def projection
  (table {:type (choice [:perspective :frustum :orthographic :pinhole :matrix])
          :fovy (rule/where #(and (rule/finite? %) (< 0 % 180)) "between 0 and 180 degrees")
          :aspect positive
          :left number :right number :bottom number :top number
          :fx positive :fy positive :cx number :cy number
          :distortion #((rule/each number) %1 ((rule/where (fn [value] (and (sequential? value) (<= (count value) 5)))
                                                           "OpenCV's [k1 k2 p1 p2 k3]. fathom has no other lens model")
                                               %1 %2))
          :matrix rule/matrix :y-down? rule/boolean
          :near number :far far
          :reversed? rule/boolean
          :clip-range (choice [:minus-one-to-one :zero-to-one])
          :clamp? rule/boolean}))
