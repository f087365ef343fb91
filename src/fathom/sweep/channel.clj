(ns fathom.sweep.channel
  "Internal. A sweep's rows on a core.async channel. It is loaded on demand, since core.async takes seconds to compile."
  {:no-doc true}
  (:require
   [clojure.core.async :as async]
   [fathom.sweep.run :as run]))

(defn- deliver!
  "Puts `value` on `channel`, and returns false if that is closed. A blocking put would outlast a close."
  [channel value]
  (let [[taken? port] (async/alts!! [[channel value] (async/timeout 100)])]
    (if (= port channel) taken? (recur channel value))))

(defn of [experiment]
  (let [arrivals (async/chan)
        put! (partial deliver! arrivals)]
    (async/thread
      (try
        (run/run experiment {:on-row put! :on-old put!})
        (catch Throwable e (put! e))
        (finally (async/close! arrivals))))
    arrivals))
