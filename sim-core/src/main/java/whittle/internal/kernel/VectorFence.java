package whittle.internal.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/**
 * The way in to each vector loop that is short enough for C2 to inline. Where JDK 17 inlines
 * several into one caller, it runs out of nodes and allocates their vectors, at up to ten times the
 * cost and long after their audition. It cannot inline through a handle in an instance field.
 */
@SuppressWarnings("ImmutableEnumChecker")
enum VectorFence {
  DRAW_BITS(VectorDraws.class, "drawBits"),
  DRAW_SHORTS(VectorDraws.class, "drawShorts"),
  SERVE(VectorStages.class, "serve"),
  MARK(VectorMarks.class, "mark"),
  COUNT_EQUAL(VectorMarks.class, "countEqual"),
  MARK_EQUAL(VectorMarks.class, "markEqual"),
  MARK_BY_TABLE(VectorTables.class, "mark"),
  LOAD_BYTES(VectorCopies.class, "loadBytes"),
  LOAD_SHORTS(VectorCopies.class, "loadShorts"),
  STORE_BYTES(VectorCopies.class, "storeBytes"),
  ADVANCE_BYTES(VectorAdvancer.class, "advanceBytes"),
  ADVANCE_SHORTS(VectorAdvancer.class, "advanceShorts"),
  CLIP_BYTES(VectorAdvancer.class, "clipBytes"),
  CLIP_SHORTS(VectorAdvancer.class, "clipShorts"),
  COUNT(VectorCounter.class, "count"),
  COUNT_BY_TABLE(VectorCounter.class, "countByTable"),
  COUNT_CROWDED(VectorCounter.class, "countCrowded");

  final MethodHandle handle;

  VectorFence(Class<?> owner, String name) {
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
