package whittle.internal.rules;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.random.Xoshiro256;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/**
 * The ID policy of Hong, Xie, Chen and Wang (arXiv:2402.05689). Each user samples an action, with
 * the chance of service that the bound gives its state, and users with low numbers get theirs.
 */
final class IdRule implements ScoreRule {
  @Override
  public String name() {
    return "id";
  }

  @Override
  public int bytesPerUser() {
    return Integer.BYTES + 2;
  }

  @Override
  public Rule inEpisode(EpisodeProblem episode) {
    throw Rule.notInEpisodes(this);
  }

  @Override
  public ScorePolicy start(Context context) {
    return new Order(context);
  }

  /** Users who ask for service score their precedence, and the others its negative. */
  private static final class Order implements Screen {
    /** So many users' draws are taken at once. */
    private static final int BLOCK = 1024;

    private final byte[] draws = new byte[BLOCK * Long.BYTES];
    private final RandomGenerator random;
    private final long[][] limits;
    private final int[] firsts;

    /** By user: N less its number, so from 1 to N. */
    private final int[] precedence;

    /** By user: its verdict, if its precedence were beyond the bracket. */
    private final byte[] asked;

    /** By user: the binary digits of its precedence; and then a spare word. */
    private final byte[] digits;

    /** Added to eight of those, it sets the top bits of users who are surely beyond the bracket. */
    private long beyond;

    Order(Context context) {
      random = context.random();
      limits = ClassRanges.byRange(context.population(), SampledActions.limits(context));
      firsts = ClassRanges.of(context.population());
      int users = (int) context.population().users();
      asked = new byte[users];
      precedence = IntStream.range(0, users).map(number -> users - number).toArray();
      for (int i = users - 1; i > 0; i--) {
        int other = random.nextInt(i + 1);
        int moved = precedence[other];
        precedence[other] = precedence[i];
        precedence[i] = moved;
      }
      digits = new byte[users + Long.BYTES];
      for (int user = 0; user < users; user++) {
        digits[user] = digitsOf(precedence[user]);
      }
    }

    private static byte digitsOf(int number) {
      return (byte) (Integer.SIZE - Integer.numberOfLeadingZeros(number));
    }

    @Override
    public void score(long slot, int[] states, byte[] served, double[] scores) {
      for (int k = 0; k < limits.length; k++) {
        long[] limit = limits[k];
        for (int user = firsts[k], end = firsts[k + 1]; user < end; user++) {
          scores[user] =
              precedence[user]
                  * (2 * SampledActions.draw(random.nextLong(), limit, states[user]) - 1);
        }
      }
    }

    @Override
    public double idleAtOrBelow() {
      return 0;
    }

    @Override
    public void aimAt(double low, double high) {
      beyond = Lanes.BYTES.reaching(digitsOf((int) Math.max(-low, high)) + 1);
    }

    @Override
    public void sift(int userClass, int first, int count, byte[] states, byte[] verdicts) {
      long[] limit = limits[userClass];
      int done = 0;
      for (; done <= count - BLOCK; done += BLOCK) {
        random.nextBytes(draws);
        askBlock(limit, done, states, verdicts);
      }
      for (; done < count; done++) {
        verdicts[done] = verdict(SampledActions.draw(random.nextLong(), limit, states[done]));
      }
      System.arraycopy(verdicts, 0, asked, first, count);
      clearWithin(first, count, verdicts);
    }

    private void askBlock(long[] limit, int from, byte[] states, byte[] verdicts) {
      for (int i = 0; i < BLOCK; i++) {
        verdicts[from + i] =
            verdict(SampledActions.draw(Xoshiro256.longAt(draws, i), limit, states[from + i]));
      }
    }

    /** One less than {@link #BELOW} has the bit {@link #ABOVE}. */
    private static byte verdict(int asks) {
      return (byte) (BELOW - asks);
    }

    private void clearWithin(int first, int count, byte[] verdicts) {
      for (int i = 0; i < count; i += Long.BYTES) {
        long tops =
            ((long) Kernel.EIGHT_BYTES.get(digits, first + i) + beyond) & Lanes.BYTES.tops();
        long kept = tops | (tops - (tops >>> (Byte.SIZE - 1)));
        Kernel.EIGHT_BYTES.set(verdicts, i, (long) Kernel.EIGHT_BYTES.get(verdicts, i) & kept);
      }
    }

    @Override
    public double scoreOf(int userClass, int user, int state) {
      return asked[user] == verdict(1) ? precedence[user] : -precedence[user];
    }
  }
}
