package fathom.scan.overlap;

import fathom.spatial.Group;
import fathom.spatial.Instance;
import java.util.List;

/**
 * The overlap of two groups, or of one with itself. A group is a single part, or a pile.
 *
 * @param clusters as they were found in the first copy
 * @param original the contact in which they were found, or null for that one itself
 */
public record Contact(Group front, Group back, List<PatchGroup> clusters, Contact original) {
  Contact copyFor(Group otherFront, Group otherBack) {
    return new Contact(otherFront, otherBack, clusters, this);
  }

  /** What stands in this copy for an instance that a patch names. */
  public Instance own(Instance named) {
    return original == null ? named : (original.front.members.get(0) == named ? front : back).members.get(0);
  }

  /** The first level of detail that draws both groups. */
  public int level() {
    return Long.numberOfTrailingZeros(front.members.get(0).levels & back.members.get(0).levels) % Long.SIZE;
  }

  double area() {
    return clusters.stream().mapToDouble(cluster -> cluster.area).sum();
  }
}
