package fathom.lens;

import static fathom.draw.DrawList.NO_ID;

import fathom.buffer.DepthFormat;
import fathom.buffer.DepthMapping;
import fathom.buffer.Encoding;
import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.draw.PixelRays;
import fathom.frame.Frame;
import fathom.frame.Lens;
import fathom.spatial.RayCaster;
import java.util.Arrays;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * Finds what the ray of each pixel of a tile meets. A ray passes between four pixels of the wide picture, and nearly
 * always meets one of their triangles. Where it does not, or may have passed an outline, it is cast at the whole scene.
 */
final class LensTile {
  private static final int CACHED = 256;

  // A triangle's planes over the window: those of EyeTriangle.weightPlanes, its inverse depth and its window depth.
  private static final int INVERSE = 9;
  private static final int WINDOW = 12;
  private static final int SIZE = 15;

  /** A hit whose inverse depth is under this share of a neighbour's lies across an outline from that one. */
  private static final double LEVEL = 0.99;

  /** A cast starts at this share of the way to the nearest of the four, since the tree is thickest around the eye. */
  private static final double FIRST_SHARE = 0.5;

  private final LensPass pass;
  private final Frame frame;
  private final DrawList list;
  private final EyeTriangle triangle = new EyeTriangle();
  private final int[] cachedIds = new int[CACHED];
  private final DrawCall[] calls = new DrawCall[CACHED];
  private final double[] planes = new double[SIZE * CACHED];
  private final int clearCode;
  private final int[] ids = new int[Tiling.AREA];
  private final int[] codes = new int[Tiling.AREA];
  private final Vector3d from = new Vector3d();
  private final Vector3d direction = new Vector3d();
  private final Matrix4d toWorld;
  private RayCaster caster;
  private double inverseDepth;

  LensTile(LensPass pass, Frame frame) {
    this.pass = pass;
    this.frame = frame;
    list = frame.drawList();
    clearCode = list.format().code(list.passes().get(0).clearDepth());
    toWorld = list.passes().get(0).view().invertAffine(new Matrix4d());
    Arrays.fill(cachedIds, NO_ID);
  }

  void fill(int tile) {
    int left = tile % list.tiling().columns() * Tiling.SIDE;
    int bottom = tile / list.tiling().columns() * Tiling.SIDE;
    int right = Math.min(frame.width(), left + Tiling.SIDE);
    for (int y = bottom; y < Math.min(frame.height(), bottom + Tiling.SIDE); y++) {
      for (int x = left; x < right; ) {
        x = fillRun(x, right, y);
      }
      for (int x = left; frame.colors != null && x < right; x++) {
        double rayX = Lens.rayX(frame.lens, x, y);
        frame.colors[frame.index(x, y)] = Double.isNaN(rayX) ? list.backgroundRgb()
            : pass.wide.color((int) (rayX - pass.left), (int) (Lens.rayY(frame.lens, x, y) - pass.bottom));
      }
    }
    frame.depth.storeTile(tile, (target, start) -> System.arraycopy(codes, 0, target, start, Tiling.AREA));
    System.arraycopy(ids, 0, frame.ids, tile * Tiling.AREA, Tiling.AREA);
    frame.hasIds[tile] = true;
  }

  /** Fills a pixel, and those after it whose rays lie well within the same triangle. It gives the next x. */
  private int fillRun(int from, int end, int y) {
    Lens lens = frame.lens;
    int[] corners = pass.corners;
    int row = y * lens.width;
    int first = corners[row + from];
    int id = first < 0 ? NO_ID : meet(first, Lens.rayX(lens, from, y), Lens.rayY(lens, from, y));
    ids[Tiling.offset(from, y)] = id;
    if (id == NO_ID) {
      codes[Tiling.offset(from, y)] = clearCode;
      return from + 1;
    }
    int slot = load(id);
    DepthFormat format = list.format();
    DepthMapping mapping = calls[slot].mapping;
    codes[Tiling.offset(from, y)] = format.code(mapping.windowDepth(1 / inverseDepth));
    double perX = planes[SIZE * slot + WINDOW];
    double perY = planes[SIZE * slot + WINDOW + 1];
    double constant = planes[SIZE * slot + WINDOW + 2];
    int x = from + 1;
    // No other encoding makes a plane of window depth.
    for (; mapping.encoding() == Encoding.PROJECTIVE && x < end && isWithin(corners[row + x], id); x++) {
      ids[Tiling.offset(x, y)] = id;
      codes[Tiling.offset(x, y)] = format.code(perX * Lens.rayX(lens, x, y) + perY * Lens.rayY(lens, x, y) + constant);
    }
    return x;
  }

  /** Whether the four pixels of the wide picture from {@code first} on all show an id. */
  private boolean isWithin(int first, int id) {
    int[] seen = pass.ids;
    int above = first + pass.width;
    return first >= 0
        && ((seen[first] ^ id) | (seen[first + 1] ^ id) | (seen[above] ^ id) | (seen[above + 1] ^ id)) == 0;
  }

  /** The id that a ray meets. It leaves the {@link #inverseDepth}. */
  private int meet(int first, double x, double y) {
    int id = pass.ids[first];
    if (isWithin(first, id)) {
      inverseDepth = id == NO_ID ? 0 : at(SIZE * load(id) + INVERSE, x, y);
      return id;
    }
    int column = (int) (x - pass.left - 0.5);
    int row = (int) (y - pass.bottom - 0.5);
    int best = NO_ID;
    double nearest = 0;
    inverseDepth = 0;
    for (int corner = 0; corner < 4; corner++) {
      id = pass.ids[first + corner / 2 * pass.width + corner % 2];
      if (id != NO_ID) {
        int slot = load(id);
        nearest = Math.max(nearest,
            at(SIZE * slot + INVERSE, pass.left + column + corner % 2 + 0.5, pass.bottom + row + (corner >> 1) + 0.5));
        double own = at(SIZE * slot + INVERSE, x, y);
        if (own > inverseDepth && holds(slot, id, x, y)) {
          inverseDepth = own;
          best = id;
        }
      }
    }
    return best != NO_ID && inverseDepth >= LEVEL * nearest ? best : cast(x, y, best, FIRST_SHARE / nearest);
  }

  private boolean holds(int slot, int id, double x, double y) {
    double below = at(SIZE * slot + 6, x, y);
    double weight1 = at(SIZE * slot, x, y) / below;
    double weight2 = at(SIZE * slot + 3, x, y) / below;
    DrawCall call = calls[slot];
    double eyeDepth = 1 / at(SIZE * slot + INVERSE, x, y);
    return weight1 >= 0 && weight2 >= 0 && weight1 + weight2 <= 1 && eyeDepth >= call.mapping.near()
        && eyeDepth <= call.mapping.far() && !call.draw.isCutAt(call.element(id), weight1, weight2);
  }

  /** Looks from the eye depth {@code start} on, for anything in front of what the ray is {@code known} to meet. */
  private int cast(double x, double y, int known, double start) {
    caster = caster == null ? new RayCaster(pass.tree(list), true) : caster;
    DrawCall call = list.call(0);
    double near = start > call.mapping.near() && start < call.mapping.far() ? start : call.mapping.near();
    double far = known == NO_ID ? call.mapping.far() : 1 / inverseDepth;
    direction.set(call.rays.directionX.at(x, y), call.rays.directionY.at(x, y), -1);
    toWorld.transformPosition(direction.mul(near, from));
    if (!caster.findsNearest(from, toWorld.transformDirection(direction), far - near)) {
      return known;
    }
    inverseDepth = 1 / (near + caster.distance);
    return caster.id;
  }

  private double at(int plane, double x, double y) {
    return planes[plane] * x + planes[plane + 1] * y + planes[plane + 2];
  }

  private int load(int id) {
    int slot = id & (CACHED - 1);
    if (cachedIds[slot] != id) {
      cachedIds[slot] = id;
      calls[slot] = list.callOf(id);
      triangle.load(calls[slot], id);
      System.arraycopy(triangle.weightPlanes(), 0, planes, SIZE * slot, 9);
      Vector3d normal = triangle.normal();
      PixelRays rays = calls[slot].rays;
      double scale = 1 / normal.dot(triangle.corner(0));
      planes[SIZE * slot + INVERSE] = scale * normal.x * rays.directionX.perX();
      planes[SIZE * slot + INVERSE + 1] = scale * normal.y * rays.directionY.perY();
      planes[SIZE * slot + INVERSE + 2] =
          scale * (normal.x * rays.directionX.constant() + normal.y * rays.directionY.constant() - normal.z);
      DepthMapping mapping = calls[slot].mapping;
      double atInfinity = mapping.windowDepth(Double.POSITIVE_INFINITY);
      double perInverse = (mapping.windowDepth(mapping.near()) - atInfinity) * mapping.near();
      for (int i = 0; i < 3; i++) {
        planes[SIZE * slot + WINDOW + i] = perInverse * planes[SIZE * slot + INVERSE + i] + (i == 2 ? atInfinity : 0);
      }
    }
    return slot;
  }
}
