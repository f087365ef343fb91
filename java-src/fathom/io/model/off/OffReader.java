package fathom.io.model.off;

import fathom.io.Numbers;
import fathom.io.TextScanner;
import fathom.io.model.builder.Faces;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.TriangleColors;
import fathom.io.model.builder.VertexPool;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.mesh.Part;
import fathom.util.IntList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads Geomview's OFF files as text: polygons, with colours by vertex or by face, normals and texture coordinates. */
public final class OffReader {
  /** The keyword may be left out, and ModelNet's files run it into the count of vertices. */
  private static final Pattern KEYWORD = Pattern.compile("(?:(ST)?(C)?(N)?(C)?(4)?(N)?OFF)?(\\d{1,18})?");

  private final TextScanner in;
  private final ModelBuilder model;
  private final VertexPool pool;
  private final Faces faces;
  private final TriangleColors faceColors;
  /** The numbers that follow a position or a face's corners. */
  private final double[] extras = new double[9];
  private boolean hasUvs;
  private boolean hasNormals;
  private boolean homogeneous;

  private OffReader(TextScanner in, ModelBuilder model) {
    this.in = in;
    this.model = model;
    pool = new VertexPool(model);
    faces = new Faces(model);
    faceColors = new TriangleColors(model);
  }

  public static void read(Path file, ModelBuilder model) throws IOException {
    try (TextScanner in = new TextScanner(file, true)) {
      new OffReader(in, model).readAll();
    }
  }

  private void readAll() throws IOException {
    long vertexCount = readHeader();
    long faceCount = in.nextCount();
    for (long i = 0; i < vertexCount; i++) {
      startRow(i, vertexCount, "vertices");
      readVertex();
    }
    IntList corners = new IntList(model.heap());
    IntList none = new IntList(model.heap());
    for (long i = 0; i < faceCount; i++) {
      startRow(i, faceCount, "faces");
      readFace(corners, none);
    }
    if (nextRow()) {
      model.warnOfUnread("it goes on after the rows that its header declares. The rest is left out.");
    }
    if (faces.triangleCount() > 0) {
      Mesh mesh = faceColors.applyTo(pool.extract(faces, Material.NONE).mesh());
      model.add(new Part(model.defaultName(), mesh, mesh.colors() == null ? Material.NONE : Material.unnamed()));
    }
  }

  /** Reads as far as the count of vertices, and returns it. */
  private long readHeader() throws IOException {
    boolean found = in.nextWordOnAnyLine();
    Matcher keyword = KEYWORD.matcher(in.word().toUpperCase(Locale.ROOT));
    if (!found || !keyword.matches()) {
      throw in.error("an OFF file starts with \"OFF\", but this has " + in.quotedWord() + ".");
    }
    hasUvs = keyword.group(1) != null;
    homogeneous = keyword.group(5) != null;
    // In upper case, the n of nOFF, which states a dimension, is known only by its place.
    boolean dimensioned = in.word().contains("nOFF");
    hasNormals = keyword.group(3) != null && !(dimensioned && keyword.group(6) == null);
    if (keyword.group(7) != null) {
      return Long.parseLong(keyword.group(7));
    }
    in.nextWordOnAnyLine();
    if (in.wordIs("binary")) {
      throw in.error("it is binary OFF, which fathom does not read. Export it as text.");
    }
    if (dimensioned && (in.count() != 3 || !in.nextWordOnAnyLine())) {
      throw in.error("its vertices must have 3 dimensions.");
    }
    return in.count();
  }

  /** After the position come a normal, a colour and texture coordinates, in that order. */
  private void readVertex() {
    double x = in.nextNumber();
    double y = in.nextNumber();
    double z = in.nextNumber();
    double w = homogeneous ? in.nextNumber() : 1;
    pool.addVertex(x / w, y / w, z / w);
    int count = readExtras();
    int colorAt = hasNormals ? 3 : 0;
    int colorEnd = hasUvs ? count - 2 : count;
    if (colorEnd < colorAt) {
      throw in.error("the vertex has fewer numbers than the header's keyword declares.");
    }
    if (hasNormals) {
      pool.addNormal(extras[0], extras[1], extras[2]);
    }
    if (colorEnd - colorAt >= 3) {
      pool.addColor(extras[colorAt], extras[colorAt + 1], extras[colorAt + 2]);
    }
    if (hasUvs) {
      pool.addUv(extras[colorEnd], extras[colorEnd + 1]);
    }
  }

  private void readFace(IntList corners, IntList none) {
    corners.clear();
    for (long left = in.nextCount(); left > 0; left--) {
      long vertex = in.nextCount();
      if (vertex >= pool.vertexCount()) {
        throw in.error("there is no vertex " + Numbers.spell(in.number()) + ": the file has " + pool.vertexCount()
            + " vertices, counted from 0.");
      }
      corners.add((int) vertex);
    }
    if (corners.size() < 3) {
      model.warn("its faces of fewer than 3 corners are left out.");
      return;
    }
    int first = faces.triangleCount();
    faces.add(corners, hasUvs ? corners : none, hasNormals ? corners : none);
    // One number alone is an index into a colour map, which the file does not hold.
    if (readExtras() >= 3) {
      double top = extras[0] > 1 || extras[1] > 1 || extras[2] > 1 ? 255 : 1;
      faceColors.paint(first, faces.triangleCount(), extras[0] / top, extras[1] / top, extras[2] / top);
    }
  }

  private int readExtras() {
    int count = 0;
    while (in.hasWord()) {
      if (count == extras.length) {
        throw in.error("the line has more numbers than a vertex or a face can have.");
      }
      extras[count++] = in.nextNumber();
    }
    return count;
  }

  private void startRow(long row, long count, String things) throws IOException {
    if (!nextRow()) {
      throw in.error("it ends after " + row + " of its " + count + " " + things
          + ". It is truncated; export it again.");
    }
  }

  private boolean nextRow() throws IOException {
    while (in.nextLine()) {
      if (in.hasWord()) {
        return true;
      }
    }
    return false;
  }
}
