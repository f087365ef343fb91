(ns fathom.advice.code.bevy
  "Internal. A change as a Bevy system in Rust, to run once after the scene has spawned."
  {:no-doc true}
  (:require
   [fathom.advice.code.change :as change]
   [fathom.advice.code.text :as text :refer [commas decimal]]))

(defn- braces [head & body]
  [(str head " {") (text/indented "    " body) "}"])

(defn- if-named [surface & body]
  (if surface
    (braces (str "if name.as_str() == " (text/quoted (change/short-name surface) "\\u{%x}")) body)
    body))

(defn- vector3 [xyz]
  (str "Vec3::new(" (commas (map decimal xyz)) ")"))

(defn- planes [{:keys [planes] {{{:keys [type]} :projection} :settings} :model}]
  (braces "fn move_planes(mut projections: Query<&mut Projection, With<Camera3d>>)"
          (braces "for mut projection in &mut projections"
                  (braces (str "if let Projection::" (if (= :orthographic type) "Orthographic" "Perspective")
                               "(lens) = &mut *projection")
                          (for [[plane distance] planes] (str "lens." (name plane) " = " (decimal distance) ";"))))))

(defn- material [{:keys [surface] {:keys [test? compare write? cull] [_ units] :offset} :settings}]
  (if-named surface
            "let Some(mut material) = materials.get(&handle.0).cloned() else { continue };"
            (when (or test? compare write?) "// Keep to the depth state that StandardMaterial has by default.")
            (when cull "material.cull_mode = Some(bevy::render::render_resource::Face::Back);")
            ;; Bevy counts its bias toward the eye.
            (when units (str "material.depth_bias = " (decimal (- units)) ";"))
            "handle.0 = materials.add(material);"))

(defn lines [{:keys [kind states notes moves origin far-vertices?] :as change}]
  (case kind
    :planes (planes change)
    :state [(map #(str "// " %) notes)
            (when (seq states)
              ["fn set_materials("
               "    mut meshes: Query<(&Name, &mut MeshMaterial3d<StandardMaterial>)>,"
               "    mut materials: ResMut<Assets<StandardMaterial>>,"
               (braces ")" (braces "for (name, mut handle) in &mut meshes" (map material states)))])]
    :move (braces "fn move_apart(mut objects: Query<(&Name, &mut Transform, &GlobalTransform)>)"
                  (braces "for (name, mut local, global) in &mut objects"
                          "let to_parent = local.compute_affine() * global.affine().inverse();"
                          (for [{:keys [surface shift]} moves]
                            (if-named surface
                                      (str "local.translation += to_parent.transform_vector3(" (vector3 shift) ");")))))
    :recentre [(when far-vertices? (str "// First: " (change/export-note change)))
               (braces "fn recentre(mut roots: Query<&mut Transform, Without<ChildOf>>)"
                       (braces "for mut root in &mut roots" (str "root.translation -= " (vector3 origin) ";")))]
    :matrix-order (str "// " text/same-transform-note)))
