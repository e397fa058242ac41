package whittle.internal.theory;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Remembers the latest results of slow, repeatable work. Studies ask for the same many times. */
public final class Memo<V> {
  private final int capacity;
  private final Map<Object, Entry<V>> known = new LinkedHashMap<>();

  /** Threads that want one result wait for each other; those that want different ones do not. */
  private static final class Entry<V> {
    private @Nullable V value;

    synchronized V get(Supplier<V> work) {
      if (value == null) {
        value = work.get();
      }
      return value;
    }
  }

  public Memo(int capacity) {
    this.capacity = capacity;
  }

  /** Returns a supplier that does the work on first use, and keeps its result. */
  public static <V> Supplier<V> once(Supplier<V> work) {
    Entry<V> entry = new Entry<>();
    return () -> entry.get(work);
  }

  public V get(Object key, Supplier<V> work) {
    return entry(key).get(work);
  }

  private synchronized Entry<V> entry(Object key) {
    Entry<V> entry = known.remove(key);
    entry = entry == null ? new Entry<>() : entry;
    known.put(key, entry);
    if (known.size() > capacity) {
      known.remove(known.keySet().iterator().next());
    }
    return entry;
  }

  public synchronized void clear() {
    known.clear();
  }
}
