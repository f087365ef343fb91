;; Runs the everyday commands in the folder that is its argument, so that the JVM can archive the classes they load.
(require '[fathom.cli :as cli])

(let [folder (first *command-line-args*)
      options {:scene (str folder "/quad.obj") :out (str folder "/out") :viewport {:width 64 :height 64}}]
  (spit (:scene options) "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0.5 0.5 0\nf 1 2 3 4\no decal\nf 1 2 5\n")
  (cli/render options)
  (cli/check options)
  (cli/precision {:at 5 :projection {:near 1 :far 9}})
  (cli/sweep (assoc options :out (str folder "/sweep") :vary {[:projection :fovy] [50 60]} :keep [:png16]))
  (require 'fathom.dsl 'fathom.shader))
