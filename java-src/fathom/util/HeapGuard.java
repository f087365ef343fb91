package fathom.util;

import fathom.InputException;

/**
 * Refuses work that will not fit in the heap, before it starts.
 *
 * @param work starts the message, as in "Reading city.glb"
 * @param expectedBytes about what the whole work takes, so that a refusal asks for a heap that will do
 */
public record HeapGuard(String work, long expectedBytes) {
  private static final long MEGABYTE = 1 << 20;
  private static final long MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 8;

  /** The cause that marks a refusal for want of heap. Its message is the JVM option that would do. */
  private static final class Exhausted extends Exception {
    private static final long serialVersionUID = 1;

    Exhausted(String option) {
      super(option);
    }
  }

  /** Throws unless {@code bytes} more will fit. */
  public static void require(String work, long bytes) {
    new HeapGuard(work, bytes).reserve(bytes);
  }

  /** The same for work that takes some bytes for each pixel of a frame. */
  public static void requirePixels(String work, int width, int height, int bytesPerPixel) {
    require(work + " of " + width + " by " + height + " pixels", (long) width * height * bytesPerPixel);
  }

  /** Throws unless {@code bytes} more will fit. */
  public void reserve(long bytes) {
    if (bytes > available() && bytes <= Runtime.getRuntime().maxMemory()) {
      // Garbage counts as used until it is collected, and so does what is only cached.
      System.gc();
      if (bytes > available()) {
        Cached.releaseAll();
        System.gc();
      }
    }
    if (bytes > available()) {
      throw exhausted(bytes);
    }
  }

  /** Returns {@code length}, if an array of so many values will fit. */
  public int reserveArray(long length, int bytesEach) {
    if (length > MAX_ARRAY_LENGTH) {
      throw new InputException(work + " needs an array of " + length + " numbers; the limit is "
          + MAX_ARRAY_LENGTH + ". Split it into smaller pieces.");
    }
    reserve(length * bytesEach);
    return (int) length;
  }

  /** Returns the refusal for want of {@code bytes}, with a heap size that would hold the work. */
  public InputException exhausted(long bytes) {
    long needed = Math.max(bytes, expectedBytes);
    long heap = Runtime.getRuntime().maxMemory();
    String option = "-Xmx" + ((Math.max(heap, 2 * (used() + needed)) >> 30) + 1) + "g";
    return new InputException(work + " needs about " + (needed / MEGABYTE + 1) + " MB, more than is"
        + " free in this JVM's heap of " + heap / MEGABYTE + " MB. Run it with " + option + ".",
        new Exhausted(option));
  }

  /** Whether {@code refusal} is for want of heap, and so says nothing about the input. */
  public static boolean isExhaustion(InputException refusal) {
    return refusal.getCause() instanceof Exhausted;
  }

  /** The next length for a list that is full. */
  public int grownLength(int length, int bytesEach) {
    return reserveArray(length + length / 2L, bytesEach);
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  /** A tenth of the heap is left for the collector to work in. */
  private static long available() {
    return Runtime.getRuntime().maxMemory() / 10 * 9 - used();
  }
}
