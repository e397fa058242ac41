package whittle.internal.lists;

import java.util.function.IntPredicate;
import org.agrona.collections.Int2IntHashMap;

/** Finds which of the caller's numbered values equals a new one. It keeps only their hashes. */
public final class Interner {
  private static final int NONE = -1;

  /** Large and odd, so that a run of hashes does not make a run of collisions. */
  private static final int STEP = 0x9E37_79B9;

  private final Int2IntHashMap numbers = new Int2IntHashMap(NONE);

  /** Returns the number of the value with this hash that passes the test, or -1. */
  public int find(int hash, IntPredicate isEqual) {
    return numbers.get(key(hash, isEqual));
  }

  /** Likewise, but if there is none, it notes the new value's number and returns that. */
  public int intern(int hash, IntPredicate isEqual, int fresh) {
    int key = key(hash, isEqual);
    if (!numbers.containsKey(key)) {
      numbers.put(key, fresh);
    }
    return numbers.get(key);
  }

  private int key(int hash, IntPredicate isEqual) {
    int key = hash;
    while (numbers.containsKey(key) && !isEqual.test(numbers.get(key))) {
      key += STEP;
    }
    return key;
  }
}
