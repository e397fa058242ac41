package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.MAX;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;

/**
 * The vector kernel's service and arrivals. With its other bits set, a mark reads as -1 if served
 * and otherwise as the lane's largest value. As a floor under the served queue, it does the work of
 * a mask.
 */
final class VectorAdvancer {
  private static final MethodType LOOP =
      MethodType.methodType(int.class, Span.class, Span.class, long.class, int.class, long[].class);

  /**
   * C2 cannot inline through a handle in an instance field. Where JDK 17 inlines both loops into
   * one caller, it allocates their vectors.
   */
  private final MethodHandle loop;

  VectorAdvancer(Lanes lanes) {
    String name = lanes.bits() == Byte.SIZE ? "advanceBytes" : "advanceShorts";
    try {
      loop = MethodHandles.lookup().findStatic(VectorAdvancer.class, name, LOOP);
    } catch (ReflectiveOperationException missing) {
      throw new LinkageError(name, missing);
    }
  }

  /** See {@link Kernel#advance}. */
  int advance(Span block, Span marks, long edge, int amount, long[] arrivals) {
    try {
      return (int) loop.invokeExact(block, marks, edge, amount, arrivals);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable checked) {
      throw new LinkageError("neither loop throws a checked exception", checked);
    }
  }

  static int advanceBytes(Span block, Span marks, long edge, int amount, long[] arrivals) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long[] marked = marks.array();
    int first = marks.from();
    long lows = ~Lanes.BYTES.tops();
    ByteVector longest = LongVector.zero(LONGS).reinterpretAsBytes();
    for (int i = 0; i < words; i += STEP) {
      ByteVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsBytes();
      ByteVector floor =
          LongVector.fromArray(LONGS, marked, first + i).add(edge).or(lows).reinterpretAsBytes();
      ByteVector left = queue.sub((byte) amount).max(floor).max((byte) 0).min(queue);
      LongVector next = left.reinterpretAsLongs().add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, from + i);
      longest = longest.max(next.reinterpretAsBytes());
    }
    return longest.reduceLanes(MAX);
  }

  static int advanceShorts(Span block, Span marks, long edge, int amount, long[] arrivals) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long[] marked = marks.array();
    int first = marks.from();
    long lows = ~Lanes.SHORTS.tops();
    ShortVector longest = LongVector.zero(LONGS).reinterpretAsShorts();
    for (int i = 0; i < words; i += STEP) {
      ShortVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsShorts();
      ShortVector floor =
          LongVector.fromArray(LONGS, marked, first + i).add(edge).or(lows).reinterpretAsShorts();
      ShortVector left = queue.sub((short) amount).max(floor).max((short) 0).min(queue);
      LongVector next = left.reinterpretAsLongs().add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, from + i);
      longest = longest.max(next.reinterpretAsShorts());
    }
    return longest.reduceLanes(MAX);
  }
}
