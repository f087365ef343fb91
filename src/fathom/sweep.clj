(ns fathom.sweep
  "Vary keys of a scene, and measure every case, on all cores. See docs/sweeps.md.

      (rows \"city.edn\" {:vary {[:projection :near] [0.1 1 10]}})

  The `source` is an experiment or a scene, as a map or as the path of a file, or a function from a map of
  :params to a scene. The `options` are the keys of
  an experiment, which replace its own, and :patch, :threads, :shard and :out. With :out, the sweep also writes
  that folder as the sweep command does, and resumes from what it finds there."
  (:require
   [fathom.sweep.run :as run]))

(defn rows
  "A vector of the row of each case, in case order. A case that fails has an :error.
  Interrupting the thread cancels the sweep."
  ([source] (rows source nil))
  ([source options]
   (let [collected (volatile! [])
         collect! #(vswap! collected conj %)]
     (run/run (run/prepare source options) {:on-row collect! :on-old collect!})
     @collected)))

(defn channel
  "A core.async channel of the same rows as they arrive, which closes after the last. Close it to cancel.

  The sweep runs only a little ahead of its reader. A bad experiment throws here; whatever stops the
  sweep later, such as a full disk, is the channel's last value, as an exception."
  ([source] (channel source nil))
  ([source options]
   ((requiring-resolve 'fathom.sweep.channel/of) (run/prepare source options))))
