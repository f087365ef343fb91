(ns fathom.command.linearize
  "Internal. The linearize command: a raw depth dump as distances."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.command.linearize.hints :as hints]
   [fathom.command.linearize.points :as points]
   [fathom.command.linearize.reading :as reading]
   [fathom.command.terminal :as terminal]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.export :as export]
   [fathom.io.output :as output]
   [fathom.number :as number]
   [fathom.rule :as rule]
   [fathom.scene.file :as file])
  (:import
   (fathom.buffer DepthMapping Encoding)
   (fathom.draw.state Projection)
   (fathom.io.depth Dump Dumps Grid Layout Linearized)))

(set! *warn-on-reflection* true)

(def options
  [[:file "The dump: window depths or distances in an OpenEXR, DDS, .npy, PFM, PNG or raw file"]
   [:scene "A scene file with the projection and depth keys that made the dump. Overrides alone will do"]
   [:out "The folder to write into. The default is out"]
   [:size "The [width height] of a raw file"]
   [:layout (str "How a pixel holds its depth, where the file does not say: " (str/join " " (keys reading/layouts)))]
   [:channel "The OpenEXR channel to read. By default it is found by its name"]
   [:flip? "true if the dump has the bottom row first, as glReadPixels gives it"]
   [:full-scale "The value that stands for window depth 1. The default is 1 for floats, 65535 for 16-bit integers,
                 and the depth format's greatest code for 32-bit ones"]
   [:values "What the file holds: :window-depth (the default), :eye-depth or :ray-distance. The last two need no planes"]
   [:scale "For distances: how many stored units make a metre, such as 1000 or 5000"]
   [:drop-flying? "true sets to 0 the pixels that hang between two surfaces"]
   [:export "More files: a vector of :exr, :pfm, :png16, :ply (a point cloud), :normals and :camera"]
   export/png-scale-option
   [:patch "A map of key paths to values, which override the scene's"]])

(def ^:private dump-keys
  (rule/table {:size (rule/tuple 2 (rule/whole 1 16384) "[width height]")
               :layout (rule/choice (keys reading/layouts))
               :channel (rule/where #(or (string? %) (simple-ident? %)) "the name of a channel")
               :flip? rule/boolean
               :values (rule/choice [:window-depth :eye-depth :ray-distance])
               :scale rule/positive
               :drop-flying? rule/boolean
               :full-scale rule/positive}))

(defn- layout-list [^Dump dump]
  (str/join " " (map reading/layout-key (.layouts dump))))

(defn- open-dump
  "Returns the :dump in `file`, the :layout that was stated, and the one that is :known."
  [file {:keys [size channel flip?] :as checked}]
  (let [layout (reading/layouts (:layout checked))
        ^Dump dump (cond-> (Dumps/read (output/as-path file) (some-> size int-array) layout (some-> channel name))
                     flip? .flipped)
        known (or layout (.layout dump))]
    (when (and layout (not-any? #{layout} (.layouts dump)))
      (error/fail! file " cannot hold :layout " (:layout checked) ". Its pixels can be " (layout-list dump) "."))
    (when-not known
      (error/fail! file " holds colours of 8 bits a channel. If depth is packed into them, give the :layout: "
                   (layout-list dump) ". A picture of depth is too coarse to measure."))
    {:dump dump :layout layout :known known}))

(defn- read-distances
  "Returns the Grid of the eye depths in a `file` of distances. What is no distance becomes 0."
  [file scene {:keys [values scale] :as checked}]
  (let [{:keys [^Dump dump ^Layout known]} (open-dump file checked)
        _ (when-not (or scale (.isFloat known))
            (error/fail! file " holds whole numbers. Give their :scale: 1000 for millimetres, or 5000 for TUM's pictures."))
        stored (.values dump known)
        ^doubles numbers (.-values stored)
        scale (double (or scale 1))
        grid (Grid. (.-width stored) (.-height stored)
               (amap numbers i copy (let [value (aget numbers i)] (if (< 0.0 value Double/POSITIVE_INFINITY) (/ value scale) 0.0))))]
    (when (some #(neg? (double %)) numbers)
      (error/fail! file " holds distances below 0. If they are OpenGL's eye z, negate them first."))
    (cond->> grid (= :ray-distance values) (points/from-ray-distances scene))))

(defn- read-dump
  "Returns the reading of `file` under `scene` and the `checked` options. Throws if its values are no window depths."
  [file scene {:keys [full-scale] :as checked}]
  (let [{:keys [dump layout known]} (open-dump file checked)]
    (when (:scale checked)
      (error/fail! ":scale is for distances. Give :values :eye-depth or :values :ray-distance with it."))
    (let [{:keys [^Grid values scale] :as reading} (reading/of {:dump dump :scene scene :layout layout
                                                                :full-scale full-scale})]
      (when-not (:linearized reading)
        (error/fail! file " holds values from " (number/text (.least (.span values)) 10) " to "
                     (number/text (.greatest (.span values)) 10) ", and window depth runs from 0 to "
                     (number/text scale 10) ". " (some-> (hints/likely-keys reading) (str " "))
                     (if (.isFloat ^Layout known)
                       "Are they distances already, for :values :eye-depth, or NDC depths z, which need (z + 1) / 2 first?"
                       "Only if all 32 bits are depth, as from GL_UNSIGNED_INT, give :full-scale 4294967295.")))
      reading)))

(defn- range-of [^Grid grid]
  (let [span (.span grid)]
    (when (pos? (.count span))
      [(.least span) (.greatest span)])))

(defn- summary-lines [{:keys [width height covered eye-depth resolution]} reading]
  (let [{:keys [^Projection projection ^DepthMapping mapping format]} reading
        from-to (fn [[least greatest]] (str "from " (number/text least 4) " to " (number/text greatest 4)))]
    [(if reading
       (str "Read " width "x" height " as " (when (.reversed mapping) "reversed ") format " depth"
            (cond
              (= Encoding/LINEAR (.encoding mapping)) " that is linear in distance"
              (.perspective mapping) " of a perspective projection"
              :else " of an orthographic projection")
            (if (.isOblique projection)
              ", with a tilted near plane."
              (str ", with near " (number/text (.near mapping) 6) " and far " (number/text (.far mapping) 6) ".")))
       (str "Read " width "x" height " as distances."))
     (if eye-depth
       (str (number/counted covered "pixel") " covered, at distances " (from-to eye-depth)
            (some->> resolution from-to (str ", with a resolution ")) ".")
       "No pixel holds a depth. Is [:depth-buffer :clear] right, and was the buffer read before it was cleared?")]))

(defn- warnings [{:keys [^Linearized linearized ^Layout layout format] :as reading}]
  (remove nil? [(hints/warning reading)
                (when (pos? (.strays linearized))
                  (str "The distance is 0 for " (number/counted (.strays linearized) "pixel")
                       " of NaN, of infinite distance, or outside the depth range."))
                (when (pos? (.coarse linearized))
                  (str "The dump's " (if (.isFloat layout) (.key layout) "integer") " values are coarser than a "
                       format " buffer at " (number/counted (.coarse linearized) "pixel") ", as resolution.npy shows."
                       " The farthest surfaces may have been rounded to the clear value."))]))

(defn run
  "Returns the dump's :covered pixels, their ranges of :eye-depth and :resolution, and the :files that were written."
  [{:keys [file scene out patch] :as given}]
  (when-not file
    (error/fail! "linearize needs a dump, as in: fathom linearize depth.npy :projection '{:near 0.1 :far 100}'"))
  (error/translating
    (let [wanted (export/check-options given [:exr :pfm :png16 :ply :normals :camera])
          {:keys [values drop-flying?] :or {values :window-depth} :as checked}
          (dump-keys [] (dissoc given :file :scene :out :patch :export :png-scale))
          scene (core/patch (or scene {}) (or patch {}))
          {:keys [^Dump dump ^Linearized linearized] :as reading} (when (= :window-depth values) (read-dump file scene checked))
          ^Grid eye-depths (if reading (.eyeDepths linearized) (read-distances file scene checked))
          doubts (into (vec (some-> reading warnings)) (some-> (points/flying! eye-depths drop-flying?) vector))
          result (export/join (export/distance-files "eye-depth" (export/whole eye-depths) wanted)
                              (when reading {:files [["resolution.npy" (export/npy #(.resolutions linearized))]]
                                             :notes (some-> (.note dump) vector)})
                              (points/files scene eye-depths (:export wanted))
                              {:warnings doubts})
          summary (cond-> {:width (.width eye-depths)
                           :height (.height eye-depths)
                           :covered (.count (.span eye-depths))
                           :eye-depth (range-of eye-depths)}
                    reading (assoc :resolution (range-of (.resolutions linearized)))
                    (seq doubts) (assoc :warnings doubts))]
      (assoc summary :files (terminal/write! (or out "out") result [file (file/source scene)]
                              (summary-lines summary reading))))))
