package fathom.check;

import static fathom.draw.DrawList.NO_ID;

import fathom.check.exact.ExactTriangle;
import fathom.check.exact.ExactTriangles;
import fathom.check.pair.Finding;
import fathom.draw.DrawCall;
import fathom.draw.Pass;
import fathom.frame.Frame;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * Counts the pixels that flip between two views of one scene. Each point of a visible fight is
 * followed into the other view, so that things which merely move on screen do not count.
 */
public final class Flicker {
  private final ViewCheck from;
  private final ViewCheck to;
  private final ExactTriangles triangles;
  private final Matrix4d[] eyeToClip;
  private final Vector3d point = new Vector3d();

  private Flicker(ViewCheck from, ViewCheck to) {
    this.from = from;
    this.to = to;
    triangles = new ExactTriangles(from.draws);
    eyeToClip = new Matrix4d[from.draws.list.passes().size()];
    for (int i = 0; i < eyeToClip.length; i++) {
      Pass other = to.draws.list.passes().get(i);
      Matrix4d eyeToWorld = from.draws.list.passes().get(i).view().invertAffine(new Matrix4d());
      eyeToClip[i] = new Matrix4d(other.projection().matrix()).assume(0).mul(other.view()).mul(eyeToWorld);
    }
  }

  /** The pixels that show one side of a fight in one view, and its other side in the next. */
  public static int between(ViewCheck before, ViewCheck after) {
    return new Flicker(before, after).count(true) + new Flicker(after, before).count(false);
  }

  /** Points that fight in both views are counted from one of them only. */
  private int count(boolean fightingInBoth) {
    int flips = 0;
    for (int y = 0; y < from.frame().height(); y++) {
      for (int x = 0; x < from.frame().width(); x++) {
        flips += Finding.has(from.finding(x, y), Finding.VISIBLE) && flips(x, y, fightingInBoth) ? 1 : 0;
      }
    }
    return flips;
  }

  private boolean flips(int x, int y, boolean fightingInBoth) {
    ExactTriangle rival = triangles.get(from.rivalId(x, y));
    DrawCall call = rival.checked.call;
    eyeToClip[call.passIndex].transformProject(rival.eyePoint(x, y, point));
    if (!(Math.abs(point.x) < 1 && Math.abs(point.y) < 1 && Math.abs(point.z) <= 1)) {
      return false;
    }
    int toX = call.pass.viewport().x() + (int) ((point.x + 1) / 2 * call.pass.viewport().width());
    int toY = call.pass.viewport().y() + (int) ((point.y + 1) / 2 * call.pass.viewport().height());
    Frame frame = to.frame();
    boolean inFrame = toX >= 0 && toY >= 0 && toX < frame.width() && toY < frame.height();
    if (!inFrame || !showsRival(frame.id(toX, toY), rival, x, y)) {
      return false;
    }
    // Beside a fight the back surface shows by right, and a point can land there by rounding.
    boolean fighting = Finding.has(to.finding(toX, toY), Finding.VISIBLE);
    return fighting ? fightingInBoth : Finding.has(from.finding(x, y), Finding.RIVAL_IN_FRONT);
  }

  private boolean showsRival(int id, ExactTriangle rival, int x, int y) {
    int shownId = from.frame().id(x, y);
    boolean withItself = shownId != NO_ID && from.draws.ofId(shownId).subject == rival.checked.subject;
    return id != NO_ID && (withItself ? id == rival.id : to.draws.ofId(id).subject == rival.checked.subject);
  }
}
