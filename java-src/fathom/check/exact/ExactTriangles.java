package fathom.check.exact;

import fathom.draw.EyeTriangle;
import org.joml.Vector3d;

/** One thread's recent {@link ExactTriangle}s, by id. Each is valid until the next is asked for. */
public final class ExactTriangles {
  private static final int SLOTS = 512;

  private final CheckedDraws draws;
  private final ExactTriangle[] slots = new ExactTriangle[SLOTS];
  private final EyeTriangle source = new EyeTriangle();
  private final Vector3d reach = new Vector3d();
  private final Vector3d scratch = new Vector3d();
  private CheckedDraw recent;

  public ExactTriangles(CheckedDraws draws) {
    this.draws = draws;
  }

  public ExactTriangle get(int id) {
    int slot = id & (SLOTS - 1);
    if (slots[slot] == null) {
      slots[slot] = new ExactTriangle();
    }
    if (slots[slot].id != id) {
      load(slots[slot], id);
    }
    return slots[slot];
  }

  private void load(ExactTriangle triangle, int id) {
    if (recent == null || !recent.call.holds(id)) {
      recent = draws.ofId(id);
    }
    triangle.load(recent, id, source);
    recent.rounding().assess(triangle, reach, scratch);
  }
}
