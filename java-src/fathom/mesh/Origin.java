package fathom.mesh;

/** Where in its file a part came from. Nobody may write to the arrays. */
@SuppressWarnings("ArrayRecordComponent") // Origins are never compared.
public sealed interface Origin {
  /**
   * A primitive of a glTF node. The part's triangles are the primitive's in order, with strips and fans unrolled.
   *
   * @param nodeName the name that the file gives the node, or null
   * @param instance the row of EXT_mesh_gpu_instancing, or -1
   * @param vertices the accessor row of each of the mesh's vertices
   * @param rewound whether each triangle's second and third corners were swapped, because its transform mirrors
   * @param skinned whether a skin moves it. Its positions are then in the model's space, in the rest pose
   * @param morphed whether it has morph targets. Its positions include the default weights
   * @param animatedNode the nearest node at or above it whose transform or visibility is animated, or -1. Parts that
   *     are neither skinned nor morphed, and that agree in this, never move apart
   */
  record Gltf(int node, String nodeName, int mesh, int primitive, int instance, int[] vertices, boolean rewound,
      boolean skinned, boolean morphed, int animatedNode) implements Origin {}

  /**
   * Faces of an OBJ file. A face of n corners is n - 2 triangles in a row.
   *
   * @param faces for each triangle, how many "f" and "fo" statements precede its own, skipped ones included
   * @param vertices for each of the mesh's vertices, how many "v" statements precede its own
   */
  record Obj(int[] faces, int[] vertices) implements Origin {}
}
