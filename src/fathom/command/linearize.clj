(ns fathom.command.linearize
  "Internal. The linearize command: a raw depth dump as distances."
  {:no-doc true}
  (:require
   [fathom.command.terminal :as terminal]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.export :as export]
   [fathom.io.output :as output]
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.rule :as rule]
   [fathom.scene.file :as file])
  (:import
   (fathom.buffer DepthFormat DepthMapping)
   (fathom.draw.state Projection)
   (fathom.io.depth Dumps Grid Linearized)))

(set! *warn-on-reflection* true)

(def options
  [[:file "The dump: window depths in a .npy, PFM or 16-bit PNG file"]
   [:scene "A scene file with the projection and depth keys that made the dump. Overrides alone will do"]
   [:out "The folder to write into. The default is out"]
   [:flip? "true if the dump has the bottom row first, as glReadPixels gives it"]
   [:full-scale "The value that stands for window depth 1. The default is 1 for floats, 65535 for 16-bit integers,
                 and the depth format's greatest code for 32-bit ones"]
   [:export "More files: a vector of :pfm and :png16"]
   export/png-scale-option
   [:patch "A map of key paths to values, which override the scene's"]])

(defn- depth-model
  "Returns what pipeline/depth-model gives for `scene`, with the defaults that `dump` implies."
  [{{:keys [near far matrix]} :projection :keys [objects passes camera] :as scene} ^Grid dump]
  ;; Any default would give distances that look right and are not.
  (when-not (or (and near far) matrix (seq objects) (seq passes) (:file camera))
    (error/fail! "linearize needs the planes that made the dump, as in :projection '{:near 0.1 :far 100}'."))
  (when (some #(some % [:projection :depth-range]) passes)
    (error/fail! "[:passes] has projections of its own, and a dump does not say which wrote a pixel. Give just one."))
  (let [model (pipeline/depth-model
                (cond-> (update scene :viewport #(or % {:width (.width dump) :height (.height dump)}))
                  (and (= 16 (.integerBits dump)) (not (:preset scene)))
                  (update-in [:depth-buffer :format] #(or % :unorm16))))]
    (when (.isOblique ^Projection (:projection model))
      (error/fail! "[:projection :matrix] has a tilted near plane, which linearize cannot follow."))
    model))

(defn- full-scale [file ^Grid dump ^DepthFormat format given]
  (let [scale (or (some->> given (rule/positive [:full-scale]))
                  (case (.integerBits dump) 0 1.0, 16 65535.0, (.scale format)))
        span (.span dump)]
    (when (or (neg? (.least span)) (> (.greatest span) scale))
      (error/fail! file " holds values from " (number/text (.least span) 10) " to " (number/text (.greatest span) 10)
                   ", and window depth runs from 0 to " (number/text scale 10) ". "
                   (if (pos? (.integerBits dump))
                     "Give the value that stands for depth 1 as :full-scale, such as 4294967295 for GL_UNSIGNED_INT."
                     "Are they distances already, or NDC depths z, which need (z + 1) / 2 first?")))
    scale))

(defn- range-of [^Grid grid]
  (let [span (.span grid)]
    (when (pos? (.count span))
      [(.least span) (.greatest span)])))

(defn- summary-lines [{:keys [width height covered eye-depth resolution]} ^DepthMapping mapping format]
  (let [from-to (fn [[least greatest]] (str "from " (number/text least 4) " to " (number/text greatest 4)))]
    [(str "Read " width "x" height " as " (when (.reversed mapping) "reversed ") format " depth of "
          (if (.perspective mapping) "a perspective" "an orthographic") " projection, with near "
          (number/text (.near mapping) 6) " and far " (number/text (.far mapping) 6) ".")
     (if eye-depth
       (str (number/counted covered "pixel") " covered, at distances " (from-to eye-depth)
            (some->> resolution from-to (str ", with a resolution ")) ".")
       "No pixel holds a depth. Is [:depth-buffer :clear] right, and was the buffer read before it was cleared?")]))

(defn run
  "The dump's :covered pixels, their ranges of :eye-depth and :resolution, and the :files that were written."
  [{:keys [file scene out patch flip?] :as given}]
  (when-not file
    (error/fail! "linearize needs a dump, as in: fathom linearize depth.npy :projection '{:near 0.1 :far 100}'"))
  (error/translating
    (let [wanted (export/check-options given [:pfm :png16])
          scene (core/patch (or scene {}) (or patch {}))
          ^Grid dump (cond-> (Dumps/read (output/as-path file)) (rule/boolean [:flip?] (or flip? false)) .flipped)
          {:keys [mapping format settings]} (depth-model scene dump)
          depths (Linearized/of dump (full-scale file dump format (:full-scale given))
                                (-> settings :depth-buffer :clear (max 0) (min 1)) mapping format)
          result (-> (export/distance-files "eye-depth" (.eyeDepths depths) wanted)
                     (update :files conj ["resolution.npy" (export/npy #(.resolutions depths))])
                     (cond-> (pos? (.strays depths))
                       (update :warnings conj (str "The distance is 0 for " (number/counted (.strays depths) "pixel")
                                                   " of NaN, of infinite distance, or outside the depth range."))))
          summary {:width (.width dump)
                   :height (.height dump)
                   :covered (.count (.span (.eyeDepths depths)))
                   :eye-depth (range-of (.eyeDepths depths))
                   :resolution (range-of (.resolutions depths))}]
      (assoc summary :files (terminal/write! (or out "out") result [file (file/source scene)]
                              (summary-lines summary mapping format))))))
