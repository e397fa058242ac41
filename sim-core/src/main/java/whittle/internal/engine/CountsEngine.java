package whittle.internal.engine;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.Streams;
import whittle.internal.rules.TransitionLaws;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.threads.Cancellation;

/**
 * Advances the number of users in each cell by multinomial draws. Users of a cell are alike to the
 * policy, so this has exactly the law of moving them one by one, at a cost that does not grow with
 * N.
 */
public final class CountsEngine implements Engine {
  private final Dynamics[] arms;
  private final TransitionSampler plain;
  private final double channels;
  private final UniformRandomProvider random;
  private final Allocator allocator;
  private final Occupancy present;
  private final Occupancy served;
  private final Cells[] posts;
  private final long[] counts;
  private final int[] targets;

  /** Where a slot's outcomes come from. */
  @FunctionalInterface
  public interface TransitionSampler {
    /** Returns the law by which so many users of a post-decision state are about to move. */
    DiscreteLaw of(int userClass, int post, double users);
  }

  public CountsEngine(Setup setup, long seed) {
    TransitionLaws[] laws = setup.laws().toArray(TransitionLaws[]::new);
    arms = setup.models().stream().map(ClassModel::arm).toArray(Dynamics[]::new);
    plain = (userClass, post, users) -> laws[userClass].of(post);
    channels = (double) setup.population().channels();
    random = new Streams(seed).next();
    allocator = setup.discipline().allocator(setup.inputs(random));
    present = setup.start().copy();
    served = setup.emptyOccupancy();
    posts =
        Arrays.stream(arms).map(arm -> new Cells(arm.postDecisionStates())).toArray(Cells[]::new);
    counts = new long[Arrays.stream(arms).mapToInt(Dynamics::mostOutcomes).max().orElseThrow()];
    targets = new int[counts.length];
  }

  @Override
  public Occupancy occupancy() {
    return present;
  }

  /** Puts the users in these cells. */
  public void moveTo(Occupancy users) {
    present.copyFrom(users);
  }

  /** Chooses users for the present state, and returns their cells. Nobody moves. */
  public Occupancy choose() {
    allocator.allocate(present, channels, served);
    return served;
  }

  @Override
  public void step(Ledger ledger) {
    step(ledger, plain);
  }

  /** Runs a slot of the real policy in which users move by other laws. */
  public void step(Ledger ledger, TransitionSampler sampler) {
    Cancellation.check();
    ledger.schedule(present, choose());
    for (int k = 0; k < arms.length; k++) {
      posts[k].decide(arms[k], present.cells(k), served.cells(k));
      ledger.drop(k, move(k, sampler));
    }
  }

  /** Refills one class from its post-decision states, and returns the packets dropped. */
  private double move(int k, TransitionSampler sampler) {
    Dynamics arm = arms[k];
    Cells from = posts[k];
    Cells next = present.cells(k);
    next.clear();
    double dropped = 0;
    for (int post = from.bottom(); post <= from.top(); post++) {
      double users = from.get(post);
      if (users > 0) {
        int outcomes = arm.chances(post).length;
        sampler.of(k, post, users).sampleCounts(random, (long) users, counts);
        arm.targets(post, targets);
        next.addEach(targets, counts, outcomes);
        for (int i = outcomes - 1; i >= 0 && arm.dropped(post, i) > 0; i--) {
          dropped += (double) counts[i] * arm.dropped(post, i);
        }
      }
    }
    next.trim();
    return dropped;
  }

  @Override
  public void close() {}
}
