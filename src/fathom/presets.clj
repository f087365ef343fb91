(ns fathom.presets
  "The depth conventions of graphics APIs and engines, as data. {:preset :vulkan} lays one under a scene.
  docs/evidence.md gives the source of each fact.")

(defn- on-webgl [projection matrices]
  {:projection projection
   :depth-buffer {:format :unorm24 :log-curve :from-eye}
   :depth-func {:compare :lequal}
   :cull :back
   :front-face :mesh
   :arithmetic {:matrices matrices}})

(defn- reversed [near far matrices]
  {:projection {:near near :far far :reversed? true :clip-range :zero-to-one}
   :depth-buffer {:format :float32}
   :depth-func {:compare :gequal}
   :arithmetic {:matrices matrices}})

(def by-name
  "Each preset as a partial scene. An API has its clip range and the depth format that its programs commonly ask for.
  An engine has what a new camera and a new material start with."
  {:opengl {:projection {:clip-range :minus-one-to-one} :depth-buffer {:format :unorm24}}
   :direct3d {:projection {:clip-range :zero-to-one} :depth-buffer {:format :unorm24}}
   :vulkan {:projection {:clip-range :zero-to-one} :depth-buffer {:format :float32}}
   :webgpu {:projection {:clip-range :zero-to-one} :depth-buffer {:format :float32}}

   ;; Ground truth. It also draws both sides of every face, and blended surfaces as solid.
   :depth-camera {:projection {:reversed? true} :depth-buffer {:format :float32} :shading {:type :unlit}}
   ;; It states no clip range, because three.js changes to 0 to 1 when it reverses depth, as the default does.
   :three-js (on-webgl {:near 0.1 :far 2000} :camera-relative)
   :babylon (on-webgl {:near 1 :far 10000 :clip-range :minus-one-to-one} :view-projection)
   :godot (assoc (reversed 0.05 4000 :camera-relative) :cull :back :front-face :mesh)
   :unity (assoc (reversed 0.3 1000 :view-projection) :cull :back)
   :unreal (reversed 0.1 ##Inf :camera-relative)
   :bevy (assoc (reversed 0.1 ##Inf :view-projection) :cull :back)})

(def ^:private common-fixes #{:depth-state :matrix-order :near-plane :move :recentre :cull :encoding :alpha-cutoff})

(def engines
  "For each preset that is an engine: its :name, the :fixes that it has a setting for, and the terms of its polygon
  :offset. A graphics API has every fix. Presets are in metres, and :units-per-metre is given where the engine is not."
  {:three-js {:name "three.js"
              :fixes (conj common-fixes :far-plane :reversed-float :log-depth :polygon-offset :offset-in-shader
                           :depth-slices :stencil)
              :offset #{:factor :units}}
   :babylon {:name "Babylon.js"
             :fixes (conj common-fixes :far-plane :log-depth :polygon-offset :camera-relative :stencil)
             :offset #{:factor :units}}
   :godot {:name "Godot" :fixes (conj common-fixes :far-plane) :offset #{}}
   :unity {:name "Unity" :fixes (conj common-fixes :far-plane :polygon-offset :stencil) :offset #{:factor :units}}
   :unreal {:name "Unreal" :fixes common-fixes :offset #{} :units-per-metre 100}
   :bevy {:name "Bevy" :fixes (conj common-fixes :far-plane :polygon-offset) :offset #{:units}}})
