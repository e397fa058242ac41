package whittle.internal.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/**
 * The way in to each vector loop that is short enough for C2 to inline. Where JDK 17 inlines
 * several into one caller, it runs out of nodes and allocates their vectors, at up to ten times the
 * cost and long after their warm-up. It cannot inline through a handle in an instance field.
 */
@SuppressWarnings("ImmutableEnumChecker")
enum VectorInliningBarrier {
  DRAW_BITS(VectorDraws.class, "drawBits"),
  DRAW_SHORTS(VectorDraws.class, "drawShorts"),
  APPLY_THRESHOLDS(VectorMasks.class, "applyThresholds"),
  COUNT_EQUAL(VectorMasks.class, "countEqual"),
  TOGGLE_EQUAL(VectorMasks.class, "toggleEqual"),
  MASK_BY_TABLE(VectorTables.class, "mask"),
  LOAD_BYTES(VectorCopies.class, "loadBytes"),
  LOAD_SHORTS(VectorCopies.class, "loadShorts"),
  STORE_BYTES(VectorCopies.class, "storeBytes"),
  ADVANCE_BYTES(VectorAdvancer.class, "advanceBytes"),
  ADVANCE_SHORTS(VectorAdvancer.class, "advanceShorts"),
  CLIP_BYTES(VectorAdvancer.class, "clipBytes"),
  CLIP_SHORTS(VectorAdvancer.class, "clipShorts"),
  COUNT(VectorCounter.class, "count"),
  COUNT_SORTED(VectorCounter.class, "countSorted");

  final MethodHandle handle;

  VectorInliningBarrier(Class<?> owner, String name) {
    handle = find(owner, name);
  }

  private static MethodHandle find(Class<?> owner, String name) {
    try {
      for (Method method : owner.getDeclaredMethods()) {
        if (method.getName().equals(name)) {
          return MethodHandles.lookup().unreflect(method);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException missing) {
      throw new LinkageError(name, missing);
    }
  }

  /** Returns what a handle threw, in a form that can be thrown on. */
  static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException failure ? failure : new IllegalStateException(thrown);
  }
}
