(ns fathom.advice.code.node
  "Internal. A surface as an engine knows it. Importers keep the names of glTF nodes, and not fathom's names of parts."
  {:no-doc true}
  (:require
   [fathom.advice.code.text :as text]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.mesh Model Origin$Gltf Part)))

(set! *warn-on-reflection* true)

(defn short-name
  "Returns the name of the part that `surface` is, or else its id."
  [{:keys [name path]}]
  (if (= :parts (peek (pop path))) (peek path) (schema/id-text name)))

(defn gltf-origin
  "Returns where a surface's `part` is in its glTF file, or nil if it is from anywhere else."
  ^Origin$Gltf [{:keys [origin]}]
  (when (instance? Origin$Gltf origin) origin))

(defn of
  "Returns the :name by which an engine finds `surface`. A part of a glTF file has these too:

  :primitive   its number in its node's mesh
  :several?    whether that mesh has other primitives
  :shared?     whether other nodes have that mesh too
  :pinned?     whether a skin or an instance's row places it, so that moving its node will not do
  :mirrored?   whether the node's transform mirrors it
  :note        what the user must do first, where the node has no name of its own

  `unnamed` is what the importer puts before the number of a node that has no name, if it names them so."
  ([surface] (of surface nil))
  ([{:keys [part] :as surface} unnamed]
   (if-let [own (gltf-origin part)]
     (let [{same true, others false} (group-by #(= (.node own) (.node ^Origin$Gltf %))
                                               (keep #(.origin ^Part %) (.parts ^Model (:model part))))
           known (if-let [given (.nodeName own)]
                   (when (not-any? #(= given (.nodeName ^Origin$Gltf %)) others) given)
                   (when unnamed (str unnamed (.node own))))
           name (or known (str (or (.nodeName own) "node") "_" (.node own)))]
       {:name name
        :primitive (.primitive own)
        :several? (boolean (some #(pos? (.primitive ^Origin$Gltf %)) same))
        :shared? (boolean (some #(= (.mesh own) (.mesh ^Origin$Gltf %)) others))
        :pinned? (or (.skinned own) (nat-int? (.instance own)))
        :mirrored? (.rewound own)
        :note (when-not known
                (str "Node " (.node own) " of the file has no name of its own. First name it " (text/quoted name) "."))})
     {:name (short-name surface)})))

(defn move-in-words
  "Returns the sentence for a `move` that no short code can make in an engine whose code is not run, or else nil."
  [{:keys [surface shift]}]
  (when ((some-fn :several? :pinned?) (of surface))
    (str (text/quoted (short-name surface)) " does not move with a node of its own. Move its faces by ("
         (text/commas (map text/literal shift)) ") in your modelling tool.")))

(def children-note
  "If the surface behind is a child of the one that moves, move that child back by as much.")
