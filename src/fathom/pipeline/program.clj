(ns fathom.pipeline.program
  "Internal. The :fragment stage: a user's function or shader as a Java FragmentProgram."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.program.fragment-map :as fragment-map]
   [fathom.rule :as rule])
  (:import
   (clojure.lang PersistentArrayMap PersistentVector Reflector)
   (fathom.draw.state FragmentProgram FragmentProgram$Effect Span)
   (java.util.function Consumer)))

(set! *warn-on-reflection* true)

(defrecord Compiled [bind reads effect source text-hash]
  ;; So that it can stand wherever a function can.
  clojure.lang.Fn)

(defmethod print-method Compiled [{:keys [source]} ^java.io.Writer out]
  (.write out (str "#fathom/shader " (pr-str source))))

(def ^:private named-color (memoize #(rule/color ['result :color] %)))

(defn put-color!
  "Stores a `color` in any notation. Its numbers need not be from 0 to 1."
  [^Span span ^long index color]
  (when (some? color)
    (let [channels (if (or (string? color) (ident? color)) (named-color color) color)]
      (when-not (and (sequential? channels) (= 3 (count channels))
                     (number? (nth channels 0)) (number? (nth channels 1)) (number? (nth channels 2)))
        (rule/refuse! ['result :color] color ". It must be [red green blue], or a name such as :orange."))
      (aset (.-red span) index (double (nth channels 0)))
      (aset (.-green span) index (double (nth channels 1)))
      (aset (.-blue span) index (double (nth channels 2))))))

(defn- undeclared! [action flag]
  (error/fail! "It " action ", which moves the depth test and so must be declared: {:fn f " flag " true}."))

(def result-rule
  (let [number (rule/where number? "a number")]
    (partial (rule/table {:color rule/anything :alpha number :depth number :discard? rule/boolean}) ['result])))

(defn- put-plain-color!
  "Stores `result` and returns true if it is a colour of three numbers and no more, as most are.
  It tests for classes, since threads that test one class for several interfaces wait for each other."
  [^Span span ^long index result]
  (let [color (when (and (instance? PersistentArrayMap result) (== 1 (.count ^PersistentArrayMap result)))
                (.valAt ^PersistentArrayMap result :color))]
    (when (and (instance? PersistentVector color) (== 3 (.count ^PersistentVector color)))
      (let [channels (.-tail ^PersistentVector color)
            red (aget channels 0), green (aget channels 1), blue (aget channels 2)]
        (when (and (instance? Number red) (instance? Number green) (instance? Number blue))
          (aset (.-red span) index (.doubleValue ^Number red))
          (aset (.-green span) index (.doubleValue ^Number green))
          (aset (.-blue span) index (.doubleValue ^Number blue))
          true)))))

(defn put-result!
  "Stores what a function returned for a fragment. The `effect` is the most that it may do."
  [^Span span ^long index result effect]
  (when-not (or (nil? result) (put-plain-color! span index result))
    (let [{:keys [color alpha depth discard?]} (result-rule result)]
      (when (and depth (#{:color :discard} effect)) (undeclared! "sets :depth" :writes-depth?))
      (when (and discard? (= :color effect)) (undeclared! "discards" :discards?))
      (put-color! span index color)
      (Span/put (.-alpha span) (int index) ^Object alpha)
      (Span/put (.-windowDepth span) (int index) ^Object depth)
      (set! (.-discarded span) (boolean discard?)))))

(defn- of-function [f effect]
  {:reads Span/ALL
   :effect effect
   :bind (fn [context]
           (reify Consumer
             (accept [_ given]
               (let [^Span span given]
                 (dotimes [index (.-count span)]
                   (set! (.-at span) (int index))
                   (put-result! span index (f (fragment-map/of span index context)) effect))))))})

(defn- users-line
  "Returns the innermost line of the user's own code from which `throwable` came, or nil."
  [^Throwable throwable]
  (->> (.getStackTrace throwable)
       (remove #(re-find #"^(java|jdk|clojure|org\.joml)\.|^fathom\.(shader|error|rule|core)[.$]|^fathom\.\w+\.[A-Z]"
                         (.getClassName ^StackTraceElement %)))
       (take 1)
       (remove #(re-find #"^fathom\.(pipeline\.[a-z_]+(?<!_test)\$|raster\.)" (.getClassName ^StackTraceElement %)))
       (map (fn [^StackTraceElement frame] (str (.getFileName frame) ":" (.getLineNumber frame))))
       first))

(defn- failure
  "Returns `throwable` again with the pixel and the line in its message. It keeps its class, for those who catch that."
  [path source ^Span span ^Throwable throwable]
  (let [pixel [(long (+ (.-x span) (.-at span))) (long (.-y span))]
        line (or (users-line throwable) source)
        message (error/printable (str (error/brief path) " failed at the pixel " pixel (when line (str ", in " line)) ": "
                                      (or (ex-message throwable) (.getName (class throwable)))))]
    (try
      (doto ^Throwable (Reflector/invokeConstructor (class throwable) (object-array [message])) (.initCause throwable))
      (catch Exception _
        (ex-info message (merge {:pixel pixel :source line} (ex-data throwable)) throwable)))))

(defn- source-of
  "Returns where a function was defined, as far as that is known."
  [f]
  (if-let [{:keys [file line]} (when (var? f) (meta f))]
    (str (str/replace (str file) #".*/" "") ":" line)
    (Compiler/demunge (str/replace (.getName (class f)) #"\$(eval|fn__)\d+" ""))))

(defn function
  "Returns the function, the shader or the var that a `fragment` holds."
  [fragment]
  (if (fn? fragment) fragment (:fn fragment fragment)))

(defn ->java
  "Returns the FragmentProgram of the `fragment` at `path`. The `context` has the object's :id and the :targets."
  ^FragmentProgram [path fragment context]
  (let [given (function fragment)
        f (cond-> given (var? given) deref)
        {:keys [bind reads effect source]}
        (if (instance? Compiled f)
          f
          (assoc (of-function f (cond (:writes-depth? fragment) :depth (:discards? fragment) :discard :else :color))
                 :source (source-of given)))
        ^Consumer run (bind context)]
    (FragmentProgram. (reify Consumer
                        (accept [_ span]
                          (try
                            (.accept run span)
                            (catch Exception e (throw (failure path source span e)))
                            (catch AssertionError e (throw (failure path source span e))))))
      nil
      (int reads)
      (FragmentProgram$Effect/valueOf (depth/enum-name effect)))))

(defn lit
  "Returns `program`, which may be nil, with the shader of `lighting` ahead of it. The `targets` hold the light's map."
  ^FragmentProgram [^FragmentProgram program lighting targets]
  (let [{:keys [bind reads]} ((requiring-resolve 'fathom.shader.light/of) lighting)]
    (FragmentProgram. (some-> program .function) (bind {:targets targets}) (int (bit-or reads (if program (.reads program) 0)))
      (if program (.effect program) FragmentProgram$Effect/COLOR))))
