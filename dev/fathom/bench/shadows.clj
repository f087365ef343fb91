(ns fathom.bench.shadows
  "A shadowed frame of each real scene against llvmpipe's, with the map drawn again for each; and the check's cost."
  (:require
   [fathom.advice.shadows :as shadows]
   [fathom.bench.peer.llvmpipe :as llvmpipe]
   [fathom.bench.real-scenes :as scenes]
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.bench.workloads :as workloads]
   [fathom.check.views :as views]
   [fathom.core :as fathom]
   [fathom.pipeline.frame :as frame]
   [fathom.test.mesa :as mesa]
   [fathom.test.mesa.matrices :as matrices])
  (:import
   (fathom.bench.peer Llvmpipe)
   (fathom.draw DrawList Pass)
   (java.nio ByteBuffer)
   (org.joml Matrix4d Vector3d)
   (org.lwjgl.opengl GL33)))

(set! *warn-on-reflection* true)

(def ^:private side 2048)

(def ^:private light {:camera {:eye [-6 7 3]} :viewport {:width side :height side} :cull :back :bias 0.002})

(def ^:private glsl
  (str "float cosine = max(0.0, UP * dot(normalize(cross(dFdx(eye), dFdy(eye))), sun));"
       "result.rgb = surface * (0.3 + 0.7 * cosine * texture(shadowMap, (toLight * vec4(world, 1.0)).xyz));"))

(defn- map-framebuffer []
  (let [texture (GL33/glGenTextures), id (GL33/glGenFramebuffers)]
    (GL33/glActiveTexture GL33/GL_TEXTURE1)
    (GL33/glBindTexture GL33/GL_TEXTURE_2D texture)
    (GL33/glTexImage2D GL33/GL_TEXTURE_2D 0 GL33/GL_DEPTH_COMPONENT24 (int side) (int side) 0 GL33/GL_DEPTH_COMPONENT GL33/GL_FLOAT
                       ^ByteBuffer (identity nil))
    (doseq [[k value] {GL33/GL_TEXTURE_MIN_FILTER GL33/GL_NEAREST GL33/GL_TEXTURE_MAG_FILTER GL33/GL_NEAREST
                       GL33/GL_TEXTURE_COMPARE_MODE GL33/GL_COMPARE_REF_TO_TEXTURE}]
      (GL33/glTexParameteri GL33/GL_TEXTURE_2D (int k) (int value)))
    (GL33/glActiveTexture GL33/GL_TEXTURE0)
    (GL33/glBindFramebuffer GL33/GL_FRAMEBUFFER id)
    (GL33/glFramebufferTexture2D GL33/GL_FRAMEBUFFER GL33/GL_DEPTH_ATTACHMENT GL33/GL_TEXTURE_2D texture 0)
    (GL33/glDrawBuffer GL33/GL_NONE)
    {:id id :release! #(do (GL33/glDeleteFramebuffers id) (GL33/glDeleteTextures texture))}))

(defn- first-pass ^Pass [frame]
  (first (.passes ^DrawList (:draw-list (frame/plan frame)))))

(defn- peer
  "Returns llvmpipe's :draw! for the scene of `frame`. It lights faces flat, which is less work than fathom does."
  [frame {{:keys [width height]} :viewport :keys [camera] :as scene}]
  (let [stage (llvmpipe/upload (.draws (first-pass frame)) (assoc scene ::llvmpipe/glsl glsl))
        casters (Llvmpipe. (.draws (first-pass frame)) false false "")
        shadow-map (map-framebuffer)
        from-light (first-pass (fathom/target frame :light))
        [projection view] [(Matrix4d. (.matrix (.projection from-light))) (Matrix4d. (.view from-light))]]
    (.light ^Llvmpipe (:peer stage)
            (-> (Matrix4d.) (.translation 0.5 0.5 (- 0.5 (double (:bias light)))) (.scale 0.5) (.mul ^Matrix4d projection) (.mul ^Matrix4d view))
            (.transformDirection ^Matrix4d (matrices/view camera) (.normalize (Vector3d. -6.0 7.0 3.0))))
    {:draw! (fn [shown]
              (GL33/glBindFramebuffer GL33/GL_FRAMEBUFFER (:id shadow-map))
              (GL33/glViewport 0 0 side side)
              (.draw casters projection view)
              (GL33/glViewport 0 0 width height)
              (llvmpipe/draw! stage shown))
     :release! #(do (.close casters) ((:release! shadow-map)) (llvmpipe/release! stage))}))

(defn- measure [scene {:keys [seconds]}]
  (let [frame (fathom/render scene {:kernel :vector})
        {:keys [draw! release!]} (peer frame scene)
        moved #(update-in (workloads/at-frame scene %) [:light :camera :eye 0] + (* 1e-6 (mod % 2)))
        [own other] (timing/race [#(fathom/render! frame (moved %)) #(draw! (moved %))] seconds)
        green #(bit-and 255 (bit-shift-right % 8))
        alike (map #(< (abs (- (green %1) (green %2))) 40)
                   (.getRGB ^java.awt.image.BufferedImage (fathom/image (fathom/render! frame scene)) 0 0 (:width frame) (:height frame) nil 0 (:width frame))
                   (:colors (mesa/read-back (draw! scene))))
        check #(shadows/of (views/context nil {}) (update scene :light dissoc :bias :cull) true)]
    (release!)
    {:ms (:ms own) :ratio (/ (:ms other) (:ms own)) :alike (/ (count (filter true? alike)) (double (count alike)))
     :check (/ (timing/median (repeatedly 3 #(timing/milliseconds check))) (:ms own))}))

(defn run [{:keys [workloads] :as options}]
  (table/print-row "Shadows" "fathom ms" "llvmpipe / ours" "alike" "check / frame")
  (into {} (for [workload (remove scenes/missing (filter (set workloads) scenes/names))
                 :let [{:keys [ms ratio alike check] :as row} (measure (assoc (dissoc (scenes/scene options workload) :shading) :light light) options)]]
             (do (table/print-row workload (table/ms ms) (table/ratio ratio) (format "%.1f%%" (* 100 alike)) (table/ratio check))
                 [workload row]))))
