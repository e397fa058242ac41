package whittle.internal.rules;

/**
 * What a policy's own work takes, where that may outweigh moving the users.
 *
 * @param nanos a guess for one slot, which default lengths rest on
 * @param bytes for one replication
 */
public record Effort(double nanos, long bytes) {
  public static final Effort NONE = new Effort(0, 0);
}
