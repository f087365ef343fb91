(ns fathom.manual-test
  "The code of the README and the manual runs as it is printed, and gives the results that are printed beside it."
  (:require
   [clojure.edn :as edn]
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is]]
   [fathom.core]
   [fathom.dsl]
   [fathom.live]
   [fathom.manual.page :as page]
   [fathom.test.support :refer [clojure-command with-font with-temp-dir]]))

(def ^:private pages
  (cons (io/file "README.md") (sort (filter #(str/ends-with? (str %) ".md") (.listFiles (io/file "docs"))))))

(deftest a-printed-result-is-held-to-what-it-shows
  (are [expected printed value] (= expected (page/matches? printed value))
    true "2.41" 2.4149
    false "2.41" 2.416
    false "2.410" 2.4149
    true "6.0e-7" 5.96e-7
    false "19" 20
    true "{:a 1 ...}" {:a 1 :b 2}
    false "{:a nil}" {:b 2}
    true "[{:projection.near 0.1} ...]" [{:projection.near 0.1} {}]
    false "[1]" [1 2]
    true "\"a gap of 0.5, ...\"" "a gap of 0.5, which"
    false "\"a gap of 0.5, ...\"" "a gap of 0.6, which"
    true "##Inf" ##Inf
    false ":clean" :at-risk))

(deftest a-wrong-page-is-caught
  (let [outcomes (page/run (str "Text\n```clojure\n(def a 1) (inc a) ;=> 2\n(inc a)\n;=> 3\n(missing)\n```\n"
                                "```edn\n{:a (missing)}\n{:b\n```\n```sh\n(\n```\n"))]
    (is (= [[3 false] [3 false] [4 true] [6 true] [9 false] [11 true]]
           (map (juxt :line (comp some? :problem)) outcomes)))))

(defn- copy-examples! [dir]
  (doseq [file (file-seq (io/file "examples")), :when (.isFile file)]
    (io/copy file (doto (io/file dir (str file)) io/make-parents))))

(deftest every-page-runs-as-printed
  (with-font
    (with-temp-dir [dir]
      (copy-examples! dir)
      (let [out (io/file dir "outcomes.edn")
            command (apply clojure-command ["-Djava.awt.headless=true"] "-m" "fathom.manual.page" out
                           (map #(.getAbsolutePath %) pages))
            {:keys [exit err]} (apply shell/sh (concat command [:dir dir]))]
        (when (is (zero? exit) err)
          (let [outcomes (edn/read-string (slurp out))]
            (is (< 30 (count (filter :compared? (mapcat val outcomes)))))
            (doseq [[path forms] outcomes]
              (is (empty? (for [{:keys [line problem]} forms, :when problem] (str "line " line ": " problem)))
                  (.getName (io/file path))))))))))

(deftest every-public-function-is-on-its-page
  (doseq [[lib page] '{fathom.core "docs/repl.md" fathom.dsl "docs/repl.md" fathom.live "docs/live.md"}
          :let [words (set (re-seq #"[\w!?-]+" (str/join " " (re-seq #"`[^`\n]+`" (slurp page)))))]]
    (is (empty? (remove (comp words name) (keys (ns-publics lib)))) page)))

(defn- anchors [markdown]
  (set (for [[_ title] (re-seq #"(?m)^#+ (.*)$" markdown)]
         (-> title str/lower-case (str/replace #"[^\w -]" "") (str/replace " " "-")))))

(deftest every-link-leads-somewhere
  (doseq [page pages]
    (is (empty? (for [[link path anchor] (re-seq #"\]\(([^)#:\s]*)(?:#([^)\s]+))?\)"
                                                 (str/replace (slurp page) #"(?s)```.*?```|`[^`\n]*`" ""))
                      :let [target (if (empty? path) page (io/file (or (.getParent page) ".") path))]
                      :when (not (and (.exists target) (or (nil? anchor) ((anchors (slurp target)) anchor))))]
                  link))
        (str page))))
