package whittle.internal.tail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.selection.Occupancy;

/**
 * One slot's change of measure: a user moves from a post-decision state to state j with its usual
 * chance times exp(θ(j) - λ(post-decision state)). Threads may share one.
 */
public class Tilt {

  /** A tilt that varies the weight's logarithm by less is not worth its slot. */
  private static final double LEAST_VARIANCE = 1e-4;

  private final List<ClassModel> models;
  private final double[][] theta;

  /** Made when first needed. Two threads may both make an entry, and it is then the same. */
  private final @Nullable Entry[][] entries;

  /** The sampler of a post-decision state's tilted chances, and λ. */
  record Entry(DiscreteLaw law, double logMean) {}

  /** Takes θ by class and state. */
  Tilt(List<ClassModel> models, double[][] theta) {
    this.models = models;
    this.theta = theta;
    this.entries = new Entry[models.size()][];
    Arrays.setAll(entries, k -> new Entry[models.get(k).arm().postDecisionStates()]);
  }

  /** Takes the other's θ. */
  Tilt(Tilt other) {
    this(other.models, other.theta);
  }

  /**
   * Returns the tilts of a path that ends at this point of an edge's transform, first slot first.
   */
  static List<Tilt> towards(Regime regime, Saddle saddle, double strength, double users) {
    List<Tilt> tilts = new ArrayList<>();
    boolean[] needed = {true};
    saddle
        .transform()
        .at(
            saddle.edge(),
            strength * saddle.at(),
            0,
            byCell -> {
              double variance =
                  IntStream.range(0, regime.cells.size())
                      .mapToDouble(i -> regime.cells.get(i).mass() * byCell[i] * byCell[i])
                      .sum();
              needed[0] &= tilts.isEmpty() || users * variance >= LEAST_VARIANCE;
              if (needed[0]) {
                double[][] theta =
                    regime.models.stream()
                        .map(model -> new double[model.states()])
                        .toArray(double[][]::new);
                for (int i = 0; i < regime.cells.size(); i++) {
                  theta[regime.cells.get(i).userClass()][regime.cells.get(i).state()] = byCell[i];
                }
                tilts.add(new Tilt(regime.models, theta));
              }
            });
    Collections.reverse(tilts);
    return tilts;
  }

  final Entry of(int userClass, int post) {
    Entry entry = entries[userClass][post];
    if (entry == null) {
      entry = make(userClass, post);
      entries[userClass][post] = entry;
    }
    return entry;
  }

  private Entry make(int userClass, int post) {
    double excess = Arrays.stream(weighted(userClass, post, StrictMath::expm1)).sum();
    double mean = Arrays.stream(weighted(userClass, post, StrictMath::exp)).sum();
    return new Entry(
        new DiscreteLaw(chances(userClass, post)),
        excess > -0.5 ? StrictMath.log1p(excess) : StrictMath.log(mean));
  }

  /** Returns a post-decision state's tilted chances. */
  final double[] chances(int userClass, int post) {
    double[] weights = weighted(userClass, post, StrictMath::exp);
    double mean = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / mean).toArray();
  }

  /** Returns each outcome's usual chance times a function of its θ. */
  private double[] weighted(int userClass, int post, DoubleUnaryOperator function) {
    Dynamics arm = models.get(userClass).arm();
    double[] weights = arm.chances(post).clone();
    int[] targets = new int[weights.length];
    arm.targets(post, targets);
    for (int i = 0; i < weights.length; i++) {
      weights[i] *= function.applyAsDouble(theta[userClass][targets[i]]);
    }
    return weights;
  }

  /** Returns θ·Z. */
  double dot(Occupancy users) {
    double sum = 0;
    for (int k = 0; k < theta.length; k++) {
      sum += users.cells(k).sum(theta[k]);
    }
    return sum;
  }
}
