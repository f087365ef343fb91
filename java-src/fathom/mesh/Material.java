package fathom.mesh;

import java.util.ArrayList;
import java.util.List;

/**
 * How a surface looks, and whether it hides what is behind it. A reader makes one object for each of a file's
 * materials, so parts that share a material hold the same object.
 */
public final class Material {
  /** The material of a part that its file gives none. */
  public static final Material NONE = new Builder(null).build();

  /** The share of its colour that a lit surface shows when it faces away from the light. */
  public static final double AMBIENT = 0.3;

  /** Which faces a viewer draws. Most formats do not say. */
  public enum Sides { UNSTATED, FRONT, BOTH }

  /** What alpha does. It is the product of the opacity, the texture's alpha and the vertex alpha. */
  public enum AlphaMode { OPAQUE, MASK, BLEND }

  private final String name;
  private final float[] color;
  private final Texture texture;
  private final UvMap uvMap;
  private final Sides sides;
  private final AlphaMode alphaMode;
  private final double cutoff;
  private final double opacity;
  private final Emission emission;
  private final Finish finish;
  private final List<String> unread;

  private Material(Builder builder) {
    boolean opaque = builder.alphaMode == AlphaMode.OPAQUE;
    name = builder.name;
    color = builder.color;
    texture = opaque && builder.texture != null ? builder.texture.opaque() : builder.texture;
    uvMap = builder.uvMap;
    sides = builder.sides;
    alphaMode = builder.alphaMode;
    cutoff = builder.cutoff;
    opacity = opaque ? 1 : builder.opacity;
    emission = builder.emission;
    finish = builder.finish;
    unread = List.copyOf(builder.unread);
  }

  /** A plain white material, for a part whose file has no materials but does colour its vertices. */
  public static Material unnamed() {
    return new Builder("").build();
  }

  /** The file's name for it, which may be empty. Null if it stands in for a material that the file does not give. */
  public String name() {
    return name;
  }

  /** Red, green and blue as a display shows them, or null if the file states none. */
  public float[] color() {
    return color == null ? null : color.clone();
  }

  /** The colour that a viewer uses: {@link #color}, or else white. */
  public float[] baseColor() {
    return color == null ? new float[] {1, 1, 1} : color.clone();
  }

  /** The base-colour texture, which multiplies the colour, or null. In an opaque material it has no alpha. */
  public Texture texture() {
    return texture;
  }

  /** From the file's texture coordinates to the mesh's. The reader has applied it. */
  public UvMap uvMap() {
    return uvMap;
  }

  public Sides sides() {
    return sides;
  }

  public AlphaMode alphaMode() {
    return alphaMode;
  }

  /** A mask discards the fragments whose alpha is below this. */
  public double cutoff() {
    return cutoff;
  }

  /** From 0 to 1, and 1 in an opaque material. */
  public double opacity() {
    return opacity;
  }

  /** The light that it gives off, or null. */
  public Emission emission() {
    return emission;
  }

  public Finish finish() {
    return finish;
  }

  /** What changes its looks but is not held here, in phrases such as "normal map". */
  public List<String> unread() {
    return unread;
  }

  /** Whether the file gives this material, and all that decides its looks was read. */
  public boolean looksKnown() {
    return name != null && unread.isEmpty();
  }

  /** Whether both are one material of one file. Two parts that have no material do not share one. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isSameAs(Material other) {
    return this == other && name != null;
  }

  @Override
  public String toString() {
    return "Material[" + (name == null ? "none" : name) + "]";
  }

  /** A colour channel within 0 to 1. One that the file leaves out is NaN, and multiplies as 1. */
  public static float channel(double value) {
    return value < 1 ? (float) Math.max(0, value) : 1;
  }

  /**
   * How a surface reflects light, apart from its colour. A Phong material is given as the nearest equivalent.
   *
   * @param metallic from 0 to 1
   * @param roughness from 0, a mirror, to 1
   * @param unlit whether it ignores lights, and with them its normals
   */
  public record Finish(double metallic, double roughness, boolean unlit) {
    public static final Finish MATTE = new Finish(0, 1, false);

    /** The finish of a Phong material, by Walter et al.'s (2007) relation of its exponent to a microfacet width. */
    public static Finish ofPhong(double specular, double exponent) {
      double strength = specular > 0 ? Math.min(1, specular) : 0;
      return strength == 0 ? MATTE : new Finish(strength, Math.sqrt(Math.sqrt(2 / (Math.max(0, exponent) + 2))), false);
    }
  }

  /** An affine map of texture coordinates, as the two rows of its matrix. */
  public record UvMap(double uu, double uv, double uOffset, double vu, double vv, double vOffset) {
    public static final UvMap IDENTITY = new UvMap(1, 0, 0, 0, 1, 0);

    /** Stores the image of (u, v) as the coordinates of {@code corner}. */
    public void put(float[] uvs, int corner, double u, double v) {
      uvs[2 * corner] = (float) (uu * u + uv * v + uOffset);
      uvs[2 * corner + 1] = (float) (vu * u + vv * v + vOffset);
    }
  }

  /** Starts as an opaque, matte material with no colour. */
  public static final class Builder {
    private final String name;
    private final List<String> unread = new ArrayList<>();
    private float[] color;
    private Texture texture;
    private UvMap uvMap = UvMap.IDENTITY;
    private Sides sides = Sides.UNSTATED;
    private AlphaMode alphaMode = AlphaMode.OPAQUE;
    private double cutoff = 0.5;
    private double opacity = 1;
    private Emission emission;
    private Finish finish = Finish.MATTE;

    public Builder(String name) {
      this.name = name;
    }

    public Builder color(float[] rgb) {
      color = rgb;
      return this;
    }

    public Builder texture(Texture picture, UvMap map) {
      texture = picture;
      uvMap = map;
      return this;
    }

    public Builder sides(Sides drawn) {
      sides = drawn;
      return this;
    }

    public Builder alpha(AlphaMode mode, double newOpacity, double newCutoff) {
      alphaMode = mode;
      opacity = channel(newOpacity);
      cutoff = newCutoff;
      return this;
    }

    public Builder emission(Emission light) {
      emission = light;
      return this;
    }

    public Builder finish(Finish newFinish) {
      finish = newFinish;
      return this;
    }

    public Builder unread(String what) {
      if (!unread.contains(what)) {
        unread.add(what);
      }
      return this;
    }

    public Material build() {
      return new Material(this);
    }
  }
}
