(ns fathom.view.kind
  "Internal. Tells apart the values that can be displayed and saved. Most of them are plain maps and vectors."
  {:no-doc true}
  (:require
   [fathom.pipeline.frame]
   [fathom.rule :as rule])
  (:import
   (fathom.pipeline.frame Frame)
   (java.awt.image BufferedImage)))

(defn of
  "Returns :frame, :image, :array, :check, :scan, :repair, :chart, :history or :rows.
  Anything else is taken for a :scene. A report that was read from a file is known too."
  [value]
  (let [has? (fn [& ks] (and (map? value) (every? #(contains? value %) ks)))]
    (cond
      (instance? Frame value) :frame
      (instance? BufferedImage value) :image
      (rule/array? value) :array
      (has? :verdict :summary :pixels :fights) :check
      (has? :verdict :overlaps) :scan
      (has? :verdict :changes :left) :repair
      (or (has? :series) (has? :cells)) :chart
      (= :fathom.check.explain/history (type value)) :history
      (and (sequential? value) (every? map? value)) :rows
      :else :scene)))
