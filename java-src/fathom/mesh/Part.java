package fathom.mesh;

/** One named piece of a model: a mesh, where it stands, and how it looks. */
public final class Part {
  private static final double[] IDENTITY = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

  private final String name;
  private final Mesh mesh;
  private final double[] matrix;
  private final Material material;

  public Part(String name, Mesh mesh, Material material) {
    this(name, mesh, IDENTITY, material);
  }

  public Part(String name, Mesh mesh, double[] matrix, Material material) {
    this.name = name;
    this.mesh = mesh;
    this.matrix = matrix;
    this.material = material;
  }

  public Part named(String newName) {
    return new Part(newName, mesh, matrix, material);
  }

  /** A name that no other part of the model has. */
  public String name() {
    return name;
  }

  /** The part's own vertices and faces. Instances of one mesh share it. */
  public Mesh mesh() {
    return mesh;
  }

  /** From the mesh's space to the model's, column-major. */
  public double[] matrix() {
    return matrix.clone();
  }

  /** Red, green and blue from 0 to 1, as a display shows them, or null. */
  public float[] color() {
    return material.color() == null ? null : material.color().clone();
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
