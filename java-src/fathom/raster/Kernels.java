package fathom.raster;

import com.sun.management.HotSpotDiagnosticMXBean;
import fathom.buffer.DepthFormat;
import fathom.buffer.Encoding;
import fathom.draw.Draw;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.draw.state.Arithmetic;
import fathom.draw.state.DepthState;
import fathom.draw.state.Projection;
import fathom.draw.state.ShadingState;
import fathom.draw.state.Viewport;
import fathom.frame.Frame;
import fathom.mesh.Shapes;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.ScalarKernel;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.joml.Matrix4d;

/** Chooses the kernel. {@code -Dfathom.kernel=scalar} picks the scalar one, with no warning. */
public final class Kernels {
  public static final Kernel SCALAR = ScalarKernel.INSTANCE;

  private Kernels() {}

  /**
   * The vector kernel where it runs well, and otherwise the scalar one, after one warning. It is for a rasterizer that
   * warms up, since the {@link WarmUp} runs its self-test.
   */
  public static Kernel best() {
    return Choice.BEST;
  }

  /** The same kernel once it has passed its self-test, for a rasterizer that draws with it from the first frame on. */
  public static Kernel vector() {
    return Tested.KERNEL;
  }

  /** The one warm-up of {@link #best}. */
  static WarmUp warmUp() {
    return Choice.WARM_UP;
  }

  /** Whether a kernel draws as the scalar one does on this JVM. If not, the user is told. */
  static boolean passesSelfTest(Kernel kernel) {
    try {
      if (drawsLikeScalar(kernel)) {
        return true;
      }
      fallBack("the vector kernel failed its self-test");
    } catch (LinkageError | RuntimeException e) {
      fallBack(cannotRun(e));
    }
    return false;
  }

  private static final class Choice {
    static final Kernel BEST = choose();
    static final WarmUp WARM_UP = new WarmUp(BEST);
  }

  private static final class Tested {
    static final Kernel KERNEL = Choice.BEST != SCALAR && passesSelfTest(Choice.BEST) ? Choice.BEST : SCALAR;
  }

  private static Kernel choose() {
    if ("scalar".equals(System.getProperty("fathom.kernel"))) {
      return SCALAR;
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return fallBack("the JVM was started without --add-modules jdk.incubator.vector");
    }
    try {
      if (!hasOptimizingCompiler()) {
        return fallBack("the JVM's C2 compiler is off (see -XX:TieredStopAtLevel)");
      }
      Class<?> vector = Class.forName("fathom.raster.kernel.simd.VectorKernel");
      return vector.asSubclass(Kernel.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException e) {
      return fallBack(cannotRun(e));
    }
  }

  private static String cannotRun(Throwable e) {
    return "the vector kernel cannot run here: " + (e.getCause() == null ? e : e.getCause());
  }

  private static Kernel fallBack(String reason) {
    System.err.println("fathom: using the slower scalar kernel, because " + reason + ".");
    return SCALAR;
  }

  private static boolean hasOptimizingCompiler() {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return vm != null
        && vm.getVMOption("UseCompiler").getValue().equals("true")
        && (vm.getVMOption("TieredCompilation").getValue().equals("false")
            || vm.getVMOption("TieredStopAtLevel").getValue().equals("4"));
  }

  private static boolean drawsLikeScalar(Kernel kernel) {
    int side = 16;
    Draw cube =
        Draw.of(
            0,
            Shapes.cube(),
            new Matrix4d().translate(0, 0, -1.5).rotateXYZ(0.5, 0.7, 0.2),
            DepthState.DEFAULT,
            Draw.Faces.DEFAULT,
            ShadingState.of(ShadingState.Shading.UNLIT, 0));
    Pass pass =
        new Pass(
            new Viewport(0, 0, side, side),
            new Matrix4d(),
            Projection.perspective(60, 1, Projection.Volume.between(0.5, 9)),
            new Arithmetic(true, Arithmetic.Matrices.SEPARATE),
            true,
            1,
            List.of(cube));
    DrawList list = new DrawList(DepthFormat.unorm(24), Encoding.PROJECTIVE, 0, List.of(pass));
    Frame expected = new Rasterizer(SCALAR, 1).drawUnshaded(list, new Frame());
    Frame actual = new Rasterizer(kernel, 1).drawUnshaded(list, new Frame());
    for (int pixel = 0; pixel < side * side; pixel++) {
      int x = pixel % side;
      int y = pixel / side;
      if (actual.code(x, y) != expected.code(x, y) || actual.id(x, y) != expected.id(x, y)) {
        return false;
      }
    }
    return true;
  }
}
