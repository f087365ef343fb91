package fathom.repair.edit;

import org.joml.Vector3dc;

/**
 * A corner of a triangle that replaces one of the file's.
 *
 * @param weights how much it takes of each of the old triangle's corners, in the file's order. Every attribute but
 *     the position is interpolated by these
 * @param position where it is in its mesh's space, or null for one of the old corners that stays where it is
 */
public record Corner(Vector3dc weights, Vector3dc position) {
  /** The old corner that it is nearest to. */
  public int nearest() {
    return weights.maxComponent();
  }

  /** Whether it has the attributes of one old corner, although it may have moved. */
  public boolean isOld() {
    return weights.get(nearest()) == 1;
  }

  /** The value here of an attribute that is {@code a}, {@code b} and {@code c} at the old corners. */
  public double mix(double a, double b, double c) {
    if (isOld() || (a == b && b == c)) {
      return nearest() == 0 ? a : nearest() == 1 ? b : c;
    }
    return weights.dot(a, b, c);
  }

  /** Whether no file could tell the two apart. */
  boolean resembles(Corner other) {
    if (position == null || other.position == null) {
      return position == null && other.position == null && nearest() == other.nearest();
    }
    return weights.distance(other.weights) < 1e-7 && position.distance(other.position) <= 1e-8 * position.length();
  }
}
