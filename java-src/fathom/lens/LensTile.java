package fathom.lens;

import static fathom.draw.DrawList.NO_ID;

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

  /** A triangle's planes over the window: those of {@link EyeTriangle#weightPlanes}, and then its inverse depth. */
  private static final int SIZE = 12;

  /** A hit whose inverse depth is under this share of a neighbour's lies across an outline from that one. */
  private static final double LEVEL = 0.99;

  private final LensPass pass;
  private final Frame frame;
  private final DrawList list;
  private final EyeTriangle triangle = new EyeTriangle();
  private final int[] cachedIds = new int[CACHED];
  private final DrawCall[] calls = new DrawCall[CACHED];
  private final double[] planes = new double[SIZE * CACHED];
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
    toWorld = list.passes().get(0).view().invertAffine(new Matrix4d());
    Arrays.fill(cachedIds, NO_ID);
  }

  void fill(int tile) {
    int left = tile % list.tiling().columns() * Tiling.SIDE;
    int bottom = tile / list.tiling().columns() * Tiling.SIDE;
    int clearCode = list.format().code(list.passes().get(0).clearDepth());
    for (int y = bottom; y < Math.min(frame.height(), bottom + Tiling.SIDE); y++) {
      for (int x = left; x < Math.min(frame.width(), left + Tiling.SIDE); x++) {
        double rayX = Lens.rayX(frame.lens, x, y);
        double rayY = Lens.rayY(frame.lens, x, y);
        int id = Double.isNaN(rayX) ? NO_ID : meet(rayX, rayY);
        int at = Tiling.offset(x, y);
        codes[at] = id == NO_ID ? clearCode : list.format().code(calls[load(id)].mapping.windowDepth(1 / inverseDepth));
        frame.ids[tile * Tiling.AREA + at] = id;
        if (frame.colors != null) {
          frame.colors[tile * Tiling.AREA + at] = Double.isNaN(rayX) ? list.backgroundRgb()
              : pass.wide.color((int) (rayX - pass.left), (int) (rayY - pass.bottom));
        }
      }
    }
    frame.depth.storeTile(tile, (target, start) -> System.arraycopy(codes, 0, target, start, Tiling.AREA));
    frame.hasIds[tile] = true;
  }

  /** The id that a ray meets. It leaves the {@link #inverseDepth}. */
  private int meet(double x, double y) {
    int[] ids = pass.ids;
    int width = pass.wide.width();
    int column = (int) (x - pass.left - 0.5);
    int row = (int) (y - pass.bottom - 0.5);
    int first = row * width + column;
    int id = ids[first];
    if (id == ids[first + 1] && id == ids[first + width] && id == ids[first + width + 1]) {
      inverseDepth = id == NO_ID ? 0 : at(SIZE * load(id) + 9, x, y);
      return id;
    }
    int best = NO_ID;
    double nearest = 0;
    inverseDepth = 0;
    for (int corner = 0; corner < 4; corner++) {
      id = ids[first + corner / 2 * width + corner % 2];
      if (id != NO_ID) {
        int slot = load(id);
        nearest = Math.max(nearest,
            at(SIZE * slot + 9, pass.left + column + corner % 2 + 0.5, pass.bottom + row + (corner >> 1) + 0.5));
        double own = at(SIZE * slot + 9, x, y);
        if (own > inverseDepth && holds(slot, id, x, y)) {
          inverseDepth = own;
          best = id;
        }
      }
    }
    return best != NO_ID && inverseDepth >= LEVEL * nearest ? best : cast(x, y);
  }

  private boolean holds(int slot, int id, double x, double y) {
    double below = at(SIZE * slot + 6, x, y);
    double weight1 = at(SIZE * slot, x, y) / below;
    double weight2 = at(SIZE * slot + 3, x, y) / below;
    DrawCall call = calls[slot];
    double eyeDepth = 1 / at(SIZE * slot + 9, x, y);
    return weight1 >= 0 && weight2 >= 0 && weight1 + weight2 <= 1 && eyeDepth >= call.mapping.near()
        && eyeDepth <= call.mapping.far() && !call.draw.isCutAt(call.element(id), weight1, weight2);
  }

  private int cast(double x, double y) {
    caster = caster == null ? new RayCaster(pass.tree(list), true) : caster;
    DrawCall call = list.call(0);
    double near = call.mapping.near();
    direction.set(call.rays.directionX.at(x, y), call.rays.directionY.at(x, y), -1);
    toWorld.transformPosition(direction.mul(near, from));
    caster.findsNearest(from, toWorld.transformDirection(direction), call.mapping.far() - near);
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
      planes[SIZE * slot + 9] = scale * normal.x * rays.directionX.perX();
      planes[SIZE * slot + 10] = scale * normal.y * rays.directionY.perY();
      planes[SIZE * slot + 11] =
          scale * (normal.x * rays.directionX.constant() + normal.y * rays.directionY.constant() - normal.z);
    }
    return slot;
  }
}
