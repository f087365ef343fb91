;; Runs the everyday commands in the folder that is its argument, so that the JVM can archive the classes they load.
(require '[fathom.cli :as cli])

(let [folder (first *command-line-args*)
      options {:scene (str folder "/quad.obj") :out (str folder "/out") :viewport {:width 64 :height 64}}]
  (spit (:scene options) "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0.5 0.5 0\nf 1 2 3 4\no decal\nf 1 2 5\n")
  (cli/render options)
  (cli/check options)
  (cli/precision {:at 5 :projection {:near 1 :far 9}})
  (cli/sweep (assoc options :out (str folder "/sweep") :vary {[:projection :fovy] [50 60]} :keep [:png16]))
  (require 'fathom.dsl 'fathom.shader)
  (spit (str folder "/triangle.gltf")
        (str "{\"asset\": {\"version\": \"2.0\"}, \"scenes\": [{\"nodes\": [0]}], \"nodes\": [{\"mesh\": 0}],"
             " \"meshes\": [{\"primitives\": [{\"attributes\": {\"POSITION\": 0}, \"material\": 0}]}], \"materials\": [{}],"
             " \"accessors\": [{\"componentType\": 5126, \"count\": 3, \"type\": \"VEC3\", \"bufferView\": 0}],"
             " \"bufferViews\": [{\"buffer\": 0, \"byteLength\": 36}], \"buffers\": [{\"byteLength\": 36,"
             " \"uri\": \"data:;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA\"}]}"))
  (spit (str folder "/poses.txt") "0 0 0 -2 0 0 0 1\n1 0 0 -3 0 0 0 1\n")
  (spit (str folder "/poses.edn")
        (pr-str {:scene {:preset :depth-camera :viewport (:viewport options) :objects [{:mesh {:file "triangle.gltf"}}]
                         :projection {:type :pinhole :fx 60 :fy 60 :cx 32 :cy 32 :distortion [0.1 0 0 0]}}
                 :vary {[:camera] {:poses "poses.txt"}} :keep [:png16 :instances :normals]}))
  (cli/-main "sweep" (str folder "/poses.edn") ":out" (str folder "/poses")))
