package whittle.spi;

/**
 * A counts policy whose answer depends only on the counts: not on the slot, on earlier calls or on
 * random numbers. It therefore has a fluid limit, and an exact cost for a few users. In an episode
 * it may depend on the slot too.
 */
@FunctionalInterface
public interface MemorylessPolicy extends CountsPolicy {}
