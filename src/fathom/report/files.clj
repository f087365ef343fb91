(ns fathom.report.files
  "Internal. The pictures and the files of a report."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.check :as check]
   [fathom.check.views :as views]
   [fathom.io.data :as data]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.roles :as roles]
   [fathom.report.page :as page]
   [fathom.report.shadows :as shadows]
   [fathom.report.words :as words]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.frame Readback)))

(set! *warn-on-reflection* true)

(def ^:private report-version 1)

(defn- fixed-scene
  "Returns `scene` with the first advice of `report` applied, or nil if that is no cure."
  [{[best] :advice :as report} scene]
  (some->> (merge (when (words/fixes? report best) (:patch best)) (:patch (shadows/cure (:shadows report))))
           (patch/apply-to scene)))

(defn- worst-view [report scene]
  (some-> scene
          (roles/at-level {:roles (contains? report :not-drawn)} 0)
          (views/seen-through (or (when (= :clean (:verdict report)) (get-in report [:shadows :camera])) (get-in report [:motion :camera])))))

(defn pictures [report scene]
  (let [draw #(frame/draw (:scene (check/showing (pipeline/plan (worst-view report %)))) nil)
        colors #(Readback/color (frame/pixels %))
        before (draw scene)
        fixed (fixed-scene report scene)]
    (cond-> {:fights (check/fights-image before)}
      fixed (assoc :before (colors before) :after (colors (draw fixed))))))

(defn- for-json [report]
  (let [patch-list (partial mapv (fn [[path value]] {:path path :value value}))
        listed #(update % :advice (partial mapv (fn [advice] (update advice :patch patch-list))))]
    (cond-> (listed report) (:shadows report) (update :shadows listed))))

(defn- storable?
  "Returns false for a scene from the REPL that holds a function or a Java mesh."
  [scene]
  (every? data/plain? (tree-seq coll? seq scene)))

(defn of [report scene out]
  (let [fixed (fixed-scene report scene)
        images (pictures report scene)
        stored (apply array-map :version report-version (mapcat identity (dissoc report :version)))]
    (cond-> [["report.edn" (data/edn-text stored)]
             ["report.json" (data/json-text (for-json stored))]
             ["report.html" (page/page report {:title (or (some-> (file/source scene) io/file .getName) "scene")
                                               :scene (worst-view report scene)
                                               :fixed (worst-view report fixed)
                                               :images images})]
             ["fights.png" (:fights images)]]
      (and fixed (storable? fixed)) (conj ["fixed.edn" (data/edn-text (file/for-folder fixed out))]))))
