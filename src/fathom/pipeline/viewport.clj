(ns fathom.pipeline.viewport
  "Internal. The :viewport stage."
  {:no-doc true}
  (:require
   [fathom.rule :as rule])
  (:import
   (fathom.draw.state Viewport)))

(set! *warn-on-reflection* true)

(defn complete
  "`viewport` with its defaults."
  [viewport]
  (let [{:keys [x y width height] :as whole} (merge {:x 0 :y 0 :width 1280 :height 720} viewport)]
    (when-not (every? #(<= 1 % Viewport/LIMIT) [(+ x width) (+ y height)])
      (rule/refuse! [:viewport] whole ". :x plus :width, and :y plus :height, must be from 1 to " Viewport/LIMIT "."))
    whole))

(defn ->java ^Viewport [{:keys [x y width height]}]
  (Viewport. x y width height))
