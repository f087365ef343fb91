(ns fathom.shader.compiler
  "Internal. Turns the text of a fragment function into a loop over a Span. Its bindings become loads from the span's
  arrays, and the literal maps in the tails of its body become stores."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.pipeline.program :as program]
   [fathom.pipeline.program.fragment-map :as fragment-map]
   [fathom.rule :as rule])
  (:import
   (clojure.lang RT)
   (fathom.draw.state Span)
   (java.util.function Consumer)))

(def ^:private span (with-meta (gensym "span") {:tag `Span}))
(def ^:private index (gensym "index"))
(def ^:private context (gensym "context"))

(defn- array [field]
  (list '. span (symbol (str "-" field))))

(defn- load-of [field]
  `(RT/aget ~(array field) (unchecked-int ~index)))

(def ^:private inputs
  "For each key of a fragment: the bit that asks for it, and its form, or the forms of its items."
  {:x [0 `(+ ~(array "x") ~index)]
   :y [0 (array "y")]
   :z [Span/DEPTH (load-of "windowDepth")]
   :w [Span/CLIP_W (load-of "inverseClipW")]
   :eye-depth [0 (load-of "eyeDepth")]
   :alpha [Span/ALPHA (load-of "alpha")]
   :front? [Span/FRONT (load-of "front")]
   :uv [Span/UV (mapv load-of ["u" "v"])]
   :color [Span/COLOR (mapv load-of ["red" "green" "blue"])]
   :position [Span/POSITION (mapv load-of ["positionX" "positionY" "positionZ"])]
   :normal [Span/NORMAL (mapv load-of ["normalX" "normalY" "normalZ"])]})

(defn- pairs
  "Returns the [binding key] pairs of a map's destructuring, or nil if it needs the whole map."
  [pattern]
  (when (and (map? pattern) (not-any? #(and (keyword? %) (not= :keys %)) (keys pattern)))
    (vec (concat (for [k (:keys pattern)] [(symbol (name k)) (keyword k)]) (dissoc pattern :keys)))))

(defn- loads
  "Returns the bindings that stay the same for a draw as :outer, those of each fragment as :inner, and what they :read."
  [pattern]
  (if-let [found (if (= '_ pattern) [] (pairs pattern))]
    (let [{outer true inner false} (group-by #(contains? #{:id :targets} (second %)) found)]
      (when-let [[_ k] (first (remove (comp inputs second) inner))]
        (error/fail! "A fragment has no " k ". " (error/suggestion k (concat (sort (keys inputs)) [:id :targets]))))
      {:outer (mapcat (fn [[target k]] [target (list k context)]) outer)
       :inner (mapcat (fn [[target k]]
                        (let [[_ form] (inputs k)]
                          (if (and (vector? form) (vector? target) (<= (count target) (count form))
                                   (every? #(and (symbol? %) (not= '& %)) target))
                            (interleave target form)
                            [target form])))
                      inner)
       :read (reduce bit-or 0 (map (comp first inputs second) inner))})
    {:inner [pattern `(fragment-map/of ~span ~index ~context)] :read Span/ALL}))

(defn- map-tails
  "Returns `form` with `f` applied to each form whose value it can have. `locals` are the names that hide macros."
  [f locals form]
  (let [[head & more] (when (seq? form) form)
        down (partial map-tails f locals)
        rebuilt (fn [& parts] (with-meta (apply list (apply concat parts)) (meta form)))]
    (case (when-not (contains? locals head) head)
      (let* loop* letfn*) (let [[bindings & body] more]
                            (rebuilt [head bindings] (butlast body)
                                     [(map-tails f (into locals (take-nth 2 bindings)) (last body))]))
      do (rebuilt [head] (butlast more) [(down (last more))])
      if (let [[test then else] more] (rebuilt [head test (down then) (down else)]))
      case* (let [[value shift mask default branches & rest] more]
              (rebuilt [head value shift mask (down default)
                        (into (empty branches) (for [[k [test then]] branches] [k [test (down then)]]))]
                       rest))
      (recur throw) form
      (let [expanded (if (and (symbol? head) (not (contains? locals head)) (:macro (meta (resolve head))))
                       (macroexpand-1 form)
                       form)]
        (cond
          (identical? expanded form) (f form)
          (seq? expanded) (down (vary-meta expanded merge (select-keys (meta form) [:line :column])))
          :else (down expanded))))))

(defn- store-of [field form]
  `(Span/put ~(array field) (unchecked-int ~index) ~form))

(defn- color-stores [note! form]
  (let [channels (if (or (string? form) (keyword? form)) (rule/color [:color] form) form)]
    (if (and (vector? channels) (= 3 (count channels)))
      `(do ~@(map (fn [field channel] `(RT/aset ~(array field) (unchecked-int ~index) (double ~channel))) ["red" "green" "blue"] channels) nil)
      (do (note! :keeps-color) `(program/put-color! ~span ~index ~form)))))

(defn- stores
  "Returns the code that stores the result `form`, and tells `note!` of what it may do."
  [note! locals form]
  (when-not (and (map? form) (contains? form :color))
    (note! :keeps-color))
  (cond
    (nil? form) nil
    (and (map? form) (every? keyword? (keys form)))
    (let [{:keys [color alpha depth discard?]} form]
      (program/result-rule (zipmap (keys form) (repeat nil)))
      (when depth (note! :depth))
      (when discard? (note! :discard))
      `(do ~(when (contains? form :color) (map-tails (partial color-stores note!) locals color))
           ~(when alpha (store-of "alpha" alpha))
           ~(when depth (store-of "windowDepth" depth))
           ~(when discard? `(set! ~(array "discarded") (boolean ~discard?)))
           nil))
    :else (do (note! :unknown) `(program/put-result! ~span ~index ~form :unknown))))

(defn expand
  "Returns the code of a shader. `locals` are the names that are bound around it, and `source` is its file and line."
  [bindings body locals source]
  (when-not (and (vector? bindings) (= 1 (count bindings)))
    (error/fail! "A shader takes one fragment, as in (shader [{:keys [z]}] {:color [z z z]})."))
  (let [{:keys [outer inner read]} (loads (first bindings))
        locals (into (set locals) (filter symbol?) (tree-seq coll? seq bindings))
        notes (atom #{})
        code (map-tails (partial stores (partial swap! notes conj) locals) locals (cons 'do body))]
    `(program/->Compiled
       (fn [~context]
         (let [~@outer]
           (reify Consumer
             (~'accept [_# given#]
               (let [~span given#]
                 (dotimes [~index ~(array "count")]
                   (set! ~(array "at") (unchecked-int ~index))
                   (let [~@inner] ~code)))))))
       ~(cond-> read (:keeps-color @notes) (bit-or Span/COLOR))
       ~(or (some @notes [:unknown :depth :discard]) :color)
       ~source
       ~(hash (str/replace (binding [*print-length* nil *print-level* nil] (pr-str bindings body)) #"__\d+" "")))))
