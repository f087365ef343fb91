(ns reflection
  "Loads the namespaces of the given files. Fails if one does not compile, or if one in src/ uses reflection."
  (:require
   [clojure.string :as str]))

(defn missing-clojars-library
  "The name of the optional library whose absence caused `throwable`, if any."
  [throwable]
  (some #(second (re-find #"^Could not locate (quil|criterium)/" (str (ex-message %))))
        (take-while some? (iterate ex-cause throwable))))

(defn load-namespace! [file]
  (try
    (if (= "dev/user.clj" file)
      (load-file file)
      (require (-> file (str/replace #"^\w+/|\.clj$" "") (str/replace "/" ".") (str/replace "_" "-") symbol)))
    (catch Exception e
      (if-let [library (missing-clojars-library e)]
        (println (str "SKIP " file " is not compiled, because it needs " library " from Clojars"))
        (throw e)))))

(let [files *command-line-args*
      warnings (java.io.StringWriter.)
      in-src? (fn [line] (some #(str/includes? line (str " " (subs % 4) ":")) (filter #(str/starts-with? % "src/") files)))]
  (binding [*warn-on-reflection* true *err* warnings]
    (run! load-namespace! files))
  (let [found (distinct (filter in-src? (str/split-lines (str warnings))))]
    (run! println found)
    (System/exit (if (seq found) 1 0))))
