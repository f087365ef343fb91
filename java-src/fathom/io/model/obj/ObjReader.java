package fathom.io.model.obj;

import fathom.io.TextScanner;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.VertexPool;
import fathom.util.IntList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;

/** Reads Wavefront OBJ files. */
public final class ObjReader {
  /** The specification's statements that do not change where a polygon is or how it is coloured. */
  private static final Set<String> IGNORED = Set.of("vp", "mg", "lod", "bevel", "c_interp",
      "d_interp", "maplib", "usemap", "shadow_obj", "trace_obj", "ctech", "stech", "cstype", "deg",
      "bmat", "step", "parm", "trim", "hole", "scrv", "sp", "end", "con");
  private static final Set<String> NOT_POLYGONS = Set.of("p", "l", "curv", "curv2", "surf");

  private final TextScanner in;
  private final ModelBuilder model;
  private final VertexPool pool;
  private final ObjGroups groups;
  private final MtlLibrary materials;
  private final IntList corners;
  private final IntList cornerUvs;
  private final IntList cornerNormals;
  private final Reach vertexReach = new Reach();
  private final Reach uvReach = new Reach();
  private int faceCount;
  private boolean metShortFace;
  private boolean metUnknownStatement;

  /** The highest index that a face has used. It is checked last, since vertices may follow. */
  private static final class Reach {
    long index;
    long line;
  }

  private ObjReader(Path file, TextScanner in, ModelBuilder model) {
    this.in = in;
    this.model = model;
    pool = new VertexPool(model);
    groups = new ObjGroups(model);
    materials = new MtlLibrary(file, model);
    corners = new IntList(model.heap());
    cornerUvs = new IntList(model.heap());
    cornerNormals = new IntList(model.heap());
  }

  public static void read(Path file, ModelBuilder model) throws IOException {
    try (TextScanner in = new TextScanner(file, true)) {
      ObjReader reader = new ObjReader(file, in, model);
      while (in.nextLine()) {
        reader.readStatement();
      }
      reader.finish();
    }
  }

  private void readStatement() {
    in.nextWord();
    if (in.wordIs("v")) {
      readVertex();
    } else if (in.wordIs("f") || in.wordIs("fo")) {
      readFace();
    } else if (in.wordIs("vt")) {
      pool.addUv(in.nextNumber(), in.hasWord() ? in.nextNumber() : 0);
    } else if (in.wordIs("vn")) {
      // Exporters write anything for the normal of a sliver.
      pool.addNormal(in.nextNumberOrNaN(), in.nextNumberOrNaN(), in.nextNumberOrNaN());
    } else if (!in.wordIs("s") && !in.wordIs("")) {
      readRareStatement(in.word().toLowerCase(Locale.ROOT));
    }
  }

  private void readRareStatement(String keyword) {
    switch (keyword) {
      case "o" -> groups.startObject(model.name(in));
      case "g" -> groups.useGroup(model.name(in));
      case "usemtl" -> groups.useMaterial(model.name(in));
      case "mtllib" -> materials.load(in.rest());
      default -> {
        if (NOT_POLYGONS.contains(keyword)) {
          model.warn("its points, lines and curves are left out; only faces are drawn.");
        } else if (!IGNORED.contains(keyword) && !metUnknownStatement) {
          metUnknownStatement = true;
          model.warn("line " + in.lineNumber() + " starts with " + in.quotedWord()
              + ", which is not an OBJ statement. Such lines are skipped.");
        }
      }
    }
  }

  /** After x, y and z, one number is a weight that only curves use, and three are a colour. */
  private void readVertex() {
    pool.addVertex(in.nextNumber(), in.nextNumber(), in.nextNumber());
    if (in.hasWord()) {
      double redOrWeight = in.nextNumber();
      if (in.hasWord()) {
        pool.addColor(redOrWeight, in.nextNumber(), in.nextNumber());
      }
    }
  }

  private void readFace() {
    corners.clear();
    cornerUvs.clear();
    cornerNormals.clear();
    int number = faceCount++;
    while (in.nextWord()) {
      int vertex = resolve(in.slashField(0, 0), pool.vertexCount(), vertexReach);
      if (vertex < 0) {
        throw in.error("the face's corner " + in.quotedWord() + " is no vertex. Indices count from"
            + " 1, or back from -1, and there are " + pool.vertexCount() + " vertices so far.");
      }
      corners.add(vertex);
      int uv = resolve(in.slashField(1, 0), pool.uvCount(), uvReach);
      if (uv >= 0) {
        cornerUvs.add(uv);
      }
      long normal = in.lastSlashField();
      normal = normal < 0 ? pool.normalCount() + normal : normal - 1;
      if (normal >= 0) {
        cornerNormals.add((int) Math.min(Integer.MAX_VALUE, normal));
      }
    }
    if (corners.size() < 3) {
      if (!metShortFace) {
        metShortFace = true;
        model.warn("line " + in.lineNumber() + " has a face of fewer than 3 corners. Such faces are left out.");
      }
      return;
    }
    if (cornerUvs.size() < corners.size()) {
      cornerUvs.clear();
    }
    if (cornerNormals.size() < corners.size()) {
      cornerNormals.clear();
    }
    groups.faces().add(corners, cornerUvs, cornerNormals);
    groups.faces().numberLast(number);
  }

  /** The file's {@code index} counted from 0; negative if it can name nothing. */
  private int resolve(long index, int countSoFar, Reach reach) {
    if (index > reach.index) {
      reach.index = index;
      reach.line = in.lineNumber();
    }
    long fromZero = index < 0 ? countSoFar + index : index - 1;
    return (int) Math.max(-1, Math.min(Integer.MAX_VALUE, fromZero));
  }

  private void finish() {
    if (vertexReach.index > pool.vertexCount()) {
      throw in.error(vertexReach.line, "the face uses vertex " + vertexReach.index
          + ", but the file has only " + pool.vertexCount() + " vertices.");
    }
    if (uvReach.index > pool.uvCount()) {
      model.warn("line " + uvReach.line + " uses texture vertex " + uvReach.index
          + ", but the file has only " + pool.uvCount() + ". Those that are missing count as 0 0.");
    }
    groups.addParts(pool, materials);
  }
}
