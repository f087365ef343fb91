package fathom.repair;

import java.util.ArrayList;
import java.util.List;

/** Triangles of one part that join without a crease, such as a wall or a decal. A surface wins or loses as a whole. */
final class Surface {
  /** A move of more than this share of a surface's side would be seen. */
  private static final double UNSEEN_MOVE = 2e-3;

  final int part;
  /** Its first triangle, which tells which of two surfaces of a part is drawn later. */
  final int first;
  final double area;

  /** Whether it is joined to no other surface of its part. */
  final boolean isSheet;
  /** The surfaces that must win over it, whatever their sizes. */
  final List<Surface> betters = new ArrayList<>();

  /** Surfaces of about the same size have the same tier, and smaller ones a higher. */
  int tier;
  /** The higher wins. No two surfaces have the same. */
  int rank;
  /** 1 if it is seen from its front, and -1 if only from its back. */
  int side = 1;
  /** Whether it takes part in anything worse than a seam or a crumb. */
  boolean fights;

  /** Why it may not be lifted, or null, and how far it had to go. */
  Refusal.Reason notLifted;
  double neededLift;

  /** Whether its first lift was refused, so that it is now given the least that ends the fight. */
  boolean liftsLess;

  boolean mayCut = true;

  private Surface group = this;

  Surface(int part, int first, double area, boolean isSheet) {
    this.isSheet = isSheet;
    this.part = part;
    this.first = first;
    this.area = area;
  }

  /** Whether fights link the two, directly or by way of others. */
  boolean isLinkedTo(Surface other) {
    return other != null && root().equals(other.root());
  }

  void link(Surface other) {
    root().group = other.root();
  }

  /** How far the smaller of the two may be moved, or the other bent toward it, without changing the picture. */
  double leeway(Surface other) {
    return UNSEEN_MOVE * Math.sqrt(Math.min(area, other.area));
  }

  void refuseLift(Refusal.Reason reason) {
    notLifted = liftsLess ? reason : null;
    liftsLess = true;
  }

  private Surface root() {
    Surface root = this;
    while (!root.group.equals(root)) {
      root.group = root.group.group;
      root = root.group;
    }
    return root;
  }
}
