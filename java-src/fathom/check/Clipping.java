package fathom.check;

import static fathom.draw.DrawList.NO_ID;

import fathom.buffer.DepthFormat;
import fathom.buffer.Encoding;
import fathom.buffer.Tiling;
import fathom.check.exact.CheckedDraw;
import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangles;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.frame.Frame;
import fathom.raster.Rasterizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The pixels whose nearest surface the near or the far plane cuts away. */
public final class Clipping {
  /** What one plane cuts from one subject. */
  public record Cut(ClipPlane plane, int subject, int pixels, Fight.Pixel example) {}

  private final CheckedDraws draws;
  private final BitSet clipped = new BitSet();
  private final List<Cut> cuts = new ArrayList<>();
  private final ExactTriangles shownTriangles;
  private final EyeTriangle cutTriangle = new EyeTriangle();

  /** Draws what lies beyond each plane, which in most frames is nothing. */
  Clipping(Rasterizer rasterizer, CheckedDraws draws) {
    this.draws = draws;
    shownTriangles = new ExactTriangles(draws);
    Frame beyond = new Frame();
    for (ClipPlane plane : ClipPlane.values()) {
      List<CheckedDraw> crossing = crossing(plane);
      if (!crossing.isEmpty()) {
        DrawList list =
            new DrawList(DepthFormat.FLOAT32, Encoding.PROJECTIVE, 0, plane.passesBeyond(draws.list, crossing));
        count(plane, crossing, rasterizer.drawUnshaded(list, beyond));
      }
    }
  }

  public List<Cut> cuts() {
    return List.copyOf(cuts);
  }

  public int pixels() {
    return clipped.cardinality();
  }

  boolean isClipped(int x, int y) {
    return clipped.get(y * draws.frame.width() + x);
  }

  /** The calls with something beyond a plane. Of several that draw a subject, as depth slices do, the outermost. */
  private List<CheckedDraw> crossing(ClipPlane plane) {
    record Drawn(int layer, int subject) {}
    Map<Drawn, DrawCall> outermost = new LinkedHashMap<>();
    List<CheckedDraw> crossing = new ArrayList<>();
    boolean onePass = draws.list.passes().size() == 1;
    for (int i = 0; i < draws.list.callCount(); i++) {
      CheckedDraw checked = draws.ofCall(i);
      if (checked.call.writesColor && !checked.exempt) {
        if (!onePass) {
          outermost.merge(new Drawn(checked.layer, checked.subject), checked.call, plane::outermost);
        }
        if (plane.mayCut(checked.call)) {
          crossing.add(checked);
        }
      }
    }
    if (!onePass) {
      crossing.removeIf(
          checked -> outermost.get(new Drawn(checked.layer, checked.subject)).passIndex != checked.call.passIndex);
    }
    return crossing;
  }

  private void count(ClipPlane plane, List<CheckedDraw> crossing, Frame beyond) {
    int[] pixels = new int[crossing.size()];
    int[] longestRun = new int[crossing.size()];
    Fight.Pixel[] examples = new Fight.Pixel[crossing.size()];
    int columns = beyond.drawList().tiling().columns();
    for (int y = 0; y < beyond.height(); y++) {
      int index = 0;
      int run = 0;
      for (int x = 0; x < beyond.width(); x++) {
        if (!beyond.hasIds[(y >> Tiling.SHIFT) * columns + (x >> Tiling.SHIFT)]) {
          x |= Tiling.SIDE - 1;
          run = 0;
          continue;
        }
        int id = beyond.id(x, y);
        if (id != NO_ID && !beyond.drawList().call(index).holds(id)) {
          index = beyond.drawList().callIndexOf(id);
          run = 0;
        }
        if (id == NO_ID || isClipped(x, y) || !isNearest(plane, crossing.get(index), beyond, id, x, y)) {
          run = 0;
          continue;
        }
        clipped.set(y * draws.frame.width() + x);
        pixels[index]++;
        if (++run > longestRun[index]) {
          longestRun[index] = run;
          examples[index] = run % 2 == 1 ? new Fight.Pixel(x - run / 2, y) : examples[index];
        }
      }
    }
    Map<Integer, Cut> bySubject = new LinkedHashMap<>();
    for (int i = 0; i < pixels.length; i++) {
      if (pixels[i] > 0) {
        Cut cut = new Cut(plane, crossing.get(i).subject, pixels[i], examples[i]);
        bySubject.merge(cut.subject, cut, (a, b) -> new Cut(plane, a.subject, a.pixels + b.pixels, a.example));
      }
    }
    cuts.addAll(bySubject.values());
  }

  /** Whether the fragment that was cut away is nearer than what the pixel shows. */
  private boolean isNearest(ClipPlane plane, CheckedDraw cut, Frame beyond, int id, int x, int y) {
    int shownId = draws.frame.id(x, y);
    if (shownId == NO_ID || draws.list.passes().size() == 1) {
      return shownId == NO_ID || plane == ClipPlane.NEAR;
    }
    if (draws.ofId(shownId).layer != cut.layer) {
      return shownId < cut.call.firstId;
    }
    cutTriangle.load(cut.call, cut.call.firstId + id - beyond.drawList().callOf(id).firstId);
    return cutTriangle.eyeDepth(x + 0.5, y + 0.5) < shownTriangles.get(shownId).eyeDepth(x, y);
  }
}
