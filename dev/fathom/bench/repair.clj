(ns fathom.bench.repair
  "The cost of the repair command, in scan commands on the same file. Both read the file, and write their pages."
  (:require
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.cli :as cli]
   [fathom.scene.cache :as cache]
   [fathom.test.support :as support]))

(def ^:private models
  ["racing/vehicle-truck-yellow.glb" "racing/track-corner.glb" "racing/decoration-tents.glb" "living_room.glb"
   "gazebo/radio_tower.dae" "zdm2.glb"])

(defn run [{:keys [seconds]}]
  (println "The cost of a repair, in scans of the same file")
  (table/print-row "" "scan ms" "repair ms" "ratio")
  (support/with-temp-dir [out]
    (into {} (for [model models]
               (if-let [file (support/shared-model model)]
                 (let [quietly (fn [command]
                                 (fn [_]
                                   (reset! @#'cache/entries {})
                                   (with-out-str (command {:scene (str file) :out (str out)}))))
                       [scan repair] (map :ms (timing/race (mapv quietly [cli/scan cli/repair]) seconds))]
                   (table/print-row (re-find #"[\w-]+(?=\.)" model) (table/ms scan) (table/ms repair)
                                    (table/ratio (/ repair scan)))
                   [model {:scan-ms scan :repair-ms repair :ratio (/ repair scan)}])
                 (println "SKIP" (str model ":") "it is not in the folder that FATHOM_MODELS names."))))))
