package fathom.mesh;

/** One named piece of a model: a mesh, where it stands, and how it looks. */
public final class Part {
  private static final double[] IDENTITY = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

  private final String name;
  private final Mesh mesh;
  private final double[] matrix;
  private final Material material;
  private final Origin origin;

  public Part(String name, Mesh mesh, Material material) {
    this(name, mesh, IDENTITY, material, null);
  }

  public Part(String name, Mesh mesh, Material material, Origin origin) {
    this(name, mesh, IDENTITY, material, origin);
  }

  public Part(String name, Mesh mesh, double[] matrix, Material material, Origin origin) {
    this.name = name;
    this.mesh = mesh;
    this.matrix = matrix;
    this.material = material;
    this.origin = origin;
  }

  public Part named(String newName) {
    return new Part(newName, mesh, matrix, material, origin);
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

  /** Never null. */
  public Material material() {
    return material;
  }

  /** Its place in a glTF or OBJ file, or null for the other formats. */
  public Origin origin() {
    return origin;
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
