package whittle.internal.theory;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Remembers the latest results of slow, repeatable work. Studies ask for the same many times. */
final class Memo<V> {
  private final int capacity;
  private final Map<Object, V> known = new LinkedHashMap<>();

  Memo(int capacity) {
    this.capacity = capacity;
  }

  synchronized V get(Object key, Supplier<V> work) {
    V value = known.remove(key);
    value = value == null ? work.get() : value;
    known.put(key, value);
    if (known.size() > capacity) {
      known.remove(known.keySet().iterator().next());
    }
    return value;
  }

  synchronized void clear() {
    known.clear();
  }
}
