package fathom.io.model.ifc;

import fathom.io.model.ifc.solid.Sweeps;
import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** IFC's profiles as areas. An area is its outline, and then those of its holes. Fillets are left sharp. */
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
  private static List<List<Vector3d>> parameterised(Entity profile) {
    return switch (profile.type) {
      case "IFCRECTANGLEPROFILEDEF", "IFCROUNDEDRECTANGLEPROFILEDEF" -> List.of(rectangle(profile, 0));
      case "IFCRECTANGLEHOLLOWPROFILEDEF" -> List.of(rectangle(profile, 0), rectangle(profile, profile.number(5)));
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
    return area.stream()
        .map(loop -> loop.stream().map(point -> place.transformPosition(point, new Vector3d())).toList()).toList();
  }

  /** A rolled steel section, named by the letter that it looks like. Only the I gives its width before its depth. */
  private static List<Vector3d> section(Entity profile) {
    char letter = profile.type.charAt("IFC".length());
    double y = profile.number(letter == 'I' ? 4 : 3) / 2;
    double x = profile.number(letter == 'I' ? 3 : 4, 2 * y) / 2;
    double web = profile.number(5);
    double flange = letter == 'L' || letter == 'C' ? web : profile.number(6);
    double inner = y - flange;
    double half = web / 2;
    return switch (letter) {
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
  }

  private static List<Vector3d> rectangle(Entity profile, double inset) {
    double x = profile.number(3) / 2 - inset;
    double y = profile.number(4) / 2 - inset;
    return points(x, y, -x, y, -x, -y, x, -y);
  }

  static List<Vector3d> points(double... xy) {
    List<Vector3d> points = new ArrayList<>();
    for (int i = 0; i < xy.length; i += 2) {
      points.add(new Vector3d(xy[i], xy[i + 1], 0));
    }
    return points;
  }
}
