(ns fathom.pipeline
  "Internal. From a scene map to the Java draw list. Below it there are no keywords and no maps."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.lens :as lens]
   [fathom.pipeline.material :as material]
   [fathom.pipeline.objects :as objects]
   [fathom.pipeline.origin :as origin]
   [fathom.pipeline.passes :as passes]
   [fathom.pipeline.projection :as projection]
   [fathom.pipeline.targets.light :as light]
   [fathom.pipeline.transform :as transform]
   [fathom.pipeline.viewport :as viewport]
   [fathom.presets :as presets]
   [fathom.scene.file :as file]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw DrawList Extent PaintersOrder Pass)
   (org.joml Matrix4d)))

(set! *warn-on-reflection* true)

(defn- fit
  "`settings` with the camera and the planes that fit `extent`, where it states none."
  [{:keys [viewport up] lens :projection :as settings} extent]
  (let [camera (camera/complete (:camera settings) up extent
                                {:half-tangents (projection/half-tangents lens viewport)
                                 ;; Not the scene's own, or a sweep of the near plane would move the camera.
                                 :near (get-in presets/by-name [(:preset settings) :projection :near])})]
    (assoc settings
           :camera camera
           :projection (projection/complete lens viewport extent (camera/->view camera)))))

(defn- ->pass ^Pass [{:keys [viewport camera projection depth-buffer arithmetic clear-depth? clear-stencil order]} draws]
  (let [[^Matrix4d view draws] (origin/recentred (:origin arithmetic) (camera/->view camera) draws)
        ;; Mirroring both matrices in z leaves their product as it was.
        mirror? (and (:matrix camera) (projection/left-handed? projection))]
    (cond-> (Pass. (viewport/->java viewport)
                   (if mirror? (.scaleLocal view 1.0 1.0 -1.0) view)
                   (projection/->java projection viewport (:encoding depth-buffer))
                   (depth/->arithmetic arithmetic)
                   (boolean clear-depth?)
                   (double (:clear depth-buffer))
                   draws
                   (int (or clear-stencil -1))
                   (transform/vector3 (:origin arithmetic [0 0 0])))
      (= :given order) (PaintersOrder/blendedLast true)
      (= :painter order) PaintersOrder/of)))

(defn plan
  "All that drawing `scene` takes. It saves work to give a `previous` plan of the same objects.

  :scene      the scene as a map
  :passes     each pass's settings with every default, fitted cameras and planes too
  :draw-list  the Java DrawList
  :objects    see fathom.pipeline.objects; a draw's surface number is its place in their :surfaces
  :lens       the Lens that bends its rays, or nil. The draw list is that of the pinhole alone
  :targets    the frames of its targets, which are drawn here, by the `rasterizer` if one is given
  :warnings   sentences for the user
  :sources    the files behind the scene, which no output may replace"
  ([scene] (plan scene nil))
  ([scene previous] (plan scene previous nil))
  ([scene previous rasterizer]
   (error/translating
     (let [scene (file/as-scene scene)
           ;; A target is a frame, which is drawn from a plan.
           targets (when (or (:targets scene) (:light scene))
                     ((requiring-resolve 'fathom.pipeline.targets/of) (schema/settings [] scene) previous rasterizer))
           passes (passes/of (merge scene (select-keys targets [:targets ::light/lighting])))
           objects (objects/compile-passes passes (:objects previous))
           [{:keys [depth-buffer background]} :as passes] (mapv #(fit % (:extent objects)) passes)
           lens (lens/of passes)]
       (doseq [pass passes, encoding (:encodings objects)]
         (projection/->java (:projection pass) (:viewport pass) encoding))
       (merge targets {:scene scene
                       :passes passes
                       :objects objects
                       :lens lens
                       :draw-list (DrawList. (depth/->format depth-buffer) (depth/->encoding depth-buffer) (material/rgb background)
                                             (mapv ->pass passes (:draws objects))
                                             (depth/->multisampling depth-buffer))
                       :warnings (into (:warnings objects) cat [(file/notes scene) (lens/warnings lens) (camera/warnings (:camera scene))])
                       :sources (into (:sources objects) (keep identity)
                                      (list* (file/source scene) (get-in scene [:camera :file])
                                             (:target-sources targets)))})))))

(defn extent
  "The Extent of all that `scene` draws."
  ^Extent [scene]
  (let [scene (file/as-scene scene)]
    (:extent (if (or (:targets scene) (:light scene)) (:objects (plan scene)) (objects/compile-passes (passes/of scene) nil)))))

(defn settings
  "The scene's own keys with every default. Its objects are looked at only if the planes must fit them."
  [scene]
  (let [scene (file/as-scene scene)
        {{:keys [type near far left]} :projection :as settings} (passes/settings scene)
        stated? (or (= :matrix type) (and near far (or left (not= :orthographic type))))]
    (fit settings (if stated? (Extent. []) (extent scene)))))

(defn depth-model
  "Returns what the depth keys of `scene` come to: its :settings, and their Java :projection, :mapping and :format."
  [scene]
  (let [{:keys [projection viewport depth-buffer depth-range] :as settings} (settings scene)
        java-projection (projection/->java projection viewport (:encoding depth-buffer))]
    {:settings settings
     :projection java-projection
     :mapping (.mapping java-projection (depth/->encoding depth-buffer) (depth/->range depth-range))
     :format (depth/->format depth-buffer)}))
