package fathom.scan;

import fathom.draw.DrawCall;
import fathom.scan.exposure.Sight;
import fathom.scan.overlap.Contact;
import fathom.scan.overlap.Patch;
import fathom.scan.overlap.PatchGroup;
import fathom.spatial.Instance;
import fathom.spatial.Triangle;
import java.util.ArrayList;
import java.util.List;
import org.joml.Vector3d;

/** One connected region of an overlap. Whether it can be seen is worked out when that is first asked. */
public final class Place {
  private final Scan scan;
  private final Contact contact;
  private final PatchGroup cluster;
  private volatile Sight sight;

  Place(Scan scan, Contact contact, PatchGroup cluster) {
    this.scan = scan;
    this.contact = contact;
    this.cluster = cluster;
  }

  public double area() {
    return cluster.area;
  }

  /** The mean distance between the two surfaces, or 0 if they are coplanar. */
  public double gap() {
    return cluster.gap;
  }

  public double fromDistance() {
    return scan.viewing().fromDistance(cluster.gap);
  }

  /** Whether its two sides look different. */
  public boolean isVisible() {
    return cluster.isVisible();
  }

  /** Whether it can be seen from open space, and from far enough to fight. */
  public boolean isExposed() {
    return sight().eye() != null;
  }

  /** The same for one of its pieces, from the side of that piece's normal. */
  public boolean isExposed(Piece piece) {
    for (Patch patch : cluster.patches) {
      for (int side : patch.eachSide()) {
        if (patch.area() == piece.area() && piece(patch, side).isSameAs(piece)) {
          return scan.exposure(contact, cluster).sees(patch, side);
        }
      }
    }
    throw new IllegalArgumentException("The piece is of another place.");
  }

  boolean isKnownToBeHidden() {
    return sight != null && !isExposed();
  }

  /** Whether what can be seen of it is only a hair-thin seam or a crumb. */
  public boolean isMinor() {
    return cluster.crumbs() < 1 || (isExposed() && cluster.crumbs() * sight().share() < 1);
  }

  public boolean isFight() {
    return isVisible() && !isMinor() && isExposed();
  }

  public Sight sight() {
    Sight known = sight;
    if (known == null) {
      known = scan.exposure(contact, cluster).find();
      sight = known;
    }
    return known;
  }

  /** The piece that the {@link #sight} is of. */
  public Piece shown() {
    return piece(sight().patch(), sight().side());
  }

  /** What is seen from both sides has a piece for each. */
  public List<Piece> pieces() {
    List<Piece> pieces = new ArrayList<>();
    for (Patch patch : cluster.patches) {
      for (int side : patch.eachSide()) {
        pieces.add(piece(patch, side));
      }
    }
    return pieces;
  }

  private Piece piece(Patch patch, int side) {
    Triangle triangle = new Triangle().load(contact.own(patch.instance()), patch.triangle());
    float[] weights = patch.weights();
    double[] corners = new double[weights.length / 2 * 3];
    for (int i = 0; i < weights.length / 2; i++) {
      put(triangle.at(weights[2 * i], weights[2 * i + 1]), corners, 3 * i);
    }
    double[] normal = put(triangle.normal.mul(side == Instance.FRONT ? 1 : -1), new double[3], 0);
    DrawCall own = triangle.instance.call;
    DrawCall other = contact.own(patch.other()).call;
    double gap = Math.abs(patch.gap());
    int rival = patch.otherTriangle();
    return patch.isInFront(side, contact.front() == contact.back())
        ? new Piece(own, patch.triangle(), other, rival, gap, normal, corners, patch.area(), patch.seam())
        : new Piece(other, rival, own, patch.triangle(), gap, normal, corners, patch.area(), patch.seam());
  }

  private static double[] put(Vector3d point, double[] numbers, int at) {
    numbers[at] = point.x;
    numbers[at + 1] = point.y;
    numbers[at + 2] = point.z;
    return numbers;
  }
}
