package fathom.io.model.stl;

import fathom.io.ByteStream;
import fathom.io.Text;
import fathom.io.TextScanner;
import fathom.io.model.builder.Faces;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.VertexPool;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.mesh.Part;
import fathom.util.IntList;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads STL files, text and binary. The order of a facet's corners gives its front. */
public final class StlReader {
  private static final int TITLE_BYTES = 80;
  private static final int HEADER_BYTES = TITLE_BYTES + 4;
  private static final int FACET_BYTES = 50;
  private static final int SAMPLE_BYTES = 256;
  private static final int NORMAL_BYTES = 12;

  private final ModelBuilder model;
  private final VertexPool pool;
  private final Welder welder;

  private StlReader(ModelBuilder model) {
    this.model = model;
    pool = new VertexPool(model);
    welder = new Welder(model, pool);
  }

  public static void read(Path file, ModelBuilder model) throws IOException {
    StlReader reader = new StlReader(model);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      in.mark(SAMPLE_BYTES);
      byte[] start = in.readNBytes(SAMPLE_BYTES);
      if (reader.isText(start)) {
        try (TextScanner text = new TextScanner(file, false)) {
          reader.readSolids(text);
        }
      } else {
        in.reset();
        long count = reader.facetCount(in.readNBytes(HEADER_BYTES));
        reader.readFacets(new ByteStream(in, ByteOrder.LITTLE_ENDIAN), count);
      }
    }
  }

  /** Binary files may begin with "solid" too, but their size fits their count, or they hold zero bytes. */
  private boolean isText(byte[] start) {
    if (start.length >= HEADER_BYTES && bytesFor(claimedFacets(start)) == model.fileSize()) {
      return false;
    }
    return Text.decode(start).indexOf(0) < 0;
  }

  private static long claimedFacets(byte[] header) {
    return Integer.toUnsignedLong(
        ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt(TITLE_BYTES));
  }

  private static long bytesFor(long facets) {
    return HEADER_BYTES + FACET_BYTES * facets;
  }

  private long facetCount(byte[] header) {
    if (header.length < HEADER_BYTES) {
      throw model.error("it ends within the 84-byte header of a binary STL file. Export it again.");
    }
    long claimed = claimedFacets(header);
    long held = (model.fileSize() - HEADER_BYTES) / FACET_BYTES;
    if (claimed > held) {
      throw model.error("its header claims " + claimed + " triangles, but it holds only " + held
          + ". It is truncated, or is not STL; export it again.");
    }
    // A writer that cannot seek leaves the count at 0.
    if (claimed == 0 && bytesFor(held) == model.fileSize()) {
      return held;
    }
    if (claimed < held) {
      model.warnOfUnread("it goes on after the " + claimed + " triangles that its header claims.");
    }
    return claimed;
  }

  private void readFacets(ByteStream in, long count) throws IOException {
    Faces faces = new Faces(model);
    for (long i = 0; i < count; i++) {
      ByteBuffer facet = in.next(FACET_BYTES);
      facet.position(facet.position() + NORMAL_BYTES);
      faces.addTriangle(readVertex(facet), readVertex(facet), readVertex(facet));
      facet.getShort();
    }
    addPart("", faces);
  }

  private int readVertex(ByteBuffer facet) {
    return welder.vertex(facet.getFloat(), facet.getFloat(), facet.getFloat());
  }

  private void readSolids(TextScanner in) throws IOException {
    while (in.nextWordOnAnyLine()) {
      if (!in.wordIs("solid")) {
        throw in.error("expected \"solid\", but found " + in.quotedWord() + ".");
      }
      addPart(model.name(in), readSolid(in));
    }
  }

  private Faces readSolid(TextScanner in) throws IOException {
    Faces faces = new Faces(model);
    IntList corners = new IntList(model.heap());
    IntList none = new IntList(model.heap());
    while (in.nextWordOnAnyLine()) {
      if (in.wordIs("vertex")) {
        corners.add(welder.vertex(in.nextNumber(), in.nextNumber(), in.nextNumber()));
      } else if (in.wordIs("endloop") && corners.size() >= 3) {
        faces.add(corners, none, none);
        corners.clear();
      } else if (corners.size() > 0) {
        throw in.error("expected " + (corners.size() < 3 ? "\"vertex\"" : "\"endloop\"")
            + ", but found " + in.quotedWord() + ".");
      } else if (in.wordIs("endsolid") || in.wordIs("end")) {
        in.rest();
        return faces;
      } else {
        skipDecoration(in);
      }
    }
    throw in.error("it ends before \"endsolid\". It is truncated; export it again.");
  }

  /** Normals are not even parsed, for exporters write anything for that of a sliver. */
  private static void skipDecoration(TextScanner in) {
    if (in.wordIs("normal")) {
      in.nextWord();
      in.nextWord();
      in.nextWord();
    } else if (in.wordIs("color")) {
      in.rest();
    } else if (!(in.wordIs("facet") || in.wordIs("outer") || in.wordIs("loop") || in.wordIs("endfacet"))) {
      throw in.error("expected \"facet\", \"vertex\" or \"endsolid\", but found " + in.quotedWord() + ".");
    }
  }

  private void addPart(String name, Faces faces) {
    if (faces.triangleCount() > 0) {
      Mesh mesh = pool.extract(faces, Material.NONE).mesh();
      model.add(new Part(name.isEmpty() ? model.defaultName() : name, mesh, Material.NONE));
    }
  }
}
