(ns fathom.command.repl
  "Internal. The repl command, and the names that the user namespace starts with."
  {:no-doc true}
  (:require
   [clojure.main :as main]
   [clojure.string :as str]
   [fathom.view.origin :as origin]))

(def options [])

(defn- publics [lib]
  (require lib)
  (ns-publics lib))

(defn furnish-user!
  "Refers fathom's names in the user namespace, anew if they were reloaded. What the user has defined stays."
  []
  (binding [*ns* (create-ns 'user)]
    (let [own (ns-interns 'user)]
      (doseq [lib '[fathom.core fathom.dsl fathom.live clojure.datafy]
              :let [names (remove own (keys (publics lib)))]]
        (run! #(ns-unmap 'user %) names)
        (refer lib :only names))
      ;; The ready scenes are the user's own vars, so that a window can follow them as they are redefined.
      (doseq [[scene-name v] (publics 'fathom.live.demo)
              :when (not (own scene-name))]
        (intern 'user (with-meta scene-name (select-keys (meta v) [:doc :arglists])) @v)))))

(defn summary
  "Returns the text that a REPL prints in place of `value` if that is a report, and otherwise nil."
  [value]
  (when (origin/original? value)
    (str/join "\n" (concat ((requiring-resolve 'fathom.view.report/lines) value)
                           ((requiring-resolve 'fathom.view.report/warnings) value)))))

(defn- print-result [value]
  ;; By name, since (reload) makes the function anew.
  (if-let [text ((requiring-resolve `summary) value)]
    (println text)
    (prn value)))

(defn run
  "Returns at the end of standard input."
  [_]
  (when (System/console)
    (println "fathom is loaded. Try (check avenue), (show! #'avenue) or (dir fathom.dsl). Ctrl-D leaves."))
  (main/repl :print print-result
             :init (fn []
                     (in-ns 'user)
                     (refer-clojure)
                     (apply require main/repl-requires)
                     (furnish-user!))))
