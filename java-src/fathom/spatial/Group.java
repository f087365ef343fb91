package fathom.spatial;

import fathom.util.Box;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.joml.Vector3dc;

/** Some instances under one tree: a whole scene, a pile, or a single part. It is immutable. */
public final class Group {
  /** Hears of each triangle along a ray, in no exact order. */
  public interface HitVisitor {
    /**
     * Returns whether nothing beyond this hit matters.
     *
     * @param side the side of the triangle that the ray came at
     */
    boolean visit(Instance instance, int triangle, double distance, int side);
  }

  public final List<Instance> members;

  /** The most that rounding of any member's input adds to the tolerance of a plane. */
  final double tolerance;

  final Bvh bvh;

  public Group(List<Instance> members) {
    this.members = members;
    Box bounds = Box.empty();
    double most = 0;
    for (Instance member : members) {
      bounds.include(member.bounds);
      most = Math.max(most, member.tolerance);
    }
    tolerance = most;
    BvhBuilder builder = new BvhBuilder(members.size(), bounds);
    for (int i = 0; i < members.size(); i++) {
      builder.add(i, members.get(i).bounds);
    }
    bvh = builder.build();
  }

  /** Gives {@code visitor} each member whose box comes within {@code gap} of an instance's, until it returns false. */
  public void visitNear(Instance instance, double gap, Predicate<Instance> visitor) {
    Query query = new Query().setBox(instance.bounds, gap + tolerance + instance.tolerance, instance.call.firstId);
    bvh.visit(query, item -> visitor.test(members.get(item)));
  }

  /** The triangles of an instance that may come within {@code gap} of one of this group's. */
  public int[] trianglesNear(Instance instance, double gap) {
    double margin = gap + tolerance + instance.tolerance;
    Query outer = new Query();
    Query inner = new Query();
    IntStream.Builder near = IntStream.builder();
    instance.tree.bvh.forEach(local -> {
      Box box = local.transformed(instance.toWorld).grow(margin);
      return !bvh.visit(outer.setBox(box, 0, 0), item -> {
        Instance member = members.get(item);
        return member.tree.bvh.visit(inner.setBox(box.transformed(member.toLocal), 0, 0), any -> false);
      });
    }, near);
    return near.build().toArray();
  }

  /** Gives {@code visitor} each triangle whose box comes within {@code reach} of a point. */
  public void visitNear(Vector3dc point, double reach, ObjIntConsumer<Instance> visitor) {
    Box box = Box.empty().include(point).grow(reach);
    Query inner = new Query();
    bvh.visit(new Query().setBox(box, 0, 0), item -> {
      Instance member = members.get(item);
      return member.tree.bvh.visit(inner.setBox(box.transformed(member.toLocal), 0, 0), triangle -> {
        visitor.accept(member, triangle);
        return true;
      });
    });
  }

  /** Follows a ray, whose direction has unit length, through all that hides what is behind it. */
  public void cast(Vector3dc from, Vector3dc direction, HitVisitor visitor) {
    Ray outer = new Ray();
    Ray inner = new Ray();
    outer.from.set(from);
    outer.direction.set(direction);
    outer.length = Double.POSITIVE_INFINITY;
    bvh.cast(outer, item -> {
      Instance member = members.get(item);
      if (member.call.writesDepth && !member.call.blends) {
        member.toLocal.transformPosition(from, inner.from);
        member.toLocal.transformDirection(direction, inner.direction);
        inner.length = outer.length;
        member.tree.bvh.cast(inner, triangle -> meet(inner, member, triangle, visitor));
        outer.length = inner.length;
      }
    });
  }

  private static void meet(Ray ray, Instance member, int triangle, HitVisitor visitor) {
    int[] corners = member.tree.triangles;
    int at = 3 * triangle;
    double distance = ray.hit(member.tree.positions, 3 * corners[at], 3 * corners[at + 1], 3 * corners[at + 2]);
    if (distance < ray.length
        && !member.call.draw.isCutAt(triangle, ray.weight1, ray.weight2)
        && visitor.visit(member, triangle, distance,
            ray.hitFront != member.mirrored ? Instance.FRONT : Instance.BACK)) {
      ray.length = distance;
    }
  }
}
