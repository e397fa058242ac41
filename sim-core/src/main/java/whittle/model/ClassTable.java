package whittle.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import org.agrona.collections.IntArrayList;
import whittle.internal.limits.Limits;
import whittle.internal.lists.Interner;

/**
 * A roster's different users. A small arm is kept as one array, and made again when it is asked
 * for.
 */
final class ClassTable {
  /** The entries of a class here, and what theory holds of it at its peak. */
  private static final long BYTES_PER_CLASS = 100;

  private static final long BYTES_PER_CELL = 16;
  private static final long BYTES_PER_WEIGHT = 40;
  private static final long BYTES_PER_TRAFFIC = 800;
  private static final long BYTES_PER_ARRAY = 16;

  /** Each is a queue's traffic, an arm, or a small arm's numbers. */
  private final ArrayList<Object> forms = new ArrayList<>();

  private final ArrayList<BigDecimal> weights = new ArrayList<>();
  private final BitSet rewards = new BitSet();
  private final IntArrayList states = new IntArrayList();
  private final IntArrayList sizes = new IntArrayList();
  private final IntArrayList firstRows = new IntArrayList();
  private long bytes;

  /**
   * Adds a row's users to the class that equals theirs, or to a new one, and returns its number.
   */
  int add(UserClass kind, int stateCount, int users, int row, Interner seen) {
    int hash = Objects.hash(kind.weight(), kind.arm(), kind.traffic());
    int k = seen.intern(hash, other -> isSame(kind, get(other)), forms.size());
    if (k == forms.size()) {
      boolean plain = kind.weight().compareTo(BigDecimal.ONE) == 0;
      forms.add(kind.arm().<Object>map(this::keep).orElseGet(() -> keep(kind)));
      weights.add(plain ? BigDecimal.ONE : kind.weight());
      rewards.set(k, kind.arm().filter(Arm::hasRewards).isPresent());
      states.addInt(stateCount);
      sizes.addInt(0);
      firstRows.addInt(row);
      bytes += BYTES_PER_CLASS + BYTES_PER_CELL * stateCount + (plain ? 0 : BYTES_PER_WEIGHT);
    }
    sizes.setInt(k, sizes.getInt(k) + users);
    return k;
  }

  private static boolean isSame(UserClass one, UserClass other) {
    return one.weight().compareTo(other.weight()) == 0
        && one.arm().equals(other.arm())
        && one.traffic().equals(other.traffic());
  }

  private Object keep(Arm arm) {
    if (arm.states() > Limits.SMALL_ARM) {
      bytes += arm.bytes();
      return arm;
    }
    double[] numbers = arm.pack();
    bytes += BYTES_PER_ARRAY + (long) Double.BYTES * numbers.length;
    return numbers;
  }

  private Object keep(UserClass queue) {
    bytes += BYTES_PER_TRAFFIC + (long) Double.BYTES * queue.arrivals().probabilities(1).length;
    return queue.traffic();
  }

  /** Returns a class, whose share is its number of users. */
  UserClass get(int k) {
    Object form = forms.get(k);
    BigDecimal share = BigDecimal.valueOf(size(k));
    if (form instanceof UserClass.Traffic traffic) {
      return new UserClass(share, weights.get(k), traffic, Optional.empty());
    }
    Arm arm =
        form instanceof double[] numbers
            ? Arm.unpack(numbers, states(k), rewards.get(k))
            : (Arm) form;
    return new UserClass(share, weights.get(k), UserClass.Traffic.NONE, Optional.of(arm));
  }

  int count() {
    return forms.size();
  }

  int size(int k) {
    return sizes.getInt(k);
  }

  int states(int k) {
    return states.getInt(k);
  }

  int firstRow(int k) {
    return firstRows.getInt(k);
  }

  long bytes() {
    return bytes;
  }
}
