(ns fathom.view.origin
  "Internal. Where a report came from. It is a plain map, and its metadata remembers its scene, from which its
  pictures are drawn when they are wanted."
  {:no-doc true})

(defn remember
  "Returns `report`, knowing that it is of `scene`."
  [report scene]
  (vary-meta report assoc ::scene scene ::original report))

(defn original?
  "Returns true for a report as check or scan gave it. Metadata alone cannot tell, since it outlives select-keys."
  [value]
  (and (map? value) (= value (::original (meta value)))))

(defn scene
  "Returns the scene of `report`, or nil if it was read from a file."
  [report]
  (::scene (meta report)))
