(ns fathom.scan.sarif
  "Internal. The report of a scan as SARIF 2.1.0, which code hosts show as findings on the files of a change."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.version :as version]
   [fathom.scan.words :as words]
   [fathom.scene.schema :as schema])
  (:import
   (java.net URLEncoder)
   (java.nio.charset StandardCharsets)
   (java.util UUID)))

(set! *warn-on-reflection* true)

(def ^:private rules
  (for [[id level text help]
        [["coplanar" "error" "Two surfaces lie in one plane, and flicker at any distance."
          "Remove the covered part of one surface. fathom repair does that."]
         ["too-close" "error" "Two surfaces are too close for the depth buffer, and flicker from afar."
          "Widen the gap, remove the covered surface, or move the near plane out."]
         ["seam-or-crumb" "note" "Two surfaces overlap on only a few pixels."
          "This fails no gate. fathom repair can cut the overlap away."]]]
    {:id id :shortDescription {:text text} :help {:text help} :defaultConfiguration {:level level}}))

(defn- uri [file]
  (if (.isAbsolute (io/file file))
    (str (.toUri (.toPath (io/file file))))
    (str/join "/" (for [^String step (str/split (str/replace file java.io.File/separator "/") #"/")]
                    (str/replace (URLEncoder/encode step StandardCharsets/UTF_8) "+" "%20")))))

(defn- location
  "A model has no lines, but some hosts show only a result that has one."
  [file]
  {:physicalLocation {:artifactLocation {:uri (uri file)} :region {:startLine 1}}})

(defn- message
  "Returns `text` with its brackets and braces escaped, which a viewer would take for links and placeholders."
  [text]
  {:text (str/escape (error/printable text) {\[ "\\[" \] "\\]" \{ "{{" \} "}}"})})

(defn- result [{:keys [file front back verdict gap accepted?] :as overlap} ordinal]
  (let [index (cond (= :at-risk verdict) 2 (pos? gap) 1 :else 0)
        names (distinct (map schema/id-text [front back]))
        identity (pr-str [file (sort names) ordinal])]
    (cond-> {:ruleId (:id (nth rules index))
             :ruleIndex index
             :level (get-in (nth rules index) [:defaultConfiguration :level])
             :message (message (words/sentence overlap))
             :locations [(assoc (location file) :logicalLocations (for [part names] {:name part}))]
             :partialFingerprints {"overlap/v1" (str (UUID/nameUUIDFromBytes (.getBytes identity StandardCharsets/UTF_8)))}
             :properties (select-keys overlap [:count :area :gap :from-distance :position :normal :camera])}
      accepted? (assoc :suppressions [{:kind "external" :justification "Accepted in the baseline."}]))))

(defn text
  "Returns the JSON for a `report` that has :files."
  [{:keys [files overlaps]}]
  (let [errors (filter :error files)
        found (remove #(= :clean (:verdict %)) overlaps)
        ordinals (into {} (for [same (vals (group-by (juxt :file #(hash-set (:front %) (:back %))) found))
                                [index overlap] (map-indexed vector same)]
                            [overlap index]))]
    (data/json-text
      (array-map
        "$schema" "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
        :version "2.1.0"
        :runs [{:tool {:driver {:name "fathom" :version version/text :rules rules}}
                :invocations [{:executionSuccessful (empty? errors)
                               :toolExecutionNotifications (for [{:keys [file error]} errors]
                                                             {:level "error" :message (message error)
                                                              :locations [(location file)]})}]
                :results (for [overlap found] (result overlap (ordinals overlap)))}]))))
