package whittle.internal.theory;

/**
 * What each action costs beyond the best one, by the Bellman equation at the multiplier. In steady
 * state its mean over users and slots is the gap between a policy's cost and the relaxed bound.
 *
 * @param ifServed by queue length; exactly 0 where serving is optimal
 * @param ifIdle by queue length; exactly 0 where idling is optimal
 */
public record Regret(double[] ifServed, double[] ifIdle) {
  private static final double LEAK = 1e-13;

  /** Advantages below this fraction of the price are rounding, and count as indifference. */
  private static final double INDIFFERENCE = 1e-7;

  private static final int MOST_IMPROVEMENTS = 10_000;

  /**
   * Solves one class's equation by policy iteration. The relaxed optimum is already right where it
   * spends time; the iteration settles the queue lengths that it never visits.
   */
  public static Regret of(ClassOptimum optimum, double price) {
    QueueModel model = optimum.model();
    int states = model.buffer() + 1;
    double gain = model.weight() * optimum.meanQueue() + price * optimum.servedFraction();
    double tolerance = INDIFFERENCE * (price + model.weight());
    boolean[] served = optimum.served();
    for (int round = 0; round < MOST_IMPROVEMENTS; round++) {
      double[] costs = new double[states];
      for (int queue = 0; queue < states; queue++) {
        costs[queue] = model.weight() * queue + (served[queue] ? price : 0) - gain;
      }
      double[] ahead = model.expectAfterArrivals(PolicyChain.values(model, served, costs, LEAK));
      Regret regret = new Regret(new double[states], new double[states]);
      boolean improved = false;
      for (int queue = 0; queue < states; queue++) {
        double advantage = ahead[queue] - ahead[model.afterService(queue)] - price;
        if (Math.abs(advantage) > tolerance + 1e-11 * Math.abs(ahead[queue])) {
          (advantage > 0 ? regret.ifIdle : regret.ifServed)[queue] = Math.abs(advantage);
          improved |= served[queue] != (advantage > 0);
          served[queue] = advantage > 0;
        }
      }
      if (!improved) {
        return regret;
      }
    }
    throw new ArithmeticException("the Bellman equation at the multiplier did not settle");
  }
}
