package fathom.repair.cut;

import fathom.repair.edit.MeshEdit;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.joml.Vector3d;

/** Cuts the covered area out of triangles, and welds the edge of each cut to what covers it. */
public final class Cutter {
  /** Noding may move a corner by the tolerance, so what it touches is looked for within twice that. */
  static final int REACH = 2;

  private final Geometry geometry;
  private final ToDoubleFunction<PartTriangle> rank;
  private final SeamPoints points;
  /** What is left of each triangle that was cut, as three vertices for each piece. */
  private final Map<Long, List<Vertex>> pieces = new HashMap<>();
  /** Differences by their shape, at the scale of a first edge of 1. Copies of a mesh are cut alike, and once. */
  private final Map<LongBuffer, List<double[]>> known = new HashMap<>();

  /** A cover has a higher {@code rank} than what it covers, by 1 or more. */
  public Cutter(Geometry geometry, ToDoubleFunction<PartTriangle> rank) {
    this.geometry = geometry;
    this.rank = rank;
    points = new SeamPoints(geometry.greatestTolerance());
  }

  /**
   * Cuts a triangle, once, by all that cover it, and returns whether it is gone. {@code tally} is told how much each
   * of them took. A triangle that JTS cannot cut stays whole, and the next scan finds it again.
   */
  public boolean cut(PartTriangle loser, List<PartTriangle> topFirst, ObjDoubleConsumer<PartTriangle> tally) {
    if (topFirst.get(0).coincidesWith(loser)) {
      pieces.put(loser.key(), List.of());
      tally.accept(topFirst.get(0), loser.area);
      return true;
    }
    double tolerance = tolerance(loser, topFirst);
    FlatTriangle subject = new FlatTriangle(loser, loser);
    Covers covers = new Covers(subject, topFirst, tolerance);
    if (covers.list.isEmpty()) {
      return false;
    }
    List<double[]> left = covers.hideAll() ? List.of() : difference(subject, covers, tolerance);
    if (left == null) {
      return false;
    }
    List<Vertex> vertices = new ArrayList<>();
    double scale = subject.xy[2];
    for (double[] piece : left) {
      for (int i = 0; i < piece.length; i += 2) {
        double x = scale * piece[i];
        double y = scale * piece[i + 1];
        Vector3d weights = subject.snappedWeights(x, y, REACH * tolerance);
        vertices.add(vertex(subject, covers, weights == null ? subject.weights(x, y) : weights, x, y, tolerance));
      }
    }
    pieces.put(loser.key(), vertices);
    markCoveredEdges(subject, covers, tolerance);
    for (int i = 0; i < covers.list.size(); i++) {
      tally.accept(covers.list.get(i).source, covers.areas.get(i));
    }
    return left.isEmpty();
  }

  /** The edit of each part, with the cuts, the geometry's moves, and no T-junction in the parts that may change. */
  public List<MeshEdit> edits(IntPredicate mayChange) {
    return new Stitcher(geometry, points, pieces).edits(mayChange);
  }

  /** The finer of the two sides', so that a small decal on a huge triangle keeps its shape. */
  private double tolerance(PartTriangle loser, List<PartTriangle> covers) {
    double ofCovers = 0;
    double slack = 0;
    for (PartTriangle cover : covers) {
      ofCovers = Math.max(ofCovers, cover.tolerance);
      slack = Math.max(slack, geometry.slack(loser.part, cover.part));
    }
    return Math.min(loser.tolerance, ofCovers) + slack;
  }

  private List<double[]> difference(FlatTriangle subject, Covers covers, double tolerance) {
    double scale = subject.xy[2];
    LongBuffer shape = LongBuffer.allocate(7 + 6 * covers.list.size()).put(Math.round(0x1p32 * tolerance / scale));
    for (int i = -1; i < covers.list.size(); i++) {
      for (double coordinate : i < 0 ? subject.xy : covers.list.get(i).xy) {
        shape.put(Math.round(0x1p32 * coordinate / scale));
      }
    }
    return known.computeIfAbsent(shape.flip(), key -> {
      List<double[]> left = Difference.of(subject, covers, tolerance);
      for (int i = 0; left != null && i < 6 * left.size(); i++) {
        left.get(i / 6)[i % 6] /= scale;
      }
      return left;
    });
  }

  /** Where an edge of the subject is gone, its neighbour across that edge now meets the covers. */
  private void markCoveredEdges(FlatTriangle subject, Covers covers, double tolerance) {
    for (int i = -1; i < covers.list.size(); i++) {
      double[] xy = i < 0 ? subject.xy : covers.list.get(i).xy;
      for (int at = 0; at < xy.length; at += 2) {
        Vector3d weights = subject.snappedWeights(xy[at], xy[at + 1], REACH * tolerance);
        if (weights != null && weights.get(weights.minComponent()) == 0) {
          vertex(subject, covers, weights, xy[at], xy[at + 1], tolerance);
        }
      }
    }
  }

  /** The subject's vertex at (x, y), welded to each cover that is there. */
  private Vertex vertex(FlatTriangle subject, Covers covers, Vector3d weights, double x, double y, double tolerance) {
    SeamPoints.Point own = null;
    for (FlatTriangle cover : covers.near(x, y, REACH * tolerance)) {
      Vector3d onCover = cover.snappedWeights(x, y, REACH * tolerance);
      if (onCover != null) {
        SeamPoints.Point above = point(cover.source, onCover, tolerance);
        own = own != null ? own : point(subject.source, weights, tolerance);
        own.weld(above);
      }
    }
    Vertex vertex = new Vertex(weights, own);
    return own != null || vertex.corner() >= 0
        ? vertex
        : new Vertex(weights, point(subject.source, weights, tolerance));
  }

  /** A weld leaves the highest cover where it is, and one of its corners above all. */
  private SeamPoints.Point point(PartTriangle triangle, Vector3d weights, double tolerance) {
    double priority = rank.applyAsDouble(triangle) + weights.get(weights.maxComponent()) / 2;
    return points.add(triangle.at(weights), tolerance, triangle.part, priority);
  }
}
