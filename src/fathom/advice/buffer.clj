(ns fathom.advice.buffer
  "Internal. Fixes to the depth buffer: its format, its direction and its encoding."
  {:no-doc true}
  (:require
   [fathom.advice.fights :as fights]
   [fathom.advice.planes :as planes]
   [fathom.check.unjudged :as unjudged]
   [fathom.scene.holders :as holders])
  (:import
   (fathom.buffer DepthFormat)))

(set! *warn-on-reflection* true)

(defn setting [checked & ks]
  (get-in checked (into [:model :settings] ks)))

(defn everywhere
  "Returns the patch that sets `ks` to `value` for the scene, and in each pass that has its own."
  [checked ks value]
  (assoc (holders/restated (:holders checked) ks (constantly value)) ks value))

(defn more-bits [{:keys [preset]} checked]
  (let [^DepthFormat format (get-in checked [:model :format])
        bits (if (< (.bits format) 24) 24 32)]
    ;; Only OpenGL has a 32-bit fixed-point format.
    (when (< (.bits format) (if (contains? #{nil :opengl} preset) 32 24))
      {:patch (everywhere checked [:depth-buffer :format] (keyword (str "unorm" bits)))
       :summary (str "Use a " bits "-bit depth buffer in place of the " (.bits format) "-bit one.")})))

(defn- turned-round
  "Returns the patch that keeps the meaning of every compare, clear value and offset when depth runs the other way."
  [{:keys [holders] :as checked}]
  (let [holders (update holders [] merge (select-keys (setting checked) [:depth-func :depth-buffer]))]
    (merge (holders/restated holders [:depth-func :compare] #(holders/mirrored-compare % %))
           (holders/restated holders [:depth-buffer :clear] #(- 1.0 %))
           (holders/restated holders [:polygon-offset] #(update-vals % -)))))

(defn- rising-ranges
  "Returns the patch that makes each stated depth range rise, and mirrors it if depth is to run the other way."
  [checked mirror?]
  (let [rising (fn [range]
                 (let [ends (vals (merge (setting checked :depth-range) range))]
                   (zipmap [:near :far] (sort (if mirror? (map #(- 1.0 %) ends) ends)))))]
    (holders/restated (:holders checked) [:depth-range] rising)))

(defn reversed-float [_search checked]
  (let [old (planes/mapping checked)
        turn? (.increasing old)]
    (when (and (.perspective old)
               (or (planes/one-projection? checked) (not= :matrix (setting checked :projection :type)))
               (not (and (.reversed old) (not turn?)
                         (= :float32 (setting checked :depth-buffer :format))
                         (= :zero-to-one (setting checked :projection :clip-range)))))
      {:patch (merge (everywhere checked [:projection :reversed?] true)
                     (everywhere checked [:projection :clip-range] :zero-to-one)
                     (everywhere checked [:depth-buffer :format] :float32)
                     (when (not= :projective (setting checked :depth-buffer :encoding))
                       (everywhere checked [:depth-buffer :encoding] :projective))
                     (when (= :matrix (setting checked :projection :type))
                       {[:projection :matrix] (planes/rebuilt-matrix checked (.near old) (.far old) true true)})
                     (rising-ranges checked turn?)
                     (when turn? (turned-round checked)))
       :summary (str "Use reversed depth in a float32 buffer, with the clip range 0 to 1"
                     (when turn? "; the compare, the clear value and any offsets turn round with it") ".")})))

(defn- offset? [{:keys [state]}]
  (not-every? zero? (vals (:polygon-offset state))))

(defn log-depth
  "It is not proposed for a scene with a polygon offset, in view or not, since a shader's depth ignores the offset."
  [search checked]
  (let [old (planes/mapping checked)
        infinite? (infinite? (.far old))]
    (when (and (.perspective old)
               (not (.reversed old))
               (not= :log (setting checked :depth-buffer :encoding))
               (or (setting checked :depth-buffer :offset-in-shader?)
                   (not-any? offset? (get-in checked [:plan :objects :surfaces])))
               (or (planes/one-projection? checked)
                   (not (or infinite? (= :matrix (setting checked :projection :type))))))
      {:patch (merge (everywhere checked [:depth-buffer :encoding] :log)
                     (when infinite? (planes/planes-patch checked (.near old) (planes/far-with-room search checked))))
       :summary (str "Write logarithmic depth from the fragment shader" (when infinite? ", with a finite far plane")
                     ". It costs the early depth test, and polygon offsets stop working.")})))

(defn ignores-offsets? [checked]
  (and (not= :projective (setting checked :depth-buffer :encoding))
       (not (setting checked :depth-buffer :offset-in-shader?))))

(defn offset-in-shader [_search checked]
  (when (ignores-offsets? checked)
    {:patch (everywhere checked [:depth-buffer :offset-in-shader?] true)
     :summary "Add the polygon offset in the fragment shader, since depth that a shader writes ignores it."}))

(defn encoding
  "Proposes that the sides of each fight write their depth as the rest of the scene does."
  [_search {:keys [fights] :as checked}]
  (let [shared (setting checked :depth-buffer :encoding)
        paths (distinct (for [fight fights, :when (= :mixed-encoding (:detail fight))
                              {:keys [path state]} (concat (fights/front fight) (fights/back fight))
                              :when (not= shared (:encoding state shared))]
                          path))]
    {:patch (into {} (for [path paths] [(conj path :encoding) shared]))
     :summary (str "Give the shader of " (unjudged/listed (map fights/owner paths)) " the " (name shared)
                   " depth that the others write.")}))
