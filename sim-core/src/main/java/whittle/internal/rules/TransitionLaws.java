package whittle.internal.rules;

import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import whittle.internal.arm.Dynamics;
import whittle.internal.random.DiscreteLaw;

/**
 * A sampler of the outcomes of each of an arm's post-decision states. Post-decision states of one
 * law share one.
 */
public final class TransitionLaws {
  private final Dynamics arm;
  private final DiscreteLaw[] laws;

  public TransitionLaws(Dynamics arm) {
    IdentityHashMap<double[], DiscreteLaw> distinct = new IdentityHashMap<>();
    this.arm = arm;
    this.laws =
        IntStream.range(0, arm.postDecisionStates())
            .mapToObj(post -> distinct.computeIfAbsent(arm.chances(post), DiscreteLaw::new))
            .toArray(DiscreteLaw[]::new);
  }

  public Dynamics arm() {
    return arm;
  }

  public DiscreteLaw of(int post) {
    return laws[post];
  }
}
