(ns fathom.check.scenes
  "Scenes with fights planted in them, made of inline triangles that Mesa and the ray caster can draw too."
  (:import
   (java.util Random)))

(defn plus [& vectors] (apply mapv + vectors))
(defn times [k v] (mapv #(* k %) v))
(defn dot [a b] (reduce + (map * a b)))
(defn unit [v] (times (/ (Math/sqrt (dot v v))) v))

(defn cross [[ax ay az] [bx by bz]]
  [(- (* ay bz) (* az by)) (- (* az bx) (* ax bz)) (- (* ax by) (* ay bx))])

(defn quad
  "An object that reaches `across` and `up` either way from `centre`."
  [id color centre across up]
  {:id id
   :color color
   :mesh {:positions (vec (for [[s t] [[-1 -1] [1 -1] [1 1] [-1 1]]] (plus centre (times s across) (times t up))))
          :triangles [[0 1 2] [0 2 3]]}})

(def red [1 0 0])
(def blue [0 0 1])
(def small {:width 96 :height 72})

(defn sign-on-wall
  "A sign `gap` before a wall at `distance`, which is turned by `slant` degrees. The eye is at `origin`."
  [{:keys [distance gap slant origin tilt] :or {slant 0 tilt 0 origin [0 0 0]}} & [overrides]]
  (let [[yaw pitch] (map #(Math/toRadians %) [slant tilt])
        across (times distance [(Math/cos yaw) 0 (- (Math/sin yaw))])
        up (times distance [(* (Math/sin pitch) (Math/sin yaw)) (Math/cos pitch) (* (Math/sin pitch) (Math/cos yaw))])
        centre (plus origin [0 0 (- distance)])]
    (merge-with merge
                {:viewport small
                 :camera {:eye origin :target centre :up [0 1 0]}
                 :projection {:fovy 60 :near 0.1 :far 2000}
                 :objects [(quad :wall blue centre (times 0.5 across) (times 0.4 up))
                           (quad :sign red (plus centre (times gap (unit (cross across up))) (times 0.031 across))
                                 (times 0.27 across) (times 0.19 up))]}
                overrides)))

(defn log-uniform [^Random random low high]
  (* low (Math/pow (/ high low) (.nextDouble random))))

(defn- pose [^Random random]
  {:slant (.nextDouble random -55 55) :tilt (.nextDouble random -40 40)})

(defn step-at
  "One step of a standard buffer of `bits` at `distance`: d^2 e / (b + d e), with b = f n / (f - n)."
  [bits near far distance]
  (let [e (/ 1.0 (dec (Math/pow 2 bits)))]
    (/ (* distance distance e) (+ (/ (* far near) (- far near)) (* distance e)))))

(defn planted
  "The scene numbered `seed` with a fight of `cause` between :sign and :wall."
  [cause seed]
  (let [random (Random. (hash [cause seed]))
        distance (log-uniform random 20 600)
        place (assoc (pose random) :distance distance)]
    (case cause
      :coplanar (sign-on-wall (assoc place :gap 0))
      :storage (let [bits (if (.nextBoolean random) 16 24)
                     near (if (= 16 bits) 1.0 0.1)]
                 (sign-on-wall (assoc place :gap (* (.nextDouble random 0.03 0.2) (step-at bits near 2000 distance)))
                               {:projection {:near near} :depth-buffer {:format (keyword (str "unorm" bits))}}))
      ;; Two kilometres of steps fit in the gap, but float32 has none to spare so far from the origin.
      :arithmetic (sign-on-wall (assoc place :distance 10 :gap 0.01 :origin (vec (repeatedly 3 #(.nextDouble random 4e5 9e5))))
                                {:projection {:near 1.0 :far 100}})
      :state (-> (sign-on-wall (assoc place :gap (* 0.01 distance))
                               (assoc (nth [{:depth-func {:enabled? false}}
                                            {:depth-func {:compare :always}}
                                            {:depth-func {:write? false}}
                                            {:depth-func {:compare :greater} :depth-buffer {:clear 0.0}}]
                                           (mod seed 4))
                                      :projection {:near 5.0}))
                 (update :objects (comp vec reverse))))))

(defn borderline
  "The scene numbered `seed`, whose gap is anything from a third of a step to thirty steps, in any kind of buffer."
  [seed]
  (let [random (Random. (hash seed))
        distance (log-uniform random 3 500)
        near (/ distance (log-uniform random 5 3000))
        origin (times (log-uniform random 0.01 (* 3 distance)) (vec (repeatedly 3 #(.nextGaussian random))))
        steps (log-uniform random 0.3 30)
        [step overrides] (nth [[(step-at 24 near 2000 distance) {}]
                               [(step-at 16 near 2000 distance) {:depth-buffer {:format :unorm16}}]
                               [(step-at 24 near 2000 distance) {:depth-buffer {:format :float32}}]
                               [(* distance 1.2e-7) {:projection {:reversed? true} :depth-buffer {:format :float32}}]]
                              (.nextInt random 4))]
    (sign-on-wall (assoc (pose random) :distance distance :origin origin :gap (* steps step))
                  (assoc-in overrides [:projection :near] near))))
