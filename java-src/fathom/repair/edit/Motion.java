package fathom.repair.edit;

import java.util.HashMap;
import java.util.Map;
import org.joml.Vector3dc;

/**
 * What moves a point of a model: each animated node, joint and morph target by name, with its share. Points with the
 * same motion that coincide in one pose coincide in all.
 */
public record Motion(Map<String, Double> shares) {
  public static final Motion STILL = new Motion(Map.of());
  /** Shares that differ by less are the same. It is under one step of an 8-bit weight. */
  public static final double TOLERANCE = 1e-3;

  /** The motion within a triangle whose corners have the three {@code motions}. */
  public static Motion mix(Motion[] motions, Vector3dc weights) {
    Map<String, Double> shares = new HashMap<>();
    for (int corner = 0; corner < 3; corner++) {
      double weight = weights.get(corner);
      motions[corner].shares.forEach((name, share) -> shares.merge(name, weight * share, Double::sum));
    }
    return new Motion(shares);
  }

  public boolean resembles(Motion other) {
    return follows(other) && other.follows(this);
  }

  private boolean follows(Motion other) {
    for (Map.Entry<String, Double> share : shares.entrySet()) {
      if (Math.abs(share.getValue() - other.shares.getOrDefault(share.getKey(), 0.0)) > TOLERANCE) {
        return false;
      }
    }
    return true;
  }
}
