package fathom.mesh;

/**
 * One named piece of a model: a mesh, where it stands, and how it looks.
 *
 * @param name one that no other part of the model has
 * @param mesh its own vertices and faces, which instances share
 * @param matrix from the mesh's space to the model's, column-major
 * @param origin its place in a glTF or OBJ file, or null for the other formats
 */
@SuppressWarnings("ArrayRecordComponent") // Parts are told apart by name.
public record Part(String name, Mesh mesh, double[] matrix, Material material, Origin origin) {
  private static final double[] IDENTITY = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

  public Part(String name, Mesh mesh, Material material) {
    this(name, mesh, IDENTITY, material, null);
  }

  public Part(String name, Mesh mesh, Material material, Origin origin) {
    this(name, mesh, IDENTITY, material, origin);
  }

  public Part named(String newName) {
    return new Part(newName, mesh, matrix, material, origin);
  }

  @Override
  public double[] matrix() {
    return matrix.clone();
  }

  /** Red, green and blue from 0 to 1, as a display shows them, or null. */
  public float[] color() {
    return material.color();
  }

  /** The base-colour texture, or null. A part with a texture has a mesh with uvs. */
  public Texture texture() {
    return mesh.uvs() == null ? null : material.texture();
  }

  @Override
  public String toString() {
    return "Part[" + name + ", " + mesh + "]";
  }
}
