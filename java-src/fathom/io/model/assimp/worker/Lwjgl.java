package fathom.io.model.assimp.worker;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/** The little of LWJGL that the worker needs: Assimp's C functions, the layout of its structs, and native memory. */
final class Lwjgl {
  private static final String MEMORY = "org.lwjgl.system.MemoryUtil";
  private static final Map<String, Integer> CONSTANTS = new HashMap<>();
  private static final Method BYTE_BUFFER = method(MEMORY, "memByteBuffer", 0L, 0);

  private Lwjgl() {}

  /** Calls one of Assimp's C functions, whose arguments are ints and addresses. Returns an address, or 0 for void. */
  static long call(String function, Object... arguments) {
    Object result = invoke(method("org.lwjgl.assimp.Assimp", "n" + function, arguments), arguments);
    return result == null ? 0 : (Long) result;
  }

  /** A constant of the class for {@code struct}: SIZEOF, or the offset of a field. */
  static int constant(String struct, String name) {
    return CONSTANTS.computeIfAbsent(struct + "." + name, key -> {
      try {
        return Class.forName("org.lwjgl.assimp.AI" + struct).getField(name).getInt(null);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("LWJGL has no AI" + key, e);
      }
    });
  }

  /** The native memory at {@code address}. */
  static ByteBuffer memory(long address, long bytes) {
    return bytes == 0
        ? ByteBuffer.allocate(0)
        : ((ByteBuffer) invoke(BYTE_BUFFER, address, Math.toIntExact(bytes))).order(ByteOrder.nativeOrder());
  }

  /** The address of a copy of {@code bytes} that ends in a zero. It is freed when the process ends. */
  static long copy(byte[] bytes) {
    long address = (Long) invoke(method(MEMORY, "nmemAllocChecked", 0L), bytes.length + 1L);
    memory(address, bytes.length + 1L).put(bytes).put((byte) 0);
    return address;
  }

  /** The C string at {@code address}. */
  static String text(long address) {
    return (String) invoke(method(MEMORY, "memUTF8", 0L), address);
  }

  private static Method method(String owner, String name, Object... examples) {
    Class<?>[] types = new Class<?>[examples.length];
    for (int i = 0; i < types.length; i++) {
      types[i] = examples[i] instanceof Long ? long.class : int.class;
    }
    try {
      return Class.forName(owner).getMethod(name, types);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("LWJGL has no " + name, e);
    }
  }

  private static Object invoke(Method method, Object... arguments) {
    try {
      return method.invoke(null, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e.getCause());
    } catch (IllegalAccessException e) {
      throw new LinkageError("LWJGL hides " + method.getName(), e);
    }
  }
}
