package fathom.io.model.ifc;

import fathom.io.model.ifc.solid.Face;
import fathom.io.model.ifc.solid.Sweeps;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** IFC's curves as the points of straight pieces. */
final class Curves {
  /** Points that are nearer than this many metres are one. */
  private static final double JOIN = 1e-7;

  private final Context context;

  Curves(Context context) {
    this.context = context;
  }

  /** At least three points, of which the last is not the first again. */
  List<Vector3d> closed(Entity curve) {
    List<Vector3d> points = open(curve);
    List<Vector3d> loop = meet(points.get(0), last(points)) ? points.subList(0, points.size() - 1) : points;
    if (loop.size() < 3) {
      throw curve.invalid();
    }
    return loop;
  }

  /** At least two points, of which no two in a row are equal. */
  List<Vector3d> open(Entity curve) {
    List<Vector3d> points = new ArrayList<>();
    for (Vector3d point : context.within(curve, () -> trace(curve))) {
      if (points.isEmpty() || !meet(point, last(points))) {
        points.add(point);
      }
    }
    if (points.size() < 2) {
      throw curve.invalid();
    }
    context.make(points.size());
    return points;
  }

  /** The part of a curve between two parameters. A polyline's are the numbers of its points. */
  List<Vector3d> between(Entity curve, double start, double end) {
    List<Vector3d> points = open(curve);
    double last = Math.min(end, points.size() - 1);
    if (start > 0 && !curve.is("IFCPOLYLINE")) {
      context.warn("a swept disk is drawn along the whole of its curve, although it starts later.");
    }
    if (!curve.is("IFCPOLYLINE") || !(start >= 0 && start < last)) {
      return points;
    }
    DoubleFunction<Vector3d> at = t -> points.get((int) t).lerp(points.get((int) Math.ceil(t)), t % 1, new Vector3d());
    List<Vector3d> part = new ArrayList<>(List.of(at.apply(start)));
    part.addAll(points.subList((int) start + 1, (int) Math.ceil(last)));
    part.add(at.apply(last));
    return part;
  }

  private List<Vector3d> trace(Entity curve) {
    return switch (curve.type) {
      case "IFCPOLYLINE" -> curve.entities(0).stream().map(Placements::point).toList();
      case "IFCINDEXEDPOLYCURVE" -> indexed(curve);
      case "IFCCOMPOSITECURVE", "IFC2DCOMPOSITECURVE" -> composite(curve);
      case "IFCCIRCLE", "IFCELLIPSE" -> conic(curve, 0, 2 * Math.PI);
      case "IFCTRIMMEDCURVE" -> trimmed(curve);
      default -> throw curve.unread();
    };
  }

  /** Exporters often get a segment's sense wrong, so one that meets the curve only with its far end is turned. */
  private List<Vector3d> composite(Entity curve) {
    List<Vector3d> points = new ArrayList<>();
    for (Entity segment : curve.entities(0)) {
      if (!segment.type.endsWith("COMPOSITECURVESEGMENT")) {
        throw segment.unread();
      }
      List<Vector3d> piece = open(segment.entity(2));
      piece = ".F.".equals(segment.get(1)) ? Face.reversed(piece) : piece;
      boolean backward =
          !points.isEmpty() && last(points).distance(last(piece)) < last(points).distance(piece.get(0)) / 100;
      points.addAll(backward ? Face.reversed(piece) : piece);
    }
    return points;
  }

  private List<Vector3d> trimmed(Entity curve) {
    Entity basis = curve.entity(0);
    if (basis.is("IFCLINE")) {
      Vector3d along = Placements.point(basis.entity(1).entity(0)).normalize(basis.entity(1).number(1));
      DoubleFunction<Vector3d> at = parameter -> Placements.point(basis.entity(0)).fma(parameter, along);
      return List.of(trim(curve, 1, at), trim(curve, 2, at));
    }
    if (!basis.is("IFCCIRCLE") && !basis.is("IFCELLIPSE")) {
      throw basis.unread();
    }
    Matrix4d toUnitCircle = unitCircleTo(basis).invertAffine();
    DoubleFunction<Vector3d> at = parameter -> onConic(unitCircleTo(basis), parameter * context.radians);
    Vector3d from = toUnitCircle.transformPosition(trim(curve, 1, at));
    Vector3d to = toUnitCircle.transformPosition(trim(curve, 2, at));
    double start = StrictMath.atan2(from.y, from.x);
    int sense = ".F.".equals(curve.get(3)) ? -1 : 1;
    double sweep = (sense * (StrictMath.atan2(to.y, to.x) - start) + 2 * Math.PI) % (2 * Math.PI);
    return conic(basis, start, sense * (sweep < 1e-9 ? 2 * Math.PI : sweep));
  }

  /** An end is given as a point, as a parameter, or as both. The point does not depend on the unit of angle. */
  private static Vector3d trim(Entity curve, int index, DoubleFunction<Vector3d> at) {
    if (curve.list(index).isEmpty()) {
      throw curve.invalid();
    }
    return curve.entities(index).isEmpty()
        ? at.apply(curve.asNumber(curve.list(index).get(0)))
        : Placements.point(curve.entities(index).get(0));
  }

  private static List<Vector3d> conic(Entity conic, double start, double sweep) {
    Matrix4d place = unitCircleTo(conic);
    int steps = Math.max(1, Sweeps.segments(sweep));
    List<Vector3d> points = new ArrayList<>();
    for (int i = 0; i <= steps; i++) {
      points.add(onConic(place, start + sweep * i / steps));
    }
    return points;
  }

  private static Matrix4d unitCircleTo(Entity conic) {
    return Placements.ofAxes(conic.get(0)).scale(conic.number(1), conic.number(2, conic.number(1)), 1);
  }

  private static Vector3d onConic(Matrix4d place, double angle) {
    return place.transformPosition(new Vector3d(StrictMath.cos(angle), StrictMath.sin(angle), 0));
  }

  private List<Vector3d> indexed(Entity curve) {
    List<Vector3d> given = Placements.points(curve.entity(0));
    context.make(given.size());
    List<Vector3d> points = new ArrayList<>(curve.get(1) == null ? given : List.of());
    for (Object segment : curve.list(1)) {
      if (!(segment instanceof StepFile.Typed typed) || typed.values().isEmpty()) {
        throw curve.invalid();
      }
      List<Vector3d> through =
          curve.asList(typed.values().get(0)).stream().map(index -> curve.pick(given, index)).toList();
      boolean isArc = typed.type().equals("IFCARCINDEX") && through.size() == 3;
      points.addAll(isArc ? arc(through.get(0), through.get(1), through.get(2)) : through);
    }
    return points;
  }

  private static List<Vector3d> arc(Vector3d start, Vector3d middle, Vector3d end) {
    Vector3d a = start.sub(middle, new Vector3d());
    Vector3d b = end.sub(middle, new Vector3d());
    Vector3d normal = b.cross(a, new Vector3d());
    if (!(normal.lengthSquared() > 1e-18 * a.lengthSquared() * b.lengthSquared())) {
      return List.of(start, middle, end);
    }
    Vector3d centre = new Vector3d(a).mul(b.lengthSquared()).fma(-a.lengthSquared(), b).cross(normal)
        .div(2 * normal.lengthSquared()).add(middle);
    Vector3d first = start.sub(centre, new Vector3d());
    Vector3d across = normal.normalize().cross(first, new Vector3d());
    Vector3d last = end.sub(centre, new Vector3d());
    double sweep = Math.PI + StrictMath.atan2(-last.dot(across), -last.dot(first));
    int steps = Math.max(2, Sweeps.segments(sweep));
    List<Vector3d> points = new ArrayList<>(List.of(start));
    for (int i = 1; i < steps; i++) {
      double angle = sweep * i / steps;
      points.add(new Vector3d(centre).fma(StrictMath.cos(angle), first).fma(StrictMath.sin(angle), across));
    }
    points.add(end);
    return points;
  }

  private boolean meet(Vector3d a, Vector3d b) {
    return a.distance(b) * context.metres < JOIN;
  }

  private static Vector3d last(List<Vector3d> points) {
    return points.get(points.size() - 1);
  }
}
