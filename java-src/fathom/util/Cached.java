package fathom.util;

import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** A value that is kept for as long as it is in use, and after that until its memory is wanted. */
public final class Cached<T> {
  private static final Set<Cached<?>> KEPT = Collections.newSetFromMap(new WeakHashMap<>());

  private final WeakReference<T> whileUsed;
  private SoftReference<T> whileRoom;

  public Cached(T value) {
    whileUsed = new WeakReference<>(value);
    keep(value);
  }

  /** The value, or null if it has given way. */
  public T get() {
    T value = whileUsed.get();
    keep(value);
    return value;
  }

  /**
   * Lets the next collection take every value that is not in use. The collector would do so itself before it ran
   * out of memory, but it does not when it is only asked how much is free.
   */
  static void releaseAll() {
    synchronized (KEPT) {
      KEPT.forEach(cached -> cached.whileRoom.clear());
      KEPT.clear();
    }
  }

  private void keep(T value) {
    synchronized (KEPT) {
      whileRoom = new SoftReference<>(value);
      KEPT.add(this);
    }
  }
}
