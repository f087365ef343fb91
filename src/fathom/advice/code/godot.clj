(ns fathom.advice.code.godot
  "Internal. A change as GDScript for Godot 4, to run in a node's _ready."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text :refer [commas decimal quoted]]))

(defn- indented [& lines]
  (text/indented "\t" lines))

(defn- for-meshes
  "The importer drops the suffix by which a node asks for a collider."
  [{:keys [name note]} & body]
  [(some->> note (str "# "))
   "for mesh in get_tree().root.find_children(\"*\", \"MeshInstance3D\", true, false):"
   (if name
     (indented (str "if mesh.name == " (quoted (str/replace name #"(?i)[-_$](col|convcol)$" "")) ".validate_node_name():") (indented body))
     (indented body))])

(defn- vector3 [xyz]
  (str "Vector3(" (commas (map decimal xyz)) ")"))

(defn- material [{:keys [surface] {:keys [test? compare write? cull cutoff]} :settings}]
  (let [{:keys [primitive] :as node} (some-> surface node/of)]
    (for-meshes node
                (str "for surface in " (if primitive (str "[" primitive "]") "mesh.get_surface_override_material_count()") ":")
                (indented "var material = mesh.get_active_material(surface).duplicate()"
                          (when test? "material.no_depth_test = false")
                          (when compare "# Leave the depth compare as Godot has it by default.")
                          (when (some? write?) (str "material.depth_draw_mode = BaseMaterial3D.DEPTH_DRAW_" (if write? "ALWAYS" "DISABLED")))
                          (when cutoff ["material.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA_SCISSOR"
                                        (str "material.alpha_scissor_threshold = " (decimal cutoff))])
                          (when cull "material.cull_mode = BaseMaterial3D.CULL_BACK")
                          "mesh.set_surface_override_material(surface, material)"))))

(defn lines [{:keys [kind planes states moves]}]
  (case kind
    :planes (for [[plane distance] planes]
              (str "get_viewport().get_camera_3d()." (name plane) " = " (decimal distance)))
    :state (map material states)
    :move [(str "# " node/children-note)
           (for [{:keys [surface shift] :as move} moves]
             (or (some->> (node/move-in-words move) (str "# "))
                 (for-meshes (node/of surface) (str "mesh.global_position += " (vector3 shift)))))]))
