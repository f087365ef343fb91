package fathom.check.exact;

import fathom.draw.Call;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.frame.Frame;
import java.util.BitSet;
import org.joml.Matrix4dc;

/** The {@link Role} of each call of a frame. */
public final class Cast {
  public final Frame frame;
  public final DrawList list;
  private final Role[] roles;
  private BitSet seenSubjects;

  public Cast(Frame frame, int[] subjects, boolean[] exempt) {
    this.frame = frame;
    list = frame.drawList();
    roles = new Role[list.callCount()];
    int pass = -1;
    int layer = 0;
    int epoch = 0;
    double clearDepth = 0;
    boolean primed = false;
    Grain grain = null;
    for (int i = 0; i < roles.length; i++) {
      Call call = list.call(i);
      while (pass < call.passIndex) {
        Pass next = list.passes().get(++pass);
        layer = layerOf(next);
        if (pass == 0 || next.clearsDepth()) {
          epoch++;
          clearDepth = next.clearDepth();
          primed = false;
        }
      }
      if (grain == null || !grain.mapping.equals(call.mapping)) {
        grain = new Grain(call.mapping, call.format);
      }
      int surface = call.draw.surface();
      Role.Setting setting = new Role.Setting(grain, layer, epoch, clearDepth, primed);
      roles[i] = new Role(call, subjects[surface], exempt[surface], setting);
      primed |= roles[i].keepsNearest();
    }
  }

  public Role ofCall(int callIndex) {
    return roles[callIndex];
  }

  public Role ofId(int id) {
    return roles[list.callIndexOf(id)];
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
