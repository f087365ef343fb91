(ns fathom.live.stand-in
  "Runs code that calls fathom.live where there is no Quil. Only the window itself is replaced."
  (:require
   [fathom.live :as live]
   [fathom.live.renderer :as renderer]
   [fathom.live.source :as source]
   [fathom.live.state :as state]))

(defn with-window
  "Calls `f` with a function that draws what the window now follows, if one is open. That throws for a bad scene."
  [f]
  (let [window (atom nil)
        seen (atom nil)
        draw! (fn []
                (when-let [{:keys [source] :as state} (some-> @window :started deref :state deref)]
                  (let [value (source/value (:value source))
                        [before now] (reset-vals! seen [source value])]
                    (when (not= before now)
                      (renderer/draw! (renderer/renderer)
                                      (-> (state/with-scene state (source/load-value value (:patch source)) nil)
                                          state/draw-request
                                          (assoc :pane-size [96 72])))))))]
    (with-redefs [live/window window
                  live/require-quil! (constantly nil)
                  live/require-display! (constantly nil)
                  live/start-window! (fn [state _] {:started (doto (promise) (deliver {:state (atom state)}))
                                                    :closed (promise)})
                  live/close! #(do (some-> @window :closed (deliver true)) nil)
                  live/await-close (constantly nil)]
      (f draw!))))
