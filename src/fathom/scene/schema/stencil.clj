(ns fathom.scene.schema.stencil
  "Internal. The rules for the tests that come before the depth test."
  {:no-doc true}
  (:require
   [fathom.rule :as rule :refer [choice table]]))

(def compare-function (choice [:never :less :equal :lequal :greater :notequal :gequal :always]))

(def value (rule/whole 0 255))

(def ^:private side
  (let [operation (choice [:keep :zero :replace :invert :increment :decrement :increment-wrap :decrement-wrap])]
    {:compare compare-function :ref value :read-mask value :write-mask value
     :fail operation :depth-fail operation :pass operation}))

(def draw-keys
  {:stencil (table (assoc side :back (table side)))
   :scissor (let [offset (rule/whole -32768 32768)
                  size (rule/whole 0 65536)]
              (table {:x offset :y offset :width size :height size}))
   :depth-bounds (table {:min rule/fraction :max rule/fraction})})
