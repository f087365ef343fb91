package fathom.io.model.ifc;

import fathom.io.model.ifc.solid.Sweeps;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** IFC's profiles as areas. An area is its outline, and then those of its holes. */
final class Profiles {
  private final Context context;
  private final Curves curves;

  Profiles(Context context, Curves curves) {
    this.context = context;
    this.curves = curves;
  }

  List<List<List<Vector3d>>> areas(Entity profile) {
    return context.within(profile, () -> switch (profile.type) {
      case "IFCCOMPOSITEPROFILEDEF" -> profile.entities(2).stream().flatMap(part -> areas(part).stream()).toList();
      case "IFCDERIVEDPROFILEDEF" -> areas(profile.entity(2)).stream()
          .map(area -> placed(area, Placements.ofOperator(profile.entity(3)))).toList();
      case "IFCARBITRARYCLOSEDPROFILEDEF", "IFCARBITRARYPROFILEDEFWITHVOIDS" -> {
        List<List<Vector3d>> loops = new ArrayList<>(List.of(curves.closed(profile.entity(2))));
        profile.entities(3).forEach(hole -> loops.add(curves.closed(hole)));
        yield List.of(loops);
      }
      default -> List.of(placed(parameterised(profile), Placements.ofAxes(profile.get(2))));
    });
  }

  static List<Vector3d> circle(double radius) {
    return Sweeps.ellipse(radius, radius, Sweeps.CIRCLE_SEGMENTS);
  }

  /** A profile that is given by its dimensions. Each is centred on its bounding box. */
  private List<List<Vector3d>> parameterised(Entity profile) {
    return switch (profile.type) {
      case "IFCRECTANGLEPROFILEDEF" -> List.of(rectangle(profile, 0, 0));
      case "IFCROUNDEDRECTANGLEPROFILEDEF" -> List.of(rectangle(profile, 0, profile.number(5)));
      case "IFCRECTANGLEHOLLOWPROFILEDEF" -> List.of(rectangle(profile, 0, profile.number(7, 0)),
          rectangle(profile, profile.number(5), profile.number(6, 0)));
      case "IFCCIRCLEPROFILEDEF" -> List.of(circle(profile.number(3)));
      case "IFCCIRCLEHOLLOWPROFILEDEF" ->
        List.of(circle(profile.number(3)), circle(profile.number(3) - profile.number(4)));
      case "IFCELLIPSEPROFILEDEF" ->
        List.of(Sweeps.ellipse(profile.number(3), profile.number(4), Sweeps.CIRCLE_SEGMENTS));
      case "IFCISHAPEPROFILEDEF", "IFCLSHAPEPROFILEDEF", "IFCTSHAPEPROFILEDEF", "IFCUSHAPEPROFILEDEF",
          "IFCCSHAPEPROFILEDEF", "IFCZSHAPEPROFILEDEF" -> List.of(section(profile));
      default -> throw profile.unread();
    };
  }

  private List<List<Vector3d>> placed(List<List<Vector3d>> area, Matrix4d place) {
    context.make(Shells.countCorners(area));
    return area.stream().map(loop -> Sweeps.placed(loop, place)).toList();
  }

  /** A rolled steel section, named by the letter that it looks like. Only the I gives its width before its depth. */
  private List<Vector3d> section(Entity profile) {
    char letter = profile.type.charAt("IFC".length());
    double y = profile.number(letter == 'I' ? 4 : 3) / 2;
    double x = profile.number(letter == 'I' ? 3 : 4, 2 * y) / 2;
    double web = profile.number(5);
    double flange = letter == 'L' || letter == 'C' ? web : profile.number(6);
    double inner = y - flange;
    double half = web / 2;
    int fillet = letter == 'L' ? 6 : 7;
    double root = profile.number(fillet, 0);
    // The attributes that follow the fillet round the edges and slope the flanges.
    int details = letter == 'C' ? 0 : letter == 'Z' ? 1 : letter == 'T' ? 4 : 2;
    if (IntStream.rangeClosed(1, details).anyMatch(i -> profile.number(fillet + i, 0) != 0)) {
      context.warn("its steel sections are drawn without their rounded edges and sloping flanges.");
    }
    List<Vector3d> outline = switch (letter) {
      case 'I' -> points(-x, -y, x, -y, x, -inner, half, -inner, half, inner, x, inner, x, y, -x, y, -x, inner,
          -half, inner, -half, -inner, -x, -inner);
      case 'L' -> points(-x, -y, x, -y, x, -inner, web - x, -inner, web - x, y, -x, y);
      case 'T' -> points(-half, -y, half, -y, half, inner, x, inner, x, y, -x, y, -x, inner, -half, inner);
      case 'U' -> points(-x, -y, x, -y, x, -inner, web - x, -inner, web - x, inner, x, inner, x, y, -x, y);
      case 'Z' -> points(-half, -y, 2 * x - half, -y, 2 * x - half, -inner, half, -inner, half, y, half - 2 * x, y,
          half - 2 * x, inner, -half, inner);
      default -> {
        double lip = y - profile.number(6);
        yield points(-x, -y, x, -y, x, -lip, x - web, -lip, x - web, -inner, web - x, -inner, web - x, inner,
            x - web, inner, x - web, lip, x, lip, x, y, -x, y);
      }
    };
    // A fillet fills each inner corner. A C is bent from sheet, so the outer corners of its bends are round too.
    IntPredicate isBend = i -> letter == 'C' && Math.abs(outline.get(i).y) == y;
    return rounded(outline, i -> turn(outline, i) < 0 ? root : root > 0 && isBend.test(i) ? root + web : 0);
  }

  private static List<Vector3d> rectangle(Entity profile, double inset, double radius) {
    double x = profile.number(3) / 2 - inset;
    double y = profile.number(4) / 2 - inset;
    return rounded(points(x, y, -x, y, -x, -y, x, -y), corner -> radius);
  }

  /** An outline of right angles, with each corner rounded as far as its sides leave room. */
  private static List<Vector3d> rounded(List<Vector3d> outline, IntToDoubleFunction radii) {
    List<Vector3d> points = new ArrayList<>();
    int steps = Sweeps.segments(Math.PI / 2);
    for (int i = 0; i < outline.size(); i++) {
      Vector3d back = side(outline, i, -1);
      Vector3d ahead = side(outline, i, 1);
      double radius = Math.min(radii.applyAsDouble(i), Math.min(back.length(), ahead.length()));
      for (int step = 0; step <= (radius > 0 ? steps : 0); step++) {
        double angle = Math.PI / 2 * step / steps;
        Vector3d point = !(radius > 0) ? outline.get(i) : new Vector3d(outline.get(i))
            .fma(radius * (1 - StrictMath.sin(angle)) / back.length(), back)
            .fma(radius * (1 - StrictMath.cos(angle)) / ahead.length(), ahead);
        if (points.isEmpty() || !(radius > 0) || Stream.of(points.get(0), points.get(points.size() - 1))
            .allMatch(end -> end.distance(point) > 1e-9 * radius)) {
          points.add(point);
        }
      }
    }
    return points;
  }

  private static Vector3d side(List<Vector3d> outline, int corner, int way) {
    return outline.get(Math.floorMod(corner + way, outline.size())).sub(outline.get(corner), new Vector3d());
  }

  /** Positive where a counter-clockwise outline is convex. */
  private static double turn(List<Vector3d> outline, int corner) {
    return side(outline, corner, 1).cross(side(outline, corner, -1)).z;
  }

  static List<Vector3d> points(double... xy) {
    List<Vector3d> points = new ArrayList<>();
    for (int i = 0; i < xy.length; i += 2) {
      points.add(new Vector3d(xy[i], xy[i + 1], 0));
    }
    return points;
  }
}
