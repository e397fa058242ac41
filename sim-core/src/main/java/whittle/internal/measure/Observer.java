package whittle.internal.measure;

import whittle.internal.engine.Engine;

/** Sees the engine at the beginning of every slot, from slot 0. */
@FunctionalInterface
public interface Observer {
  Observer NONE = (engine, measured) -> {};

  void see(Engine engine, boolean measured);
}
