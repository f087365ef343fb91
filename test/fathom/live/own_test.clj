(ns fathom.live.own-test
  "The user's own parameters, views, images and targets in the window."
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.core :as core]
   [fathom.live.input :as input]
   [fathom.live.renderer :as renderer]
   [fathom.live.screen :as screen]
   [fathom.live.source :as source]
   [fathom.live.state :as state]
   [fathom.live.support :refer [redraw showing sign]]))

(defn- click [state action share]
  (let [{[left top width height] :box} (first (filter #(= action (or (:action %) (:action (:slider %)))) (screen/marks state)))]
    (redraw (input/mouse-pressed state {:x (+ left (* share width)) :y (+ top (/ height 2)) :button :left}))))

(defn- pixels [picture]
  (vec (.getRGB picture 0 0 (.getWidth picture) (.getHeight picture) nil 0 (.getWidth picture))))

(deftest parameters-get-sliders-and-buttons
  (let [called (atom nil)
        state (showing (fn [{:keys [near mode size]}] (reset! called [near mode size]) sign)
                       {:params {:near {:from 1 :to 3} :mode [:a :b] :size 7}})]
    (is (= [1 :a 7] @called))
    (-> state (click [:param :near] 0.5) (click [:param :mode :b] 0.5))
    (is (= [2.0 :b 7] @called))))

(deftest time-runs-only-for-a-function-that-reads-it
  (is (= [0.0 0.1] (for [k [:size :seconds]]
                     (:time (reduce #(input/tick %1 %2 [800 688]) (showing #(do (k %) sign) {:params {:size 1}}) [0 100]))))))

(deftest the-test-page-sets-the-depth-state
  (let [state (-> (showing sign) (click [:page :test] 0.5) (click [:choose [:depth-func :write?] false] 0.5)
                  (click [:choose [:projection :clamp?] true] 0.5) (click [:choose [:depth-range :far]] 0.5)
                  (click [:choose [:polygon-offset :units]] 0.99))]
    (is (= [false true 0.5 32] (map #(get-in (:settings (state/shown state)) %)
                                    [[:depth-func :write?] [:projection :clamp?] [:depth-range :far] [:polygon-offset :units]])))))

(deftest images-views-and-targets-are-shown-as-they-are
  (let [normals (core/image (core/render sign) :normals)
        small {:viewport {:width 9 :height 7}}
        shown #(pixels (:picture (state/shown %1 %2)))]
    (is (= (pixels normals) (shown (showing (source/load-value normals nil)) 0)))
    (is (= (pixels normals) (shown (showing sign {:view #(core/image % :normals)}) 0)))
    (is (= (pixels (core/image (core/render (merge sign small))))
           (shown (showing (assoc sign :targets {:small small}) {:beside :small}) 1)))))

(def tint (constantly {:color :red}))

(deftest the-renderer-tells-which-vars-to-watch
  (let [renderer (renderer/renderer)]
    (renderer/draw! renderer (state/draw-request (showing (assoc-in sign [:objects 1 :fragment] #'tint))))
    (is (= {#'tint tint} (renderer/vars renderer)))))
