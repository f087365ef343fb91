(ns fathom.test.browser-test
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.test.browser :as browser]
   [fathom.test.support :as support]))

(deftest the-browser-is-the-rasterizer-that-the-tests-assume
  (browser/with-browser
    (let [{:keys [renderer subpixelBits depthBits]} (browser/run "describe.js" nil)]
      (is (str/includes? renderer "SwiftShader"))
      (is (= [4 24] [subpixelBits depthBits])))))

(deftest the-validator-tells-good-from-bad
  (browser/with-browser
    (support/with-temp-dir [dir]
      (let [[good bad] (map #(io/file dir %) ["good.gltf" "bad.gltf"])]
        (spit good "{\"asset\": {\"version\": \"2.0\"}}")
        (spit bad "{\"asset\": {\"version\": \"2.0\"}, \"scene\": 3}")
        (is (= [0 1] (map :numErrors (browser/validate-gltf [good bad]))))))))
