import whittle.spi.MemorylessPolicy;

/** Serves the longest queues. Among equal ones, the earlier class goes first. */
public class LongestFirst implements MemorylessPolicy {
  @Override
  public void serve(long slot, long channels, long[][] counts, long[][] served) {
    long left = channels;
    for (int queue = counts[0].length - 1; queue >= 0; queue--) {
      for (int k = 0; k < counts.length; k++) {
        served[k][queue] = Math.min(left, counts[k][queue]);
        left -= served[k][queue];
      }
    }
  }
}
