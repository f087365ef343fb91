(ns fathom.cli.help
  "Internal. The text of --help and --version."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.cli.commands :as commands]
   [fathom.io.version :as version]))

(def ^:private line-width 100)

(defn- wrap [text width]
  (re-seq (re-pattern (str "\\S.{0," (dec width) "}(?=\\s|$)|\\S+")) (str/replace text #"\s+" " ")))

(defn- columns [rows]
  (let [width (reduce max 0 (map (comp count str first) rows))]
    (str/join "\n" (for [[label text] rows]
                     (format (str "  %-" width "s  %s")
                             label
                             (str/join (apply str "\n" (repeat (+ width 4) " "))
                                       (wrap text (- line-width width 4))))))))

(defn version
  "fathom's name and version."
  []
  (str "fathom " version/text))

(defn overview
  "The help that lists the commands."
  []
  (str "fathom, a depth-buffer laboratory\n\n"
       "Usage: fathom COMMAND [SCENE] :key value ...\n\n"
       (columns (map (juxt :command :summary) commands/table))
       "\n\nA SCENE is an .edn or .json scene file, or a mesh file. Values are EDN.\n"
       "fathom COMMAND --help lists a command's keys, and so does clj -X:fathom help :command COMMAND."))

(defn command
  "The help of the command that `spec` describes."
  [{:keys [command usage summary script?] :as spec}]
  (let [options (when-not script? (seq (commands/options spec)))]
    (str "Usage: fathom " command (some->> usage (str " ")) (when options " :key value ...")
         "\n\n" summary "."
         (some->> options columns (str "\n\n"))
         (when (some #{:patch} (map first options))
           "\n\nA vector as a key overrides that path of the scene: '[:projection :near]' 0.5"))))
