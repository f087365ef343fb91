package fathom.check.shadow;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.cluster.Loop;
import fathom.draw.state.Span;
import fathom.frame.Frame;
import fathom.frame.Sampler;
import fathom.frame.SpanGeometry;
import fathom.mesh.Material;
import fathom.spatial.Group;
import fathom.spatial.RayCaster;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.joml.Vector3d;

/**
 * The shadows of one view. It runs the light's own shader on white, and holds the result against rays. A pixel's ray
 * depends on no map and no bias, so it is cast once however many of those are tried.
 */
public final class ShadowCheck {
  public static final int ACNE_COLOR = 0xff8c1a;
  public static final int LEAK_COLOR = 0x19d3f0;
  /** Six steps of 255 on a white surface. Less is not seen. */
  private static final double LEAST_SEEN = 0.025;
  /** Where the cosine of a curved surface's face is under these, it turns from the light, and neither fault counts. */
  private static final double TURNING_FOR_ACNE = 0.1;
  private static final double TURNING_FOR_LEAKS = 0.25;
  private static final int RUN = 16;
  private static final int REACHED = 1;
  private static final int HIDDEN = 2;
  private static final int NEAR_LIGHT = 4;
  private static final int FAR_FROM_LIGHT = 8;

  /**
   * A drawn map.
   *
   * @param reach how many texels its filter reads to each side
   * @param texelDepth the width of a texel, in window depth
   * @param clearance how far from its surface a ray starts
   */
  public record Map(Frame frame, Sampler sampler, double reach, double texelDepth, double clearance) {}

  /** The shader of each surface, or null where it takes no shadow, and the same light with no shadows at all. */
  public record Lighting(List<Consumer<Span>> bySurface, Consumer<Span> open, double normalBias) {}

  private final Frame frame;
  private final Group casters;
  private final Loop loop;
  private final byte[] known;
  private final AtomicInteger acne = new AtomicInteger();
  private final AtomicInteger leaks = new AtomicInteger();
  private Map lastMap;

  public ShadowCheck(Frame frame, Group casters, Loop loop) {
    this.frame = frame;
    this.casters = casters;
    this.loop = loop;
    known = new byte[frame.width() * frame.height()];
  }

  /** Counts acne and leaks on one pixel in {@code stride}, scaled to all. They are marked in a picture, if given. */
  public int[] count(Map map, Lighting lighting, int stride, int[] picture) {
    for (int at = 0; !map.equals(lastMap) && at < known.length; at++) {
      known[at] = (byte) (known[at] & (REACHED | HIDDEN));
    }
    lastMap = map;
    acne.set(0);
    leaks.set(0);
    loop.run(frame.height(), 64, (from, to) -> {
      Rows rows = new Rows(map, lighting, picture);
      for (int y = from; y < to; y++) {
        // The runs that are taken lie on a slant, so that no line along the rows or the columns is missed.
        for (int x = RUN * (int) (y * 37L % stride); x < frame.width(); x += RUN * stride) {
          rows.judge(x, Math.min(frame.width(), x + RUN), y);
        }
      }
    });
    return new int[] {acne.get() * stride, leaks.get() * stride};
  }

  private final class Rows {
    private final Sampler light;
    private final Lighting lighting;
    private final int[] picture;
    private final Texels texels;
    private final SpanGeometry geometry = new SpanGeometry();
    private final Span span = new Span();
    private final Span face = new Span();
    private final double[] open = new double[RUN];
    private final Vector3d position = new Vector3d();

    Rows(Map map, Lighting lighting, int[] picture) {
      this.lighting = lighting;
      this.picture = picture;
      light = map.sampler();
      texels = new Texels(map, new RayCaster(casters, false));
    }

    void judge(int from, int to, int y) {
      for (int x = from, end; x < to; x = end) {
        int id = frame.id(x, y);
        for (end = x + 1; end < to && frame.id(end, y) == id; ) {
          end++;
        }
        DrawCall call = id == DrawList.NO_ID ? null : frame.drawList().callOf(id);
        if (call != null && lighting.bySurface().get(call.draw.surface()) != null
            && !call.draw.isLine(call.element(id))) {
          judgeTriangle(call, id, x, end - x, y);
        }
      }
    }

    private void judgeTriangle(DrawCall call, int id, int x, int length, int y) {
      geometry.fill(span, call, id, x + 0.5, y + 0.5, length, Span.POSITION | Span.NORMAL | Span.FRONT);
      geometry.fill(face, call, id, x + 0.5, y + 0.5, 1, Span.NORMAL | SpanGeometry.FLAT);
      shade(lighting.open());
      System.arraycopy(span.red, 0, open, 0, length);
      shade(lighting.bySurface().get(call.draw.surface()));
      for (int i = 0; i < length; i++) {
        position.set(span.positionX[i], span.positionY[i], span.positionZ[i]);
        if (i == 0) {
          texels.lieOn(position, face.normalX[0], face.normalY[0], face.normalZ[0]);
        }
        int mark = open[i] - Material.AMBIENT < LEAST_SEEN || turnsAway(i, TURNING_FOR_ACNE) ? 0
            : fault(i, frame.rowMajor(x + i, y));
        if (mark != 0) {
          (mark == ACNE_COLOR ? acne : leaks).incrementAndGet();
          if (picture != null) {
            picture[frame.rowMajor(x + i, y)] = mark;
          }
        }
      }
    }

    private boolean turnsAway(int i, double cosine) {
      boolean curved = span.normalX[i] * face.normalX[0] + span.normalY[i] * face.normalY[0]
          + span.normalZ[i] * face.normalZ[0] < 0.9999;
      return light.facing(position.x, position.y, position.z, face.normalX[0], face.normalY[0], face.normalZ[0])
          <= (curved ? cosine : 0);
    }

    /** The colour of a fragment's fault, or 0. */
    private int fault(int i, int at) {
      if (known[at] == 0) {
        known[at] = (byte) (texels.isReached(position) ? REACHED : HIDDEN);
      }
      if (known[at] == REACHED) {
        double lift = lighting.normalBias();
        position.add(lift * span.normalX[i], lift * span.normalY[i], lift * span.normalZ[i]);
        return open[i] - span.red[i] < LEAST_SEEN || texels.readsCaster(position) ? 0 : ACNE_COLOR;
      }
      if (span.red[i] - Material.AMBIENT < LEAST_SEEN || turnsAway(i, TURNING_FOR_LEAKS)) {
        return 0;
      }
      if (known[at] == HIDDEN) {
        known[at] = (byte) (HIDDEN | (texels.isNearLight(position) ? NEAR_LIGHT : FAR_FROM_LIGHT));
      }
      return (known[at] & NEAR_LIGHT) != 0 ? 0 : LEAK_COLOR;
    }

    private void shade(Consumer<Span> shader) {
      Arrays.fill(span.red, 0, span.count, 1);
      shader.accept(span);
    }
  }
}
