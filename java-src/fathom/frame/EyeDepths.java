package fathom.frame;

import fathom.buffer.DepthFormat;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.draw.state.Projection;
import fathom.draw.state.Viewport;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Reads a frame's codes back as distances.
 *
 * <p>A code means something only with the mapping of the draw that wrote it. Most frames have one
 * mapping. Where ranges or projections differ, or depth is cleared between passes, it must be
 * told of each pixel's last write.
 */
public final class EyeDepths {
  private final Frame frame;
  private final int clearCode;
  private final DrawCall onlyWriter;
  private final boolean mixed;
  private final DrawCall[] writers;
  private final int[] codes;

  public EyeDepths(Frame frame) {
    this.frame = frame;
    DrawList list = frame.drawList();
    clearCode = list.format().code(list.passes().get(0).clearDepth());
    DrawCall first = null;
    boolean differ = list.passes().stream().skip(1).anyMatch(Pass::clearsDepth);
    for (int i = 0; i < list.callCount(); i++) {
      DrawCall call = list.call(i);
      if (call.writesDepth) {
        differ |= first != null && !sameMeaning(first, call);
        first = first == null ? call : first;
      }
    }
    onlyWriter = first;
    mixed = differ;
    writers = mixed && frame.lens == null ? new DrawCall[frame.width() * frame.height()] : null;
    codes = writers != null ? new int[writers.length] : null;
  }

  public Frame frame() {
    return frame;
  }

  /** Whether every depth write must go through {@link #recordWrite} before anything is read. */
  public boolean needsWrites() {
    return writers != null;
  }

  public void recordWrite(DrawCall call, int x, int y, int code) {
    writers[frame.rowMajor(x, y)] = call;
    codes[frame.rowMajor(x, y)] = code;
  }

  /** The call that explains a pixel's stored depth, or null if none was stored. */
  public DrawCall writer(int x, int y) {
    if (writers != null) {
      return writers[frame.rowMajor(x, y)];
    }
    if (frame.lens != null) {
      return frame.id(x, y) == DrawList.NO_ID ? null : mixed ? frame.drawList().callOf(frame.id(x, y)) : onlyWriter;
    }
    if (frame.code(x, y) != clearCode) {
      return onlyWriter;
    }
    int id = frame.id(x, y);
    return id != DrawList.NO_ID && frame.drawList().callOf(id).writesDepth ? onlyWriter : null;
  }

  /** The distance along the view axis that the stored value stands for, or 0 if none was stored. */
  public double at(int x, int y) {
    DrawCall call = writer(x, y);
    // A range of one value, as a skybox has, stores no distance.
    if (call == null || call.mapping.range().near() == call.mapping.range().far()) {
      return 0;
    }
    int code = codes == null ? frame.code(x, y) : codes[frame.rowMajor(x, y)];
    double windowDepth = call.format.windowDepth(code);
    Projection projection = call.pass.projection();
    if (!projection.isOblique()) {
      return call.mapping.eyeDepth(windowDepth);
    }
    Viewport port = call.pass.viewport();
    double ndcX = (2.0 * (x - port.x()) + 1) / port.width() - 1;
    double ndcY = (2.0 * (y - port.y()) + 1) / port.height() - 1;
    double eyeDepth = projection.mappingAt(ndcX, ndcY, call.draw.depth().range()).eyeDepth(windowDepth);
    // Snapping can cover a pixel whose own ray the near plane cuts away.
    return Double.isNaN(eyeDepth) ? Double.POSITIVE_INFINITY : eyeDepth;
  }

  /** What {@link #at} gives, one row after another in one array, from the top. */
  public Iterable<double[]> rows() {
    return () -> {
      Rows stored = Rows.ofCodes(frame);
      double[] row = new double[frame.width()];
      return IntStream.range(0, frame.height()).mapToObj(i -> read(stored, frame.height() - 1 - i, row)).iterator();
    };
  }

  /** Most frames have one mapping, and most pixels need no more than that. */
  double[] read(Rows stored, int y, double[] row) {
    if (mixed || onlyWriter == null || onlyWriter.pass.projection().isOblique()
        || onlyWriter.mapping.range().near() == onlyWriter.mapping.range().far()) {
      Arrays.setAll(row, x -> at(x, y));
      return row;
    }
    int[] rowCodes = stored.get(y);
    DepthFormat format = onlyWriter.format;
    for (int x = 0; x < row.length; x++) {
      row[x] = format.windowDepth(rowCodes[x]);
    }
    onlyWriter.mapping.eyeDepths(row);
    for (int x = nextCleared(rowCodes, 0); x < row.length; x = nextCleared(rowCodes, x + 1)) {
      row[x] = at(x, y);
    }
    return row;
  }

  private int nextCleared(int[] rowCodes, int from) {
    int x = from;
    while (x < rowCodes.length && rowCodes[x] != clearCode) {
      x++;
    }
    return x;
  }

  private static boolean sameMeaning(DrawCall a, DrawCall b) {
    return a.mapping.equals(b.mapping)
        && a.pass.viewport().equals(b.pass.viewport())
        && a.pass.view().equals(b.pass.view(), 0)
        && a.pass.projection().equals(b.pass.projection());
  }
}
