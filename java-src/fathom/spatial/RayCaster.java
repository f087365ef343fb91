package fathom.spatial;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.joml.Vector3dc;

/** Casts rays at the solid triangles of a draw list. It is a cursor for one thread, and a cast allocates nothing. */
public final class RayCaster {
  /** The element that the last ray met, and how far along. */
  public int id;
  public double distance;

  private final Group group;
  private final boolean culls;
  private final Ray outer = new Ray();
  private final Ray inner = new Ray();
  private final IntConsumer memberTest = this::castAtMember;
  private final IntConsumer triangleTest = this::castAtTriangle;
  private Instance member;
  private boolean stopsAtFirst;

  /** With {@code culls}, rays pass through the sides that are not drawn. */
  public RayCaster(Group group, boolean culls) {
    this.group = group;
    this.culls = culls;
  }

  /** The tree of the calls of a list that write depth and pass a test. It serves every list with the same draws. */
  public static Group treeOf(DrawList list, Predicate<DrawCall> test) {
    int surfaces = 1 + IntStream.range(0, list.callCount()).map(i -> list.call(i).draw.surface()).max().orElse(0);
    long[] levels = new long[surfaces];
    for (int i = 0; i < list.callCount(); i++) {
      levels[list.call(i).draw.surface()] = list.call(i).writesDepth && test.test(list.call(i)) ? 1 : 0;
    }
    return new Group(Instances.of(list, IntStream.range(0, surfaces).toArray(), levels));
  }

  /** Whether a ray meets anything within {@code length} times its direction. It finds the nearest. */
  public boolean findsNearest(Vector3dc from, Vector3dc direction, double length) {
    stopsAtFirst = false;
    return cast(from, direction, length);
  }

  /** The same, but content with any. */
  public boolean findsAny(Vector3dc from, Vector3dc direction, double length) {
    stopsAtFirst = true;
    return cast(from, direction, length);
  }

  private boolean cast(Vector3dc from, Vector3dc direction, double length) {
    outer.from.set(from);
    outer.direction.set(direction);
    outer.length = length;
    id = DrawList.NO_ID;
    group.bvh.cast(outer, memberTest);
    return id != DrawList.NO_ID;
  }

  private void castAtMember(int item) {
    member = group.members.get(item);
    member.toLocal.transformPosition(outer.from, inner.from);
    member.toLocal.transformDirection(outer.direction, inner.direction);
    inner.length = outer.length;
    member.tree.bvh.cast(inner, triangleTest);
    outer.length = inner.length;
  }

  private void castAtTriangle(int triangle) {
    int[] corners = member.tree.triangles;
    int at = 3 * triangle;
    double along = inner.hit(member.tree.positions, 3 * corners[at], 3 * corners[at + 1], 3 * corners[at + 2]);
    int side = inner.hitFront != member.mirrored ? Instance.FRONT : Instance.BACK;
    if (along < inner.length && (!culls || (member.drawnSides & side) != 0)
        && !member.call.draw.isCutAt(triangle, inner.weight1, inner.weight2)) {
      id = member.call.firstId + triangle - member.call.draw.first();
      distance = along;
      inner.length = stopsAtFirst ? 0 : along;
    }
  }
}
