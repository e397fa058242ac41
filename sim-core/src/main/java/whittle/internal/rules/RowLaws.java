package whittle.internal.rules;

import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import whittle.internal.arm.Dynamics;
import whittle.internal.random.DiscreteLaw;

/** A sampler of the outcomes of each of an arm's rows. Rows of one law share one. */
public final class RowLaws {
  private final Dynamics arm;
  private final DiscreteLaw[] laws;

  public RowLaws(Dynamics arm) {
    IdentityHashMap<double[], DiscreteLaw> distinct = new IdentityHashMap<>();
    this.arm = arm;
    this.laws =
        IntStream.range(0, arm.rows())
            .mapToObj(row -> distinct.computeIfAbsent(arm.chances(row), DiscreteLaw::new))
            .toArray(DiscreteLaw[]::new);
  }

  public Dynamics arm() {
    return arm;
  }

  public DiscreteLaw of(int row) {
    return laws[row];
  }
}
