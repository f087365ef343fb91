package fathom.check.exact;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.frame.Frame;
import java.util.BitSet;
import org.joml.Matrix4dc;

/** The {@link CheckedDraw} of each call of a frame. */
public final class CheckedDraws {
  public final Frame frame;
  public final DrawList list;
  private final CheckedDraw[] checkedDraws;
  private BitSet seenSubjects;

  public CheckedDraws(Frame frame, int[] subjects, boolean[] exempt) {
    this.frame = frame;
    list = frame.drawList();
    checkedDraws = new CheckedDraw[list.callCount()];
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
        }
      }
      if (depthStep == null || !depthStep.mapping.equals(call.mapping)) {
        depthStep = new DepthStep(call.mapping, call.format);
      }
      int surface = call.draw.surface();
      CheckedDraw.Setting setting = new CheckedDraw.Setting(depthStep, layer, epoch, clearDepth, primed);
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
