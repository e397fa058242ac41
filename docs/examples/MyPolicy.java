import whittle.experiment.Analysis;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/** The Whittle index, raised for each slot that a user with packets has gone unserved. */
public class MyPolicy implements ScorePolicy {
  private static final double BONUS = 4;

  private final double[][] index;
  private final int[] classes;
  private final int[] waited;

  public MyPolicy(Context context) {
    index = Analysis.index(context.population().scenario());
    classes = context.classes();
    waited = new int[classes.length];
  }

  @Override
  public void score(long slot, int[] states, byte[] served, double[] scores) {
    for (int user = 0; user < states.length; user++) {
      waited[user] = served[user] == 1 || states[user] == 0 ? 0 : waited[user] + 1;
      scores[user] = index[classes[user]][states[user]] + BONUS * waited[user];
    }
  }
}
