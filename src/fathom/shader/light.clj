(ns fathom.shader.light
  "Internal. The shader of a scene's :light. It uses nothing that a user's shader cannot."
  {:no-doc true}
  (:require
   [fathom.shader :refer [facing filtered-visibility projected shader tapped-visibility visibility]])
  (:import
   (fathom.mesh Material)))

(set! *warn-on-reflection* true)

(defmacro ^:private fraction [number]
  `(let [number# (double ~number)] (- number# (Math/floor number#))))

(defmacro ^:private three-js-visibility
  "three.js takes five taps along a spiral, which it turns by a noise of the pixel."
  [light px py pz bias radius x y]
  (let [[cosine sine] (map gensym '[cosine sine])]
    `(let [turn# (* 2.0 Math/PI (fraction (* 52.9829189 (fraction (+ (* 0.06711056 ~x) (* 0.00583715 ~y))))))
           ~cosine (* ~radius (StrictMath/cos turn#))
           ~sine (* ~radius (StrictMath/sin turn#))]
       (* 0.2 (+ ~@(for [tap (range 5)
                         :let [angle (* tap Math/PI (- 3 (Math/sqrt 5)))
                               [right up] (map #(* (Math/sqrt (/ (+ tap 0.5) 5)) %) [(StrictMath/cos angle) (StrictMath/sin angle)])]]
                     `(tapped-visibility ~light ~px ~py ~pz ~bias
                                         (- (* ~right ~cosine) (* ~up ~sine)) (+ (* ~right ~sine) (* ~up ~cosine)))))))))

(defn of
  "Returns the shader for the `settings` of a light whose map is the target :light. A spot lights a `cone` of half
  these sides of its map. With `unturned?` the normal bias follows a surface's front, even where its back is seen."
  [{:keys [bias normal-bias radius shadows? cone unturned?] kind :filter}]
  (let [bias (double bias), normal-bias (double normal-bias), radius (double radius)
        half-width (double (first (or cone [0]))), half-height (double (peek (or cone [0])))
        spot? (some? cone)
        back-bias (if unturned? (- normal-bias) normal-bias)
        taps (long (if shadows? ({:nearest 1 :pcf 4 :spiral 20} kind) 0))]
    (shader [{:keys [x y front?] [px py pz] :position [nx ny nz] :normal [r g b] :color {:keys [light]} :targets}]
      (let [cosine (facing light px py pz nx ny nz)
            lift (if front? normal-bias back-bias)
            across (if spot? (- (/ (projected light px py pz 0) half-width) 1.0) 0.0)
            up (if spot? (- (/ (projected light px py pz 1) half-height) 1.0) 0.0)
            px (+ px (* lift nx)), py (+ py (* lift ny)), pz (+ pz (* lift nz))
            ;; A cond would box its value.
            seen (if (< 0.0 (Math/min cosine (- 1.0 (* across across) (* up up))))
                   (if (== taps 1)
                     (visibility light px py pz bias)
                     (if (== taps 4)
                       (filtered-visibility light px py pz bias)
                       (if (== taps 0) 1.0 (three-js-visibility light px py pz bias radius x y))))
                   0.0)
            level (+ Material/AMBIENT (* (- 1.0 Material/AMBIENT) cosine seen))]
        {:color [(* level r) (* level g) (* level b)]}))))
