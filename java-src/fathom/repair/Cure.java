package fathom.repair;

import fathom.util.Box;
import java.util.Set;
import org.joml.Vector3dc;

/**
 * What is done for one winner: a lift, or the cuts under it. It is kept or dropped as a whole.
 *
 * @param triangles the keys of those that it moves or cuts
 * @param box around where it acts
 * @param normal of the winner, on the side that is seen
 * @param limit the farthest that it may move anything
 */
record Cure(Surface winner, boolean lifts, Set<Long> triangles, Box box, Vector3dc normal, double limit) {
  void drop() {
    if (lifts) {
      winner.refuseLift(Refusal.Reason.CHANGES_PICTURE);
    } else {
      winner.mayCut = false;
    }
  }
}
