(ns fathom.io.output
  "Internal. Writes a command's files: all of them whole, or none."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.error :as error])
  (:import
   (fathom.io Inputs Png)
   (java.awt.image BufferedImage)
   (java.io BufferedOutputStream IOException OutputStream)
   (java.nio.charset StandardCharsets)
   (java.nio.file CopyOption Files InvalidPathException LinkOption OpenOption Path StandardCopyOption)
   (java.nio.file.attribute FileAttribute)
   (java.security DigestOutputStream MessageDigest)
   (java.util HexFormat)
   (java.util.concurrent ThreadLocalRandom)))

(set! *warn-on-reflection* true)

(defn as-path
  "`file`, which is a string, a File or a Path, as a Path."
  ^Path [file]
  (try
    (if (instance? Path file) file (.toPath (io/file (str file))))
    (catch InvalidPathException e
      (error/fail! (error/brief (str file)) " cannot be a file's name: " (.getReason e) "."))))

(defn sha-256
  "Returns the digest of what the function `write` writes to an OutputStream."
  [write]
  (let [digest (MessageDigest/getInstance "SHA-256")]
    (write (DigestOutputStream. (OutputStream/nullOutputStream) digest))
    (.formatHex (HexFormat/of) (.digest digest))))

(defn- exists? [path]
  (Files/exists path (make-array LinkOption 0)))

(defn- folder? [path]
  (Files/isDirectory path (make-array LinkOption 0)))

(defn- lineage
  "`path` and the folders above it, innermost first."
  [^Path path]
  (take-while some? (iterate #(.getParent ^Path %) (.toAbsolutePath path))))

(defn- missing-folders
  "The folders above `target` that are yet to be made, innermost first."
  [target]
  (let [[missing [nearest]] (split-with (complement exists?) (rest (lineage target)))]
    (when (and nearest (not (folder? nearest)))
      (error/fail! "Cannot write " target ": " nearest " is a file. Give a folder as :out."))
    missing))

(defn- check-target! [^Path target inputs]
  (when (exists? target)
    (when (folder? target)
      (error/fail! "Cannot write " target ": a folder has that name. Choose another :out folder."))
    (when (some #(and (exists? %) (Files/isSameFile target %)) inputs)
      (error/fail! "Writing " target " would replace an input. Choose another :out folder."))))

(defn- write-content! [path content]
  (with-open [out (BufferedOutputStream. (Files/newOutputStream path (make-array OpenOption 0))
                                         65536)]
    (cond
      (string? content) (.write out (.getBytes ^String content StandardCharsets/UTF_8))
      (instance? BufferedImage content) (Png/write content out)
      :else (error/translating (content out)))))

(defn- move! [from to]
  (Files/move from to (into-array CopyOption [StandardCopyOption/ATOMIC_MOVE])))

(defn- create-parent! [^Path path]
  (let [parent (.getParent (.toAbsolutePath path))]
    (when-not (folder? parent)
      (Files/createDirectories parent (make-array FileAttribute 0)))))

(defn- discard!
  "Deletes those of `paths` that are files or empty folders."
  [paths]
  (run! #(.delete (.toFile ^Path %)) paths))

(defn- remove-abandoned!
  "Deletes what a process that was killed had staged in the `folders`."
  [folders]
  (doseq [^Path folder folders
          ^java.io.File file (.listFiles (.toFile folder))
          :let [[_ pid] (re-matches #"\..+\.(\p{XDigit}{8})\p{XDigit}{8}\.part" (.getName file))]
          :when (and pid (.isEmpty (java.lang.ProcessHandle/of (Long/parseLong pid 16))))]
    (.delete file)))

(defn- staging-path
  "A file's name may already be as long as a name can be, so only its start is kept."
  [^Path target]
  (let [hex (HexFormat/of)]
    (.resolveSibling target (str "." (re-find #"(?s).{1,40}" (str (.getFileName target))) "."
                                 (.toHexDigits hex (unchecked-int (.pid (java.lang.ProcessHandle/current))))
                                 (.toHexDigits hex (.nextInt (ThreadLocalRandom/current))) ".part"))))

(defn- stage-and-rename!
  "Writes each content beside its target, and renames them all once the last is whole."
  [targets contents]
  (let [staged (mapv staging-path targets)
        one-in-each-folder (map first (partition-by (memfn ^Path getParent) targets))
        new-folders (into [] (mapcat missing-folders) one-in-each-folder)
        clean-up #(discard! (concat staged (sort-by (memfn ^Path getNameCount) > new-folders)))
        on-interrupt (Thread. ^Runnable clean-up)]
    (.addShutdownHook (Runtime/getRuntime) on-interrupt)
    (try
      (run! create-parent! one-in-each-folder)
      (dorun (map write-content! staged contents))
      (dorun (map move! staged targets))
      (catch Throwable e
        (clean-up)
        (throw e))
      (finally
        (try
          (.removeShutdownHook (Runtime/getRuntime) on-interrupt)
          (catch IllegalStateException _already-exiting))))))

(defn write-files!
  "The paths, as strings, of `files` once they are written into the folder `dir`.

  `files` maps a name to its content: a string, a BufferedImage (written as PNG), or a function
  that writes to an OutputStream. Nothing is written over any of the `:inputs`. Unless other machines write into
  the folder too, give :tidy? true, which removes what killed processes left there."
  ([dir files]
   (write-files! dir files {}))
  ([dir files {:keys [inputs tidy?]}]
   (let [targets (mapv #(.resolve (as-path dir) (as-path (first %))) files)
         inputs (mapv as-path (remove nil? inputs))]
     (try
       (run! #(check-target! % inputs) targets)
       (when tidy?
         (remove-abandoned! (distinct (map (comp second lineage) targets))))
       (stage-and-rename! targets (map second files))
       (mapv str targets)
       (catch IOException e
         (error/fail! "Cannot write into " dir ": " (Inputs/reason e)
                      ". Choose an :out folder that is writable and has room."))))))
