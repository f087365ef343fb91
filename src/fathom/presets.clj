(ns fathom.presets
  "The depth conventions of graphics APIs and engines, as data. {:preset :vulkan} lays one under a scene.
  docs/engines.md gives the source of each fact.")

(def by-name
  "Each preset as a partial scene. An API has its clip range and the depth format that its programs commonly ask for.
  An engine has what a new camera and a new material start with."
  {:opengl {:projection {:clip-range :minus-one-to-one} :depth-buffer {:format :unorm24}}
   :direct3d {:projection {:clip-range :zero-to-one} :depth-buffer {:format :unorm24}}
   :vulkan {:projection {:clip-range :zero-to-one} :depth-buffer {:format :float32}}
   :webgpu {:projection {:clip-range :zero-to-one} :depth-buffer {:format :float32}}

   ;; It states no clip range, because three.js changes to 0 to 1 when it reverses depth, as the default does.
   :three-js {:projection {:near 0.1 :far 2000}
              :depth-buffer {:format :unorm24 :log-curve :from-eye}
              :depth-func {:compare :lequal}
              :cull :back
              :front-face :mesh
              :arithmetic {:matrices :camera-relative}}
   :babylon {:projection {:near 1 :far 10000 :clip-range :minus-one-to-one}
             :depth-buffer {:format :unorm24 :log-curve :from-eye}
             :depth-func {:compare :lequal}
             :cull :back
             :front-face :mesh
             :arithmetic {:matrices :view-projection}}
   :godot {:projection {:near 0.05 :far 4000 :reversed? true :clip-range :zero-to-one}
           :depth-buffer {:format :float32}
           :depth-func {:compare :gequal}
           :cull :back
           :front-face :mesh
           :arithmetic {:matrices :camera-relative}}
   :unity {:projection {:near 0.3 :far 1000 :reversed? true :clip-range :zero-to-one}
           :depth-buffer {:format :float32}
           :depth-func {:compare :gequal}
           :cull :back
           :arithmetic {:matrices :view-projection}}
   :unreal {:projection {:near 0.1 :far ##Inf :reversed? true :clip-range :zero-to-one}
            :depth-buffer {:format :float32}
            :depth-func {:compare :gequal}
            :arithmetic {:matrices :camera-relative}}
   :bevy {:projection {:near 0.1 :far ##Inf :reversed? true :clip-range :zero-to-one}
          :depth-buffer {:format :float32}
          :depth-func {:compare :gequal}
          :cull :back
          :arithmetic {:matrices :view-projection}}})

(def ^:private common-fixes #{:depth-state :matrix-order :near-plane :move :recentre :cull})

(def engines
  "For each preset that is an engine: its :name, the :fixes that it has a setting for, and the terms of its polygon
  :offset. A graphics API has every fix. Presets are in metres, and :units-per-metre is given where the engine is not."
  {:three-js {:name "three.js"
              :fixes (conj common-fixes :far-plane :reversed-float :log-depth :polygon-offset :offset-in-shader
                           :depth-slices)
              :offset #{:factor :units}}
   :babylon {:name "Babylon.js"
             :fixes (conj common-fixes :far-plane :log-depth :polygon-offset :camera-relative)
             :offset #{:factor :units}}
   :godot {:name "Godot" :fixes (conj common-fixes :far-plane) :offset #{}}
   :unity {:name "Unity" :fixes (conj common-fixes :far-plane :polygon-offset) :offset #{:factor :units}}
   :unreal {:name "Unreal" :fixes common-fixes :offset #{} :units-per-metre 100}
   :bevy {:name "Bevy" :fixes (conj common-fixes :far-plane :polygon-offset) :offset #{:units}}})
