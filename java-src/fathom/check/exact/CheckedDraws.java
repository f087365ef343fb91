package fathom.check.exact;

import fathom.draw.Draw;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.frame.Frame;
import fathom.raster.Rasterizer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.joml.Matrix4dc;
import org.joml.Vector3dc;

/** The {@link CheckedDraw} of each call of a frame. */
public final class CheckedDraws {
  public final Frame frame;
  public final DrawList list;
  public final FragmentLog log;
  private final CheckedDraw[] checkedDraws;
  private BitSet seenSubjects;

  /** A thousandth of the frame's side, in pixels: widths in this unit do not depend on the resolution. */
  public final double hairline;

  /** What two calls have in common if they draw the same geometry, even from two copies of a mesh. */
  private record Geometry(int layer, int first, int count, Vector3dc min, Vector3dc max, Matrix4dc model) {
    Geometry(int layer, Draw draw) {
      this(layer, draw.first(), draw.count(), draw.mesh().bounds().min, draw.mesh().bounds().max, draw.model());
    }
  }

  public CheckedDraws(Rasterizer rasterizer, Frame frame, int[] subjects, boolean[] exempt) {
    this.frame = frame;
    list = frame.drawList();
    log = new FragmentLog(rasterizer, list);
    checkedDraws = new CheckedDraw[list.callCount()];
    hairline = Math.sqrt((double) frame.width() * frame.height()) / 1000;
    boolean mayRedraw = list.passes().size() > 1 || list.anyCall(call -> !call.writesColor);
    Map<Geometry, DrawCall> written = new HashMap<>();
    int pass = -1;
    int layer = 0;
    int epoch = 0;
    double clearDepth = 0;
    boolean primed = false;
    DepthStep depthStep = null;
    for (int i = 0; i < checkedDraws.length; i++) {
      DrawCall call = list.call(i);
      while (pass < call.passIndex) {
        Pass next = list.passes().get(++pass);
        layer = layerOf(next);
        if (pass == 0 || next.clearsDepth()) {
          epoch++;
          clearDepth = next.clearDepth();
          primed = false;
          written.clear();
        }
      }
      if (depthStep == null || !depthStep.suits(call)) {
        depthStep = new DepthStep(call);
      }
      int surface = call.draw.surface();
      DrawCall prepass = null;
      if (mayRedraw && !call.draw.faces().wireframe()) {
        Geometry geometry = new Geometry(layer, call.draw);
        prepass = call.writesDepth ? written.putIfAbsent(geometry, call) : written.get(geometry);
      }
      CheckedDraw.Setting setting = new CheckedDraw.Setting(depthStep, layer, epoch, clearDepth, primed, prepass);
      checkedDraws[i] = new CheckedDraw(call, subjects[surface], exempt[surface], setting);
      primed |= checkedDraws[i].keepsNearest();
    }
  }

  public CheckedDraw ofCall(int callIndex) {
    return checkedDraws[callIndex];
  }

  public CheckedDraw ofId(int id) {
    return checkedDraws[list.callIndexOf(id)];
  }

  /** Whether any pixel shows a subject. */
  public synchronized boolean shows(int subject) {
    if (seenSubjects == null) {
      seenSubjects = new BitSet();
      int previous = DrawList.NO_ID;
      for (int y = 0; y < frame.height(); y++) {
        for (int x = 0; x < frame.width(); x++) {
          int id = frame.id(x, y);
          if (id != previous && id != DrawList.NO_ID) {
            seenSubjects.set(ofId(id).subject);
            previous = id;
          }
        }
      }
    }
    return seenSubjects.get(subject);
  }

  private int layerOf(Pass pass) {
    int first = 0;
    while (!sameRays(list.passes().get(first), pass)) {
      first++;
    }
    return first;
  }

  private static boolean sameRays(Pass a, Pass b) {
    Matrix4dc lensA = a.projection().matrix();
    Matrix4dc lensB = b.projection().matrix();
    for (int entry = 0; entry < 16; entry++) {
      double inA = lensA.get(entry / 4, entry % 4);
      // Row 2 makes depth, which slices are free to differ in.
      if (entry % 4 != 2 && Math.abs(inA - lensB.get(entry / 4, entry % 4)) > 1e-9 * Math.abs(inA)) {
        return false;
      }
    }
    return a.viewport().equals(b.viewport()) && a.view().equals(b.view(), 0);
  }
}
