(ns fathom.advice.code.bevy
  "Internal. A change as a Bevy system in Rust, to run once after the scene has spawned."
  {:no-doc true}
  (:require
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text :refer [commas decimal]]))

(defn- braces [head & body]
  [(str head " {") (text/indented "    " body) "}"])

(defn- for-entities
  "Returns a loop that binds `entity` to that of `surface`. Each primitive of a glTF node is a child of that node."
  [surface & body]
  (let [{:keys [name primitive note]} (node/of surface "GltfNode")
        named (str "name.as_str() == " (text/quoted name "\\u{%x}"))]
    [(some->> note (str "// "))
     (if primitive
       (braces (str "for (_, _, children) in named.iter().filter(|(_, name, _)| " named ")")
               (str "let Some(&entity) = children.and_then(|all| all.get(" primitive ")) else { continue };")
               body)
       (braces (str "for (entity, _, _) in named.iter().filter(|(_, name, _)| " named ")") body))]))

(def ^:private named-query
  "    named: Query<(Entity, &Name, Option<&Children>)>,")

(defn- vector3 [xyz]
  (str "Vec3::new(" (commas (map decimal xyz)) ")"))

(defn- planes [{:keys [planes] {{{:keys [type]} :projection} :settings} :model}]
  (braces "fn move_planes(mut projections: Query<&mut Projection, With<Camera3d>>)"
          (braces "for mut projection in &mut projections"
                  (braces (str "if let Projection::" (if (= :orthographic type) "Orthographic" "Perspective")
                               "(lens) = &mut *projection")
                          (for [[plane distance] planes] (str "lens." (name plane) " = " (decimal distance) ";"))))))

(defn- material [{:keys [surface] {:keys [test? compare write? cull cutoff] [_ units] :offset} :settings}]
  (let [body ["let Some(mut material) = materials.get(&handle.0).cloned() else { continue };"
              (when (or test? compare write?) "// Keep to the depth state that StandardMaterial has by default.")
              (when (false? write?) "material.alpha_mode = AlphaMode::Blend; // which writes no depth")
              (when cutoff (str "material.alpha_mode = AlphaMode::Mask(" (decimal cutoff) ");"))
              (when cull (str "material.cull_mode = Some(bevy::render::render_resource::Face::"
                              (if (some-> surface node/of :mirrored?) "Front" "Back") ");"))
              ;; Bevy counts its bias toward the eye.
              (when units (str "material.depth_bias = " (decimal (- units)) ";"))
              "handle.0 = materials.add(material);"]]
    (if surface
      (for-entities surface "let Ok(mut handle) = handles.get_mut(entity) else { continue };" body)
      (braces "for mut handle in &mut handles" body))))

(defn- move [{:keys [surface shift] :as move}]
  (if (:pinned? (node/of surface))
    (str "// " (node/move-in-words move))
    (for-entities surface
      "let Ok((mut local, global)) = places.get_mut(entity) else { continue };"
      "let to_parent = local.compute_affine() * global.affine().inverse();"
      (str "local.translation += to_parent.transform_vector3(" (vector3 shift) ");"))))

(defn lines [{:keys [kind states moves] :as change}]
  (case kind
    :planes (planes change)
    :state (when (seq states)
             ["fn set_materials("
              (when (some :surface states) named-query)
              "    mut handles: Query<&mut MeshMaterial3d<StandardMaterial>>,"
              "    mut materials: ResMut<Assets<StandardMaterial>>,"
              (braces ")" (map material states))])
    :move ["fn move_apart("
           named-query
           "    mut places: Query<(&mut Transform, &GlobalTransform)>,"
           (braces ")" (map move moves))]))
