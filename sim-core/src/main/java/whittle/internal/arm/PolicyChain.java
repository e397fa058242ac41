package whittle.internal.arm;

import whittle.internal.markov.Transitions;

/** One user's Markov chain under a policy that serves just some states. */
record PolicyChain(Dynamics arm, boolean[] served) implements Transitions {
  @Override
  public int states() {
    return arm.states();
  }

  @Override
  public int mostOutcomes() {
    return arm.mostOutcomes();
  }

  @Override
  public double[] chances(int state) {
    return arm.chances(arm.postDecision(state, served[state]));
  }

  @Override
  public void targets(int state, int[] into) {
    arm.targets(arm.postDecision(state, served[state]), into);
  }
}
