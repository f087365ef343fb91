(ns fathom.scan.paths
  "Internal. The model files that some paths, folders and patterns name."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.output :as output])
  (:import
   (fathom.io.model MeshFiles)
   (java.io File)
   (java.nio.file FileSystems Path)
   (java.util.regex PatternSyntaxException)))

(set! *warn-on-reflection* true)

(defn- as-file ^File [path]
  (.toFile (output/as-path path)))

(defn- files-under
  "Returns the files at most `depth` folders below `folder`, by name. Hidden ones are left out, and so is a folder
  that a link leads back to. A folder that cannot be listed is given itself, so that a gate does not pass over it."
  [^File folder depth above]
  (let [real (.getCanonicalFile folder)]
    (when-not (above real)
      (if-let [entries (.listFiles folder)]
        (mapcat (fn [^File entry]
                  (cond
                    (str/starts-with? (.getName entry) ".") nil
                    (.isDirectory entry) (when (pos? depth) (files-under entry (dec depth) (conj above real)))
                    :else [entry]))
                (sort entries))
        [folder]))))

(defn- model? [^File file]
  (or (.isDirectory file) (MeshFiles/isMeshFile (.toPath file))))

(defn- pattern? [word]
  (and (re-find #"[*?\[{]" word) (not (.exists (File. ^String word)))))

(defn- split-pattern
  "Returns the folder with which a glob starts, and the steps that follow."
  [glob]
  (let [[fixed free] (split-with #(not (re-find #"[*?\[{]" %)) (str/split (str/replace glob File/separator "/") #"/"))]
    [(as-file (if (seq fixed) (str (str/join "/" fixed) "/") ".")) free]))

(defn- matching
  "Returns the files that a glob matches. A scene file counts only if the glob names its extension."
  [glob]
  (let [[^File root free] (split-pattern glob)
        pattern (str/join "/" free)
        ;; In a shell, **/ also matches no folder at all.
        spellings (reduce (fn [heads step] (for [head heads, folders ["**/" ""]] (str head folders step)))
                          (take 1 (str/split pattern #"\*\*/" -1))
                          (rest (str/split pattern #"\*\*/" -1)))
        matchers (try
                   (mapv #(.getPathMatcher (FileSystems/getDefault) (str "glob:" %)) spellings)
                   (catch PatternSyntaxException e
                     (error/fail! glob " is no file, and no pattern either: " (.getDescription e) ".")))
        scenes? (re-find #"(?i)edn|json" (last free))]
    (when (.isDirectory root)
      (for [^File file (files-under root (if (str/includes? pattern "**") Long/MAX_VALUE (dec (count free))) #{})
            :let [^Path relative (.relativize (.toPath root) (.toPath file))]
            :when (and (some #(.matches ^java.nio.file.PathMatcher % relative) matchers)
                       (or (model? file) (and scenes? (re-find #"(?i)\.(edn|json)$" (.getName file)))))]
        file))))

(defn several?
  "Returns true unless `words` are the path of one file."
  [[word & more]]
  (boolean (or more (pattern? word) (.isDirectory (as-file word)))))

(defn expand
  "Returns the paths of the files that `words` name. Throws for a folder or a pattern that gives none, since a gate
  that looks at nothing must not pass. A file that is found is dropped if it is `ours?`, unless all are."
  [words ours?]
  (vec (mapcat (fn [word]
                 (if-not (several? [word])
                   [word]
                   (let [found (if (pattern? word)
                                 (matching word)
                                 (filter model? (files-under (as-file word) Long/MAX_VALUE #{})))]
                     (or (seq (map str (or (seq (remove ours? found)) found)))
                         (error/fail! word (if (pattern? word) " matches" " holds") " no model file. A model is one of "
                                      (MeshFiles/extensions) ".")))))
               words)))

(defn real ^Path [path]
  (.toPath (.getCanonicalFile (as-file path))))

(defn root
  "Returns the innermost folder that holds all that `words` name."
  ^Path [words]
  (reduce (fn [^Path common ^Path folder]
            (first (filter #(or (nil? %) (.startsWith folder ^Path %)) (iterate #(.getParent ^Path %) common))))
          (for [word words
                :let [start (if (pattern? word) (first (split-pattern word)) word)
                      path (.normalize (.toAbsolutePath (output/as-path start)))]]
            (if (several? [word]) path (.getParent path)))))
