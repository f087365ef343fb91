(ns fathom.live
  "A window that follows a scene as it changes. See docs/live.md.

  It needs Quil, which the :live alias brings, and loads it only when a function here is called."
  (:require
   [clojure.java.io :as io]
   [clojure.stacktrace :as stacktrace]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.live.params :as params]
   [fathom.live.source :as source]
   [fathom.live.state :as state]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema]))

(set! *warn-on-reflection* true)

(defonce ^:private window (atom nil))

(defn- require-quil! []
  (when-not (io/resource "quil/core.cljc")
    (error/fail! "The live window needs Quil, which is not on the classpath. Start with bin/fathom repl,"
                 " clj -M:dev:live or lein with-profile +live repl, or add quil/quil 4.3.1563 to your own project.")))

(defn- require-display! []
  (when-let [reason (try
                      (.getDefaultScreenDevice (java.awt.GraphicsEnvironment/getLocalGraphicsEnvironment))
                      nil
                      (catch java.awt.HeadlessException _ "there is none, or this Java is a headless build")
                      (catch java.awt.AWTError _ "the one that DISPLAY names does not answer")
                      (catch LinkageError _ "this Java could not open one"))]
    (error/fail! "The live window needs a display, and " reason ". Start again on a desktop or through ssh -X,"
                 " with a full JDK. Without a display, render and check write their pictures to files.")))

(def ^:private options-rule
  (let [changes (rule/where #(and (map? %) (every? vector? (keys %))) "a patch, such as {[:projection :near] 1}")]
    (rule/table {:view #((if (or (fn? %2) (var? %2)) rule/anything (rule/choice state/views)) %1 %2)
                 :beside (fn [path value]
                           (cond
                             (and (map? value) (not-any? (conj (set schema/top-level-keys) :target) (keys value)))
                             (changes path value)
                             (keyword? value) value
                             :else (doto value source/check!)))
                 :params params/rule
                 :patch changes
                 :scale (rule/where #(and (rule/finite? %) (<= 0.5 % 4)) "a number from 0.5 to 4")
                 :size (rule/tuple 2 (rule/whole 480 8192) "[width height]")
                 :out (rule/where (some-fn string? #(instance? java.io.File %)) "the path of a folder")})))

(defn- open-window []
  (when-let [{:keys [closed] :as found} @window]
    (when-not (realized? closed) found)))

(defn- started
  "The :state atom and the :applet of a window, once it has them."
  [window]
  (let [{:keys [failure] :as outcome} @(:started window)]
    (when failure
      (error/fail! failure))
    outcome))

(defn- start-window!
  "The promises of a window that opens on a thread of its own, because Quil takes seconds to load."
  [initial-state folder]
  (let [window {:started (promise) :closed (promise)}
        open! (bound-fn []
                (try
                  ((requiring-resolve 'fathom.live.window/open!) window initial-state folder)
                  (catch Throwable throwable
                    (let [failure (str "The window could not open: " (stacktrace/root-cause throwable))]
                      (binding [*out* *err*] (println failure))
                      (deliver (:started window) {:failure failure})
                      (deliver (:closed window) true)))))]
    (.start (Thread. ^Runnable open! "fathom-live-opening"))
    window))

(defn show!
  "Opens a window that follows `source`, and returns immediately. A window that is open already turns to `source`.

  `source` is a scene, a frame, an image, the path of a scene or mesh file, a function from seconds to a scene,
  or a var or an atom that holds one of those. The `options` are:

  :params  such as {:bias {:from 0 :to 0.01} :soft? [false true]}, for sliders and buttons. The function is then
           called with a map of their values and :seconds
  :view    a view of fathom.core/image, or a function from a frame to an image
  :beside  what to show on the right: a patch of the same scene, the name of a target, or another source
  :patch   a patch to lay over each scene that `source` gives
  :scale   how much larger than usual the text and the controls are
  :size    [width height] of a new window
  :out     the folder that a new window saves its pictures into"
  ([source] (show! source nil))
  ([source options]
   (source/check! source)
   (let [options (options-rule ['options] (or options {}))]
     (locking window
       (if-let [open (open-window)]
         (swap! (:state (started open)) state/follow source options)
         (do (require-quil!)
             (require-display!)
             (reset! window (start-window! (state/follow (state/initial options) source options)
                                           (:out options ".")))))))
   nil))

(defn current-scene
  "Returns the scene as it stands in the window, or stood when that closed: with its camera, size and every change.
  Of two set-ups it is the active one, or that of `side`, :left or :right."
  ([] (current-scene nil))
  ([side]
   (let [state @(:state (started (or @window (error/fail! "No window has been opened. show! opens one."))))
         {:keys [source edits]} state
         index (if side ({:left 0 :right (dec (count edits))} ((rule/choice [:left :right]) ['side] side)) (:side state))
         ;; Straight from the source, which may have changed since the window last looked.
         state (state/with-scene state (source/load-value (source/value (:value source)) (:patch source)) nil)
         request (state/draw-request state)]
     (if (and (:beside state) (= 1 index))
       (:scene (state/shown state 1))
       (state/compose request index (state/base-scene request (edits index)) (:camera state))))))

(defn await-close
  "Waits until no window is open."
  []
  (some-> @window (doto started) :closed deref)
  nil)

(defn close!
  "Closes the window, and waits for its threads to end."
  []
  (when-let [open (open-window)]
    (let [{:keys [applet]} (started open)]
      ((requiring-resolve 'fathom.live.window/close!) applet)
      (deref (:closed open) 15000 nil)))
  nil)

(defn quil-image
  "Returns a new Quil image of `frame`, for a sketch of your own. The views are those of fathom.core/image."
  ([frame] (quil-image frame :color))
  ([frame view]
   (require-quil!)
   ((requiring-resolve 'fathom.live.paint/->quil-image) (core/image frame view))))
