package whittle.internal.rules;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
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
  private final Map<Class<?>, Object> tables = new ConcurrentHashMap<>();

  public TransitionLaws(Dynamics arm) {
    this(arm, DiscreteLaw::new);
  }

  TransitionLaws(Dynamics arm, Function<double[], DiscreteLaw> sampler) {
    IdentityHashMap<double[], DiscreteLaw> distinct = new IdentityHashMap<>();
    this.arm = arm;
    this.laws =
        IntStream.range(0, arm.postDecisionStates())
            .mapToObj(post -> distinct.computeIfAbsent(arm.chances(post), sampler))
            .toArray(DiscreteLaw[]::new);
  }

  public Dynamics arm() {
    return arm;
  }

  public DiscreteLaw of(int post) {
    return laws[post];
  }

  /**
   * Returns tables that an engine makes from these laws. They are made once for all replications.
   */
  public <T> T shared(Class<T> kind, Function<TransitionLaws, T> maker) {
    return kind.cast(tables.computeIfAbsent(kind, key -> maker.apply(this)));
  }
}
