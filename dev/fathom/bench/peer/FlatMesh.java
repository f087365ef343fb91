package fathom.bench.peer;

import fathom.draw.Draw;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.joml.Vector3d;

/** All draws as one mesh in world space, in the layout that embree.c reads. */
public final class FlatMesh {
  private FlatMesh() {}

  /** Returns the counts of vertices and of triangles, then the float positions, then the indices. */
  public static byte[] of(List<Draw> draws) {
    int vertices = draws.stream().mapToInt(draw -> draw.mesh().vertexCount()).sum();
    int triangles = draws.stream().mapToInt(draw -> draw.mesh().triangleCount()).sum();
    ByteBuffer bytes = ByteBuffer.allocate(8 + 12 * (vertices + triangles)).order(ByteOrder.nativeOrder());
    bytes.putInt(vertices).putInt(triangles);
    Vector3d point = new Vector3d();
    for (Draw draw : draws) {
      double[] positions = draw.mesh().positions();
      for (int at = 0; at < positions.length; at += 3) {
        draw.model().transformPosition(point.set(positions[at], positions[at + 1], positions[at + 2]));
        bytes.putFloat((float) point.x).putFloat((float) point.y).putFloat((float) point.z);
      }
    }
    int first = 0;
    for (Draw draw : draws) {
      for (int vertex : draw.mesh().triangles()) {
        bytes.putInt(first + vertex);
      }
      first += draw.mesh().vertexCount();
    }
    return bytes.array();
  }
}
