package fathom.io.model.assimp.worker;

import fathom.io.Text;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.joml.Matrix4d;

/**
 * One of Assimp's C structs, in a 64-bit process. Types and fields go by their names in its headers, less the
 * prefixes: the field "NumVertices" of a "Mesh" is aiMesh::mNumVertices.
 */
record Struct(String type, long address) {
  /** How many sets of colours, and of texture coordinates, a mesh has room for. */
  private static final int MAX_SETS = 8;

  int integer(String field) {
    return field(field, 4).getInt();
  }

  double real64(String field) {
    return field(field, 8).getDouble();
  }

  float[] floats(String field, int count) {
    float[] values = new float[count];
    field(field, 4 * count).asFloatBuffer().get(values);
    return values;
  }

  String text(String field) {
    return textAt(address + offset(field));
  }

  /** Assimp stores its matrices by rows. */
  Matrix4d matrix(String field) {
    return new Matrix4d().set(floats(field, 16)).transpose();
  }

  long pointer(String field) {
    return field(field, 8).getLong();
  }

  /** How many sets of "Colors" or "TextureCoords" come before the first that is absent. */
  int pointerCount(String field) {
    ByteBuffer pointers = field(field, 8 * MAX_SETS);
    int count = 0;
    while (count < MAX_SETS && pointers.getLong() != 0) {
      count++;
    }
    return count;
  }

  /** The memory that a pointer field points to. {@code set} picks one of a field of several pointers. */
  ByteBuffer array(String field, int set, long bytes) {
    return Lwjgl.memory(field(field, 8 * (set + 1)).getLong(8 * set), bytes);
  }

  float[] floatArray(String field, int set, int count) {
    float[] values = new float[count];
    array(field, set, 4L * count).asFloatBuffer().get(values);
    return values;
  }

  /** The struct that a field points to, or null. */
  Struct child(String field, String childType) {
    return pointer(field) == 0 ? null : new Struct(childType, pointer(field));
  }

  /** The structs behind an array of pointers, whose length is in the field of the same name after "Num". */
  List<Struct> children(String field, String childType) {
    ByteBuffer pointers = array(field, 0, 8L * integer("Num" + field));
    List<Struct> children = new ArrayList<>();
    while (pointers.hasRemaining()) {
      children.add(new Struct(childType, pointers.getLong()));
    }
    return children;
  }

  /** The structs in an array of them. */
  List<Struct> elements(String field, String elementType, int count) {
    List<Struct> elements = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      elements.add(new Struct(elementType, pointer(field) + (long) i * Lwjgl.constant(elementType, "SIZEOF")));
    }
    return elements;
  }

  /** The aiString at {@code start}: a length, and then bytes in whatever encoding the file had. */
  static String textAt(long start) {
    byte[] bytes = new byte[Lwjgl.memory(start, 4).getInt()];
    Lwjgl.memory(start + 4, bytes.length).get(bytes);
    return Text.decode(bytes, 0, bytes.length);
  }

  private ByteBuffer field(String field, int bytes) {
    return Lwjgl.memory(address + offset(field), bytes);
  }

  private int offset(String field) {
    return Lwjgl.constant(type, (field.equals("pcData") ? field : "m" + field).toUpperCase(Locale.ROOT));
  }
}
