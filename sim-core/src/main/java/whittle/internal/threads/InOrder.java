package whittle.internal.threads;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Combines numbered parts in the order of their numbers, however the threads deliver them. */
public final class InOrder<T> {
  private final BinaryOperator<T> combine;
  private final Map<Integer, T> early = new HashMap<>();
  private @Nullable T total;
  private int next;

  public InOrder(BinaryOperator<T> combine) {
    this.combine = combine;
  }

  /** Takes a part, numbered from 0. */
  public synchronized void add(int number, T part) {
    early.put(number, part);
    for (T due = early.remove(next); due != null; due = early.remove(++next)) {
      total = total == null ? due : combine.apply(total, due);
    }
  }

  /** Returns the whole, once every part has come. */
  public synchronized T total() {
    return Objects.requireNonNull(total);
  }
}
