package whittle.internal.lists;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.internal.threads.Parallel;

/**
 * A list by class whose elements are made when they are asked for, and not kept. A roster's classes
 * are one, and so is all that is derived from them, so theory streams through a million classes.
 *
 * <p>The static methods take any list. For an ordinary one they do the plain thing, so the same
 * code serves a few classes and a roster.
 */
public final class LazyList<T> extends AbstractList<T> implements RandomAccess {
  private static final int LARGEST_BLOCK = 1024;
  private static final int FEWEST_BLOCKS = 128;

  /** So few classes may have very many users each, so what is derived for them is kept. */
  private static final int MOST_KEPT = 256;

  private final int size;
  private final IntFunction<T> elements;
  private final Family family;

  /** What a list has in common with those that are derived from it. */
  private record Family(
      int threads, ObjDoubleConsumer<String> progress, long bytes, Map<Class<?>, Kept> kept) {}

  /** The latest result of one kind. */
  private static final class Kept {
    private @Nullable Object key;
    private @Nullable Object value;

    synchronized Object get(Object wanted, Supplier<?> work) {
      if (value == null || !wanted.equals(key)) {
        // The old result may be most of the heap.
        value = null;
        value = work.get();
        key = wanted;
      }
      return value;
    }
  }

  /** Work on the elements from one place to just before another. */
  @FunctionalInterface
  public interface Block<R> {
    R of(int from, int to);
  }

  private LazyList(int size, IntFunction<T> elements, Family family) {
    this.size = size;
    this.elements = elements;
    this.family = family;
  }

  /**
   * Returns a list that passes go over on so many threads.
   *
   * @param bytes the heap that its source takes
   */
  public static <T> List<T> of(
      int size,
      IntFunction<T> elements,
      int threads,
      ObjDoubleConsumer<String> progress,
      long bytes) {
    return new LazyList<>(
        size, elements, new Family(threads, progress, bytes, new ConcurrentHashMap<>()));
  }

  /** Returns a list that nothing is derived from. */
  public static <T> List<T> view(int size, IntFunction<T> elements) {
    return of(size, elements, 1, (task, fraction) -> {}, 0);
  }

  /** Returns a list as long as another, and lazy if that is. */
  public static <T> List<T> like(List<?> other, IntFunction<T> elements) {
    if (!(other instanceof LazyList<?> lazy)) {
      return IntStream.range(0, other.size()).mapToObj(elements).toList();
    }
    Map<Integer, T> made = new ConcurrentHashMap<>();
    return new LazyList<>(
        lazy.size,
        lazy.size > MOST_KEPT ? elements : place -> made.computeIfAbsent(place, elements::apply),
        lazy.family);
  }

  public static boolean isLazy(List<?> list) {
    return list instanceof LazyList;
  }

  /** Returns the heap that a lazy list's source takes, or else 0. */
  public static long bytes(List<?> list) {
    return list instanceof LazyList<?> lazy ? lazy.family.bytes : 0;
  }

  /** Does the work, unless a lazy list's family last had it done for this kind and key. */
  public static <R> R kept(List<?> list, Class<R> kind, Object key, Supplier<R> work) {
    return list instanceof LazyList<?> lazy
        ? kind.cast(lazy.family.kept.computeIfAbsent(kind, any -> new Kept()).get(key, work))
        : work.get();
  }

  /** Returns the results of a pass, block by block. The blocks do not depend on the threads. */
  public static <R> List<R> inBlocks(List<?> list, String task, Block<R> work) {
    if (!(list instanceof LazyList<?> lazy)) {
      return List.of(work.of(0, list.size()));
    }
    int length = Math.max(1, Math.min(LARGEST_BLOCK, lazy.size / FEWEST_BLOCKS));
    int blocks = (lazy.size + length - 1) / length;
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(blocks);
    AtomicInteger done = new AtomicInteger();
    Parallel.forEach(
        blocks,
        lazy.family.threads,
        block -> {
          results.set(block, work.of(block * length, Math.min(lazy.size, (block + 1) * length)));
          // In order, so that a pass ends with 1.
          synchronized (done) {
            lazy.family.progress.accept(task, (double) done.incrementAndGet() / blocks);
          }
        });
    return IntStream.range(0, blocks).mapToObj(results::get).toList();
  }

  /** Does a job for each place. Those of a lazy list run side by side. */
  public static void forEach(List<?> list, String task, IntConsumer job) {
    inBlocks(
        list,
        task,
        (from, to) -> {
          IntStream.range(from, to).forEach(job);
          return to;
        });
  }

  /** Returns the places that pass a test, in order. */
  public static int[] where(List<?> list, String task, IntPredicate test) {
    return inBlocks(list, task, (from, to) -> IntStream.range(from, to).filter(test).toArray())
        .stream()
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  @Override
  public T get(int place) {
    return elements.apply(Objects.checkIndex(place, size));
  }

  @Override
  public int size() {
    return size;
  }
}
