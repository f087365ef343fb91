package fathom;

import fathom.buffer.DepthFormat;
import fathom.buffer.Encoding;
import fathom.draw.Draw;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.draw.state.Alpha;
import fathom.draw.state.Arithmetic;
import fathom.draw.state.Compare;
import fathom.draw.state.Cull;
import fathom.draw.state.DepthState;
import fathom.draw.state.Projection;
import fathom.draw.state.ShadingState;
import fathom.draw.state.Viewport;
import fathom.frame.Frame;
import fathom.io.model.MeshFiles;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.mesh.Model;
import fathom.mesh.Part;
import fathom.raster.Rasterizer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * Depth from meshes, for Java callers. It needs no Clojure.
 *
 * <pre>{@code
 * DepthImage depth = new Fathom().add(Path.of("bunny.obj"))
 *     .lookAt(new double[] {0, 0.1, 0.4}, new double[] {0, 0.1, 0}, new double[] {0, 1, 0})
 *     .perspective(60, 0.1, 10)
 *     .render();
 * }</pre>
 *
 * <p>The defaults are 1280 by 720 pixels, an eye at the origin that looks down -z, a perspective of
 * 60 degrees from 0.1 to 100, and 24 bits. Each setter changes this object and returns it, so one
 * thread at a time may use it. Bad input throws {@link InputException}. Only the classes of this
 * package are public API; those in the packages below it are internal.
 */
public final class Fathom {
  private static final ShadingState IDS_ONLY = ShadingState.of(ShadingState.Shading.UNLIT, 0);

  private final List<Draw> draws = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Viewport viewport = new Viewport(0, 0, 1280, 720);
  private Matrix4d view = new Matrix4d();
  private Function<Projection.Volume, Projection> lens;
  private double near;
  private double far;
  private boolean reversed;
  private boolean solid;
  private DepthFormat format = DepthFormat.unorm(24);
  private Arithmetic arithmetic = Arithmetic.DEFAULT;

  /** An empty scene with the defaults. */
  public Fathom() {
    perspective(60, 0.1, 100);
  }

  /**
   * Adds the parts of a model file. They are drawn as a viewer draws them: a single-sided material has its back faces
   * culled, an alpha mask leaves holes, and a blended surface such as glass writes no depth. See {@link #solid}.
   */
  public Fathom add(Path meshFile) {
    Model model = MeshFiles.read(meshFile);
    warnings.addAll(model.warnings());
    for (Part part : model.parts()) {
      add(part.name(), part.mesh(), new Matrix4d().set(part.matrix()), part.material());
    }
    return this;
  }

  /** Adds a part with x, y, z for each vertex and three indices, from 0, for each triangle. */
  public Fathom add(String name, double[] positions, int[] triangles) {
    return add(name, Mesh.of(positions.clone(), triangles.clone()), new Matrix4d(), null);
  }

  private Fathom add(String name, Mesh mesh, Matrix4d model, Material material) {
    draws.add(Draw.of(names.size(), mesh, model, DepthState.DEFAULT, Draw.Faces.DEFAULT, IDS_ONLY)
        .withMaterial(material));
    names.add(name);
    return this;
  }

  /** What the mesh files held that could not be used, such as a missing texture. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Sets the size in pixels, from 1 to 16,384 a side. */
  public Fathom size(int width, int height) {
    require(Math.min(width, height) >= 1 && Math.max(width, height) <= Viewport.LIMIT,
        "The size is " + width + " x " + height + "; each side must be from 1 to " + Viewport.LIMIT + ".");
    viewport = new Viewport(0, 0, width, height);
    return this;
  }

  /** Places the camera as gluLookAt does. Each argument is x, y, z. */
  public Fathom lookAt(double[] eye, double[] target, double[] up) {
    require(eye.length == 3 && target.length == 3 && up.length == 3, "The eye, target and up are 3 numbers each.");
    return view(new Matrix4d().setLookAt(new Vector3d(eye), new Vector3d(target), new Vector3d(up)),
        "The eye and the target must be apart, and up must point across the line between them.");
  }

  /** Places a camera that looks down -z with y up, by the four rows of its camera-to-world matrix. */
  public Fathom openGlPose(double[][] rows) {
    return pose(rows, 1);
  }

  /** Places a camera that looks down +z with y down, by the four rows of its camera-to-world matrix. */
  public Fathom openCvPose(double[][] rows) {
    return pose(rows, -1);
  }

  /** Projects as gluPerspective does, with square pixels. {@code far} may be infinite. */
  public Fathom perspective(double fovyDegrees, double near, double far) {
    require(fovyDegrees > 0 && fovyDegrees < 180, "fovy is " + fovyDegrees + "; it must be between 0 and 180.");
    return perspectiveLens(near, far,
        volume -> Projection.perspective(fovyDegrees, (double) viewport.width() / viewport.height(), volume));
  }

  /** Projects by OpenCV's intrinsics, in which (0, 0) is the centre of the top left pixel. */
  public Fathom pinhole(double fx, double fy, double cx, double cy, double near, double far) {
    require(fx > 0 && fy > 0 && Double.isFinite(fx + fy + cx + cy), "fx and fy must be above 0, and all finite.");
    return perspectiveLens(near, far, volume -> Projection.frustum((-0.5 - cx) / fx,
        (viewport.width() - cx - 0.5) / fx, (cy + 0.5 - viewport.height()) / fy, (cy + 0.5) / fy, volume));
  }

  /** Projects as glOrtho does. */
  public Fathom orthographic(double left, double right, double bottom, double top, double near, double far) {
    require(left != right && bottom != top && Double.isFinite(left + right + bottom + top + near + far),
        "An orthographic projection needs finite numbers, and opposite sides that differ.");
    return lens(near, far, volume -> Projection.orthographic(left, right, bottom, top, volume));
  }

  /** Puts near at depth 1 and far at 0, with the clip range, compare and clear value that go with that. */
  public Fathom reversed(boolean on) {
    reversed = on;
    return this;
  }

  /** Stores depth in fixed point, in 1 to 32 bits. */
  public Fathom fixedPointDepth(int bits) {
    require(bits >= 1 && bits <= 32, "A depth buffer has from 1 to 32 bits, not " + bits + ".");
    format = DepthFormat.unorm(bits);
    return this;
  }

  /** Stores depth as float32. With {@link #reversed}, it is the most precise buffer. */
  public Fathom floatDepth() {
    format = DepthFormat.FLOAT32;
    return this;
  }

  /** Transforms and interpolates in doubles and not, as a GPU does, in floats. Survey coordinates need it. */
  public Fathom doubleArithmetic(boolean on) {
    arithmetic = new Arithmetic(!on, arithmetic.matrices());
    return this;
  }

  /** Draws every triangle as opaque and from both sides, whatever its material says. */
  public Fathom solid(boolean on) {
    solid = on;
    return this;
  }

  /** Draws the parts in the order in which they were added, on every core. */
  public DepthImage render() {
    DepthState test = DepthState.of(reversed ? Compare.GREATER : Compare.LESS);
    Pass pass = new Pass(viewport, view, lens.apply(new Projection.Volume(near, far, reversed, reversed, false)),
        arithmetic, true, reversed ? 0 : 1,
        draws.stream().map(draw -> asDrawn(draw).withDepth(test)).filter(draw -> !draw.alpha().blends()).toList());
    DrawList list = new DrawList(format, Encoding.PROJECTIVE, 0, List.of(pass));
    Rasterizer rasterizer = Rasterizer.fastest();
    return new DepthImage(rasterizer, rasterizer.drawUnshaded(list, new Frame()), List.copyOf(names));
  }

  private Draw asDrawn(Draw draw) {
    Material material = solid ? null : draw.material();
    Draw.Faces faces = new Draw.Faces(Cull.of(material, new Matrix4d()), false, 1, false);
    return Draw.of(draw.surface(), draw.mesh(), draw.model(), draw.depth(), faces, IDS_ONLY)
        .withAlpha(Alpha.of(material));
  }

  private Fathom pose(double[][] rows, double yAndZSign) {
    String rule = "A pose is four rows of four numbers, with an inverse, and its last row is 0 0 0 1.";
    require(rows.length == 4, rule);
    double[] columns = new double[16];
    for (int row = 0; row < 4; row++) {
      require(rows[row].length == 4, rule);
      for (int column = 0; column < 4; column++) {
        columns[4 * column + row] = rows[row][column];
      }
    }
    Matrix4d pose = new Matrix4d().set(columns);
    require(pose.determineProperties().isAffine(), rule);
    return view(pose.scale(1, yAndZSign, yAndZSign).invertAffine(), rule);
  }

  private Fathom view(Matrix4d matrix, String rule) {
    require(matrix.isFinite(), rule);
    view = matrix;
    return this;
  }

  private Fathom perspectiveLens(double near, double far, Function<Projection.Volume, Projection> maker) {
    require(near > 0, "near is " + near + ". A perspective divides by distance, so it must be above 0, such as 0.1.");
    return lens(near, far, maker);
  }

  private Fathom lens(double near, double far, Function<Projection.Volume, Projection> maker) {
    require(far > near, "far is " + far + ". It must be beyond near, which is " + near + ".");
    this.near = near;
    this.far = far;
    lens = maker;
    return this;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InputException(message);
    }
  }
}
