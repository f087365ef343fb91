package fathom.io.model.ifc;

import fathom.io.model.ifc.solid.Booleans;
import fathom.io.model.ifc.solid.Face;
import fathom.io.model.ifc.solid.Sweeps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** The faces of IFC's solids and surfaces, each built once. */
final class Solids {
  /** An opening that comes within this many metres of a wall's face goes through it. Exporters round that much. */
  private static final double TOLERANCE = 5e-5;

  private final Context context;
  private final Curves curves;
  private final Profiles profiles;
  private final Shells shells;
  private final Booleans booleans;
  private final Map<Entity, List<Face>> built = new HashMap<>();
  private final Map<Entity, Boolean> closed = new HashMap<>();

  Solids(Context context) {
    this.context = context;
    curves = new Curves(context);
    profiles = new Profiles(context, curves);
    shells = new Shells(context);
    booleans = new Booleans(TOLERANCE / context.metres, context::spend);
  }

  /** Whether an item is a surface that need not be closed, and so may be seen from behind. */
  boolean isOpen(Entity item) {
    return item.type.endsWith("SURFACEMODEL") || !isClosed(item);
  }

  /** Whether an item has an inside. Exporters often leave that unsaid, so the faces of a surface tell. */
  boolean isClosed(Entity item) {
    return !item.is("IFCCURVEBOUNDEDPLANE")
        && (Shells.isSaidToBeClosed(item) || closed.computeIfAbsent(item, unused -> Face.areClosed(of(item))));
  }

  boolean meets(List<Face> surface, List<List<Face>> holes) {
    return holes.stream().anyMatch(hole -> booleans.meets(surface, hole));
  }

  List<Face> of(Entity item) {
    if (!built.containsKey(item)) {
      built.put(item, context.within(item, () -> build(item)));
    }
    return built.get(item);
  }

  List<Face> difference(List<Face> solid, List<List<Face>> holes) {
    return booleans.difference(solid, holes);
  }

  private List<Face> build(Entity item) {
    return switch (item.type) {
      case "IFCEXTRUDEDAREASOLID", "IFCREVOLVEDAREASOLID" -> swept(item);
      case "IFCSWEPTDISKSOLID", "IFCSWEPTDISKSOLIDPOLYGONAL" -> {
        List<Vector3d> path = curves.between(item.entity(0), item.number(3, 0), item.number(4, Double.MAX_VALUE));
        context.make(24L * path.size());
        if (item.number(5, 0) > 0) {
          context.warn("the bends of its swept disks are drawn sharp.");
        }
        yield Sweeps.tube(path, item.number(1), item.number(2, 0));
      }
      case "IFCCURVEBOUNDEDPLANE" -> boundedPlane(item);
      case "IFCBLOCK" -> Sweeps.extruded(List.of(Profiles.points(0, 0, item.number(1), 0, item.number(1),
          item.number(2), 0, item.number(2))), Placements.ofAxes(item.get(0)), new Vector3d(0, 0, item.number(3)));
      case "IFCRIGHTCIRCULARCYLINDER" -> Sweeps.extruded(List.of(Profiles.circle(item.number(2))),
          Placements.ofAxes(item.get(0)), new Vector3d(0, 0, item.number(1)));
      case "IFCCSGSOLID" -> of(item.entity(0));
      case "IFCBOOLEANRESULT", "IFCBOOLEANCLIPPINGRESULT" -> combined(item);
      default -> shells.of(item);
    };
  }

  private List<Face> boundedPlane(Entity surface) {
    Matrix4d place = Placements.ofAxes(surface.entity(0).get(0));
    List<List<Vector3d>> loops = Stream.concat(Stream.of(surface.entity(1)), surface.entities(2).stream())
        .map(curve -> Sweeps.placed(curves.closed(curve), place)).toList();
    Shells.countCorners(loops);
    return Face.covering(loops);
  }

  private List<Face> swept(Entity solid) {
    boolean extruded = solid.is("IFCEXTRUDEDAREASOLID");
    Matrix4d place = Placements.ofAxes(solid.get(1));
    Entity way = solid.entity(2);
    List<Face> faces = new ArrayList<>();
    for (List<List<Vector3d>> area : profiles.areas(solid.entity(0))) {
      int corners = Shells.countCorners(area);
      context.make(corners * (extruded ? 3L : Sweeps.CIRCLE_SEGMENTS));
      faces.addAll(extruded
          ? Sweeps.extruded(area, place, Placements.point(way).normalize(solid.number(3)))
          : Sweeps.revolved(area, place, Placements.point(way.entity(0)),
              way.get(1) == null ? new Vector3d(0, 0, 1) : Placements.point(way.entity(1)),
              solid.number(3) * context.radians));
    }
    return faces;
  }

  /** A long chain of differences is taken as one solid less many, which keeps its faces from splintering. */
  private List<Face> combined(Entity result) {
    if (!".DIFFERENCE.".equals(result.get(0))) {
      List<Face> first = of(result.entity(1));
      List<Face> second = operand(result.entity(2), first);
      return ".UNION.".equals(result.get(0)) ? booleans.union(first, second) : booleans.intersection(first, second);
    }
    List<Entity> cutters = new ArrayList<>();
    Entity base = result;
    while (base.type.startsWith("IFCBOOLEAN") && ".DIFFERENCE.".equals(base.get(0))) {
      context.make(1);
      cutters.add(base.entity(2));
      base = base.entity(1);
      if (base.id == result.id) {
        throw result.invalid();
      }
    }
    List<Face> solid = of(base);
    return booleans.difference(solid, cutters.stream().map(cutter -> operand(cutter, solid)).toList());
  }

  private List<Face> operand(Entity operand, List<Face> other) {
    return operand.type.contains("HALFSPACE") ? halfSpace(operand, other) : of(operand);
  }

  /** As much of a half-space as can meet {@code other}. If its flag is true, it lies behind its plane. */
  private List<Face> halfSpace(Entity half, List<Face> other) {
    if (!half.entity(0).is("IFCPLANE")) {
      throw half.entity(0).unread();
    }
    Matrix4d plane = Placements.ofAxes(half.entity(0).get(0));
    double reach = reach(plane, other);
    List<Face> box =
        Sweeps.extruded(List.of(Profiles.points(-reach, -reach, reach, -reach, reach, reach, -reach, reach)),
        plane, new Vector3d(0, 0, ".T.".equals(half.get(1)) ? -reach : reach));
    if (!half.is("IFCPOLYGONALBOUNDEDHALFSPACE")) {
      return box;
    }
    Matrix4d place = Placements.ofAxes(half.get(2));
    double length = reach(place, other);
    List<List<Vector3d>> boundary = List.of(curves.closed(half.entity(3)));
    Shells.countCorners(boundary);
    return booleans.intersection(
        Sweeps.extruded(boundary, place.translate(0, 0, -length), new Vector3d(0, 0, 2 * length)), box);
  }

  /** A distance from the origin of {@code place} that is well beyond all of {@code faces}. */
  private double reach(Matrix4d place, List<Face> faces) {
    context.spend(faces.size());
    Vector3d origin = place.getTranslation(new Vector3d());
    return 2 * faces.stream().flatMap(face -> face.points().stream()).mapToDouble(origin::distance).max().orElse(0);
  }
}
