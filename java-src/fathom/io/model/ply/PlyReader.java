package fathom.io.model.ply;

import fathom.io.Numbers;
import fathom.io.TextScanner;
import fathom.io.model.builder.Faces;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.TriangleColors;
import fathom.io.model.builder.VertexPool;
import fathom.io.model.ply.PlyHeader.Element;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.mesh.Part;
import fathom.mesh.Texture;
import fathom.util.IntList;
import java.io.IOException;
import java.nio.file.Path;

/** Reads PLY files: polygons or strips, colours by vertex or by face, and one texture. */
public final class PlyReader {
  private static final int STRIP_RESTART = -1;

  private final ModelBuilder model;
  private final TextScanner in;
  private final PlyHeader header;
  private final PlyRows rows;
  private final VertexPool pool;
  private final Faces faces;
  private final TriangleColors triangleColors;
  private final IntList none;
  private Element vertices;
  private boolean uvsByVertex;
  private boolean hasNormals;
  private boolean hasColors;

  private PlyReader(TextScanner in, ModelBuilder model) throws IOException {
    this.model = model;
    this.in = in;
    header = PlyHeader.read(in, model.fileSize());
    rows = new PlyRows(in, header.order(), model);
    pool = new VertexPool(model);
    faces = new Faces(model);
    triangleColors = new TriangleColors(model);
    none = new IntList(model.heap());
  }

  public static void read(Path file, ModelBuilder model) throws IOException {
    try (TextScanner in = new TextScanner(file, false)) {
      PlyReader reader = new PlyReader(in, model);
      reader.readElements();
      reader.addPart(file);
    }
  }

  private void readElements() throws IOException {
    for (Element element : header.elements()) {
      if (vertices == null && element.name().equals("vertex")) {
        vertices = element;
      }
    }
    if (vertices == null) {
      throw in.error("the header declares no \"element vertex\".");
    }
    uvsByVertex = uvColumns().length > 0;
    hasNormals = normalColumns().length > 0;
    for (Element element : header.elements()) {
      rows.start(element);
      if (element.line() == vertices.line()) {
        readVertices();
      } else if (element.count() > 0 && element.name().equals("face")) {
        readFaces(element);
      } else if (element.count() > 0 && element.name().equals("tristrips")) {
        readStrips(indexColumn(element));
      }
      while (rows.next()) {
        // Other elements, such as edges, are passed over.
      }
    }
    if (rows.hasMore()) {
      model.warnOfUnread("it goes on after the rows that its header declares. The rest is left out.");
    }
  }

  private void readVertices() throws IOException {
    int[] xyz = columns(vertices, "x", "y", "z");
    if (xyz.length == 0) {
      throw in.error(vertices.line(), "a vertex needs the properties x, y and z.");
    }
    int[] rgb = colorColumns(vertices);
    int[] uv = uvColumns();
    int[] normal = normalColumns();
    hasColors |= rgb.length > 0;
    while (rows.next()) {
      pool.addVertex(rows.value(xyz[0], 0), rows.value(xyz[1], 0), rows.value(xyz[2], 0));
      if (rgb.length > 0) {
        pool.addColor(channel(vertices, rgb[0]), channel(vertices, rgb[1]), channel(vertices, rgb[2]));
      }
      if (hasNormals) {
        pool.addNormal(rows.value(normal[0], 0), rows.value(normal[1], 0), rows.value(normal[2], 0));
      }
      if (uvsByVertex) {
        pool.addUv(rows.value(uv[0], 0), rows.value(uv[1], 0));
      }
    }
  }

  private void readFaces(Element element) throws IOException {
    int indices = indexColumn(element);
    int uvList = uvsByVertex ? -1 : element.column(true, "texcoord");
    int[] rgb = colorColumns(element);
    IntList corners = new IntList(model.heap());
    IntList cornerUvs = new IntList(model.heap());
    hasColors |= rgb.length > 0;
    while (rows.next()) {
      corners.clear();
      cornerUvs.clear();
      boolean hasUvs = uvList >= 0 && rows.length(uvList) == 2 * rows.length(indices);
      for (int i = 0; i < rows.length(indices); i++) {
        corners.add(vertex(indices, i));
        if (hasUvs) {
          cornerUvs.add(pool.uvCount());
          pool.addUv(rows.value(uvList, 2 * i), rows.value(uvList, 2 * i + 1));
        }
      }
      if (corners.size() < 3) {
        model.warn("its faces of fewer than 3 corners are left out.");
        continue;
      }
      int first = faces.triangleCount();
      faces.add(corners, uvsByVertex ? corners : cornerUvs, hasNormals ? corners : none);
      if (rgb.length > 0) {
        triangleColors.paint(first, faces.triangleCount(), channel(element, rgb[0]), channel(element, rgb[1]),
            channel(element, rgb[2]));
      }
    }
  }

  private void readStrips(int indices) throws IOException {
    IntList corners = new IntList(model.heap());
    while (rows.next()) {
      int start = 0;
      for (int i = 0; i < rows.length(indices); i++) {
        if (rows.value(indices, i) == STRIP_RESTART) {
          start = i + 1;
        } else if (i - start >= 2) {
          int odd = (i - start) % 2;
          corners.clear();
          corners.add(vertex(indices, i - 2 + odd), vertex(indices, i - 1 - odd), vertex(indices, i));
          faces.add(corners, uvsByVertex ? corners : none, hasNormals ? corners : none);
        }
      }
    }
  }

  private int vertex(int column, int entry) {
    double index = rows.value(column, entry);
    if (!(index >= 0 && index < (double) vertices.count() && index == (int) index)) {
      throw rows.error("there is no vertex " + Numbers.spell(index) + ": the file has "
          + vertices.count() + " vertices, counted from 0.");
    }
    return (int) index;
  }

  private double channel(Element element, int column) {
    return rows.value(column, 0) / element.properties().get(column).type().unit;
  }

  private int indexColumn(Element element) {
    int column = element.column(true, "vertex_indices", "vertex_index");
    if (column < 0) {
      throw in.error(element.line(), "a face needs \"property list uchar int vertex_indices\".");
    }
    return column;
  }

  private int[] uvColumns() {
    return columns(vertices, "s u texture_u texture_s", "t v texture_v texture_t");
  }

  private int[] normalColumns() {
    return columns(vertices, "nx normal_x", "ny normal_y", "nz normal_z");
  }

  private static int[] colorColumns(Element element) {
    return columns(element, "red r diffuse_red", "green g diffuse_green", "blue b diffuse_blue");
  }

  /** A column for each list of synonyms; none at all if one is missing. */
  private static int[] columns(Element element, String... synonyms) {
    int[] columns = new int[synonyms.length];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = element.column(false, synonyms[i].split(" ", -1));
      if (columns[i] < 0) {
        return new int[0];
      }
    }
    return columns;
  }

  private void addPart(Path file) {
    if (faces.triangleCount() == 0) {
      return;
    }
    Mesh mesh = triangleColors.applyTo(pool.extract(faces, Material.NONE).mesh());
    model.add(new Part(model.defaultName(), mesh, material(file)));
  }

  /** PLY has no materials, but a file with colours or a texture does say how it looks. */
  private Material material(Path file) {
    if (header.textures().isEmpty()) {
      return hasColors ? Material.unnamed() : Material.NONE;
    }
    if (header.textures().size() > 1) {
      model.warn("its textures are left out, since it has more than one.");
    }
    Texture texture = header.textures().size() == 1 ? model.textures().named(file, header.textures().get(0)) : null;
    Material.Builder material = new Material.Builder("").texture(texture, Material.UvMap.IDENTITY);
    return (texture == null ? material.unread("base-colour texture") : material).build();
  }
}
