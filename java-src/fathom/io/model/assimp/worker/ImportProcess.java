package fathom.io.model.assimp.worker;

import com.sun.management.OperatingSystemMXBean;
import fathom.InputException;
import fathom.io.Text;
import fathom.io.model.builder.GlbWriter;
import fathom.util.HeapGuard;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Reads a model from standard input, and writes the file "result" in the working folder. If it cannot, it writes
 * "reason" and exits with one of the statuses below.
 *
 * <p>For glb, the result has for each mesh, as little-endian 32-bit numbers: the counts of vertices, of corners and
 * of colour sets; the corners; x, y, z of each position; of each normal; and red, green, blue, alpha of each set.
 * For any other format it is a GLB.
 */
public final class ImportProcess {
  public static final String RESULT = "result";
  public static final String REASON = "reason";
  /** Starts each line of standard error that is a warning for the user. */
  public static final String WARNING = "fathom: ";
  public static final int REFUSED = 10;
  public static final int TOO_SLOW = 11;
  public static final int TOO_LARGE = 12;
  public static final int OUT_OF_HEAP = 13;
  public static final int NOT_LOADED = 14;

  /** Assimp recurses through a model's nodes. */
  private static final long STACK_BYTES = 64 << 20;
  private static final int WATCH_MILLIS = 50;
  private static final Set<String> WARNED = new HashSet<>();

  private ImportProcess() {}

  /** The arguments are the format's extension, the seconds of processor time allowed, and the bytes of memory. */
  public static void main(String[] arguments) throws InterruptedException {
    Thread reader = new Thread(null, () -> read(arguments[0]), "assimp", STACK_BYTES);
    reader.start();
    Optional<ProcessHandle> parent = ProcessHandle.current().parent();
    OperatingSystemMXBean system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    long memoryAtStart = system.getCommittedVirtualMemorySize();
    // Native code cannot be interrupted, so the limits are kept by ending the process.
    while (reader.isAlive() && parent.map(ProcessHandle::isAlive).orElse(true)) {
      reader.join(WATCH_MILLIS);
      if (TimeUnit.NANOSECONDS.toSeconds(system.getProcessCpuTime()) >= Long.parseLong(arguments[1])) {
        fail(TOO_SLOW, "time");
      }
      if (system.getCommittedVirtualMemorySize() - memoryAtStart > Long.parseLong(arguments[2])) {
        fail(TOO_LARGE, "memory");
      }
    }
    Runtime.getRuntime().halt(1);
  }

  /** Tells the parent, once, of something that is left out. */
  static void warn(String problem) {
    if (WARNED.add(problem)) {
      System.err.writeBytes((WARNING + Text.printable(problem) + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  private static void read(String extension) {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(Path.of(RESULT)))) {
      byte[] bytes = System.in.readAllBytes();
      if (extension.equals("glb")) {
        writeArrays(Importer.read(bytes, extension, 0), out);
      } else {
        GlbWriter glb = SceneConverter.convert(SourceText.normalized(bytes, extension), extension);
        out.write(glb.bytes(new HeapGuard("Converting it", 0)).array());
      }
    } catch (LinkageError e) {
      fail(NOT_LOADED, String.valueOf(e.getCause() == null ? e : e.getCause()));
    } catch (OutOfMemoryError e) {
      fail(OUT_OF_HEAP, "heap");
    } catch (InputException e) {
      fail(HeapGuard.isExhaustion(e) ? OUT_OF_HEAP : REFUSED, e.getMessage());
    } catch (IOException e) {
      fail(REFUSED, String.valueOf(e.getMessage()));
    } catch (RuntimeException | StackOverflowError e) {
      fail(REFUSED, "what it makes of the file is inconsistent (" + e + ")");
    }
    Runtime.getRuntime().halt(0);
  }

  private static void writeArrays(Struct scene, OutputStream out) throws IOException {
    WritableByteChannel channel = Channels.newChannel(out);
    for (Struct mesh : scene.children("Meshes", "Mesh")) {
      int count = mesh.integer("NumVertices");
      int[] corners = MeshConverter.triangles(mesh);
      int sets = mesh.pointerCount("Colors");
      ByteBuffer head = GlbWriter.allocate(4 * (3L + corners.length));
      head.asIntBuffer().put(count).put(corners.length).put(sets).put(corners);
      channel.write(head);
      channel.write(mesh.array("Vertices", 0, 12L * count));
      channel.write(mesh.array("Normals", 0, 12L * count));
      for (int set = 0; set < sets; set++) {
        channel.write(mesh.array("Colors", set, 16L * count));
      }
    }
  }

  private static synchronized void fail(int status, String reason) {
    try {
      Files.writeString(Path.of(REASON), reason);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      Runtime.getRuntime().halt(status);
    }
  }
}
