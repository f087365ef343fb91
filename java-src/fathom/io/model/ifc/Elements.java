package fathom.io.model.ifc;

import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.ifc.solid.Face;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** The elements of an IFC file that a viewer draws, and the storeys and sites that hold them. */
final class Elements {
  private static final int MAX_NESTING = 100;
  /** Most lines are of these, and need not be parsed to know that they are no element. */
  private static final Pattern NO_PRODUCT =
      Pattern.compile("IFC(CARTESIAN|POLY|FACE|INDEXED|TRIANGULATED|DIRECTION|AXIS|PROPERTY|QUANTITY|REL).*");
  private static final Pattern NOT_DRAWN = Pattern.compile(
      "IFC(SPACE|SPATIALZONE|EXTERNALSPATIALELEMENT|OPENING.*|VOIDINGFEATURE|VIRTUALELEMENT|ANNOTATION|STRUCTURAL.*)");
  private static final Pattern NO_SURFACE =
      Pattern.compile("IFC(.*CURVE|.*CURVESET|POLYLINE|LINE|CIRCLE|ELLIPSE|.*POINT|BOUNDINGBOX|TEXTLITERAL.*)");
  /** The identifiers of the representations that are bodies, best first. */
  private static final List<String> BODIES = List.of("Body", "Body-FallBack", "Facetation", "Mesh", "Surface", "");

  /** Those of the representations that a viewer never draws. Any other will do for an element that has no body. */
  private static final Pattern NO_BODY =
      Pattern.compile("(?i)Axis|FootPrint|Box|Annotation|Clearance|Lighting|Profile|CoG|Plan|Survey.*|Boundary");

  /** A colour as a display shows it, and whether it is on an open surface. The name is null if the file gives none. */
  record Style(long id, String name, double red, double green, double blue, double opacity, boolean open) {}

  /** Faces that several pieces may share. It is equal only to itself. */
  static final class Body {
    final List<Face> faces;

    Body(List<Face> faces) {
      this.faces = faces;
    }
  }

  /** A body with some faces, in its place in the file's space. */
  record Piece(Body body, Matrix4d place, Style style) {}

  /** An element, a storey or the like. */
  record Element(String type, String name, String globalId, List<Piece> pieces, List<Element> children) {}

  private record Item(Entity solid, Matrix4d place, Entity style) {}

  private final Relations relations = new Relations();
  private final Context context;
  private final Solids solids;
  private final Map<Entity, Body> uncut = new HashMap<>();
  private final Map<Entity, Element> elements = new HashMap<>();
  private final List<Element> roots = new ArrayList<>();
  /** The names of the elements that lack a shape, by the reason. */
  private final Map<String, List<String>> skipped = new LinkedHashMap<>();

  Elements(StepFile file, ModelBuilder model) {
    context =
        new Context(file.entities().stream().filter(each -> each.is("IFCPROJECT")).findFirst().orElse(null), model);
    solids = new Solids(context);
    file.entities().forEach(relations::note);
    Map<String, Boolean> mayBeDrawn = new HashMap<>();
    for (Entity entity : file.entities()) {
      if (mayBeDrawn.computeIfAbsent(entity.type,
          type -> !NO_PRODUCT.matcher(type).matches() && !NOT_DRAWN.matcher(type).matches())
          && entity.get(6) instanceof Entity shape && (shape.is("IFCPRODUCTDEFINITIONSHAPE") || shape.isMissing())) {
        attempt(entity, () -> addPieces(entity));
      }
    }
    skipped.forEach((reason, names) -> model.warnOfUnread("a shape of " + names.get(0)
        + (names.size() > 1 ? " is left out, with " + (names.size() - 1) + " more. Each " : " is left out. It ")
        + reason + "."));
  }

  List<Element> roots() {
    return roots;
  }

  /** The length of the file's unit. Its z points up. */
  double metres() {
    return context.metres;
  }

  private void addPieces(Entity product) {
    List<Item> holes = new ArrayList<>();
    for (Entity opening : relations.openings(product)) {
      attempt(opening, () -> items(opening).forEach(hole -> {
        solids.of(hole.solid());
        holes.add(hole);
      }));
    }
    for (Item item : items(product)) {
      attempt(product, () -> {
        Body body = body(product, item, holes);
        Piece piece = new Piece(body, item.place(), style(item.style(), solids.isOpen(item.solid())));
        if (!body.faces.isEmpty()) {
          element(product, 0).pieces().add(piece);
        }
      });
    }
  }

  /** An open surface has no inside to cut, and exporters write it with its holes. */
  private Body body(Entity product, Item item, List<Item> holes) {
    List<Face> faces = solids.of(item.solid());
    Body whole = uncut.computeIfAbsent(item.solid(), unused -> new Body(faces));
    List<List<Face>> cutters = new ArrayList<>();
    for (Item hole : holes) {
      Matrix4d toItem = item.place().invertAffine(new Matrix4d()).mul(hole.place());
      context.make(solids.of(hole.solid()).size());
      cutters.add(Face.moved(solids.of(hole.solid()), point -> toItem.transformPosition(point, new Vector3d())));
    }
    if (!holes.isEmpty() && solids.isClosed(item.solid())) {
      return new Body(solids.difference(faces, cutters));
    }
    if (solids.meets(faces, cutters)) {
      context.warn("an opening is not cut out of " + name(product) + ", whose surface is not closed.");
    }
    return whole;
  }

  private List<Item> items(Entity product) {
    List<Item> items = new ArrayList<>();
    List<Entity> shapes = product.get(6) == null ? List.of() : product.entity(6).entities(2);
    Entity best = Stream.concat(
        BODIES.stream().flatMap(body -> shapes.stream().filter(shape -> shape.text(1).equalsIgnoreCase(body))),
        shapes.stream().filter(shape -> !NO_BODY.matcher(shape.text(1)).matches())).findFirst().orElse(null);
    for (Entity shape : shapes) {
      if (best != null && shape.text(1).equalsIgnoreCase(best.text(1)) && Objects.equals(shape.get(0), best.get(0))) {
        gather(shape.entities(3), Placements.ofObject(product.get(5)), relations.materialStyle(product), items);
      }
    }
    return items;
  }

  private List<Item> gather(List<Entity> given, Matrix4d place, Entity inherited, List<Item> items) {
    for (Entity item : given) {
      if (!place.isFinite()) {
        throw item.invalid();
      }
      context.make(4);
      Entity style = relations.style(item, inherited);
      if (item.is("IFCMAPPEDITEM")) {
        Matrix4d mapped = new Matrix4d(place).mul(Placements.ofOperator(item.entity(1)))
            .mul(Placements.ofAxes(item.entity(0).get(0)));
        context.within(item, () -> gather(item.entity(0).entity(1).entities(3), mapped, style, items));
      } else if (item.is("IFCGEOMETRICSET")) {
        context.within(item, () -> gather(item.entities(0), place, style, items));
      } else if (!NO_SURFACE.matcher(item.type).matches()) {
        items.add(new Item(item, place, style));
      }
    }
    return items;
  }

  private static Style style(Entity style, boolean open) {
    for (Entity shading : style == null ? List.<Entity>of() : style.entities(2)) {
      if (shading.is("IFCSURFACESTYLERENDERING") || shading.is("IFCSURFACESTYLESHADING")) {
        Entity color = shading.get(2) instanceof Entity diffuse ? diffuse : shading.entity(0);
        return new Style(style.id, style.text(0), color.number(1), color.number(2), color.number(3),
            1 - shading.number(1, 0), open);
      }
    }
    return new Style(0, null, 1, 1, 1, 1, open);
  }

  /** An element whose parents run in a circle is hung from the root where the circle is noticed. */
  private Element element(Entity entity, int depth) {
    if (!elements.containsKey(entity)) {
      Entity parent = depth < MAX_NESTING ? relations.parent(entity) : null;
      List<Element> siblings = parent == null ? roots : element(parent, depth + 1).children();
      elements.computeIfAbsent(entity, unused -> {
        siblings.add(new Element(entity.type, name(entity), entity.text(0), new ArrayList<>(), new ArrayList<>()));
        return siblings.get(siblings.size() - 1);
      });
    }
    return elements.get(entity);
  }

  private void attempt(Entity product, Runnable reading) {
    try {
      reading.run();
    } catch (Entity.Skipped e) {
      skipped.computeIfAbsent(e.getMessage(), unused -> new ArrayList<>()).add(name(product));
    }
  }

  private static String name(Entity product) {
    return product.text(2).isEmpty() ? product.type : product.text(2);
  }
}
