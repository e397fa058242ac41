package whittle.internal.engine;

import java.util.List;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.QueueModel;
import whittle.model.Scenario;

/** One slot of the fluid limit. Its cost follows the occupied queue lengths, not the buffer. */
public final class FluidMap {
  /** Mass below this is dropped, so that thin tails neither widen the work nor turn subnormal. */
  private static final double NEGLIGIBLE = 1e-30;

  private final List<QueueModel> models;
  private final double alpha;
  private final Allocator allocator;
  private final Occupancy served;
  private final Occupancy afterService;

  public FluidMap(Scenario scenario, RankTable ranks) {
    models = QueueModel.of(scenario);
    alpha = scenario.alpha();
    allocator = Allocator.inProportion(ranks);
    served = new Occupancy(models.size(), scenario.buffer());
    afterService = new Occupancy(models.size(), scenario.buffer());
  }

  /** Returns the cost per user of these fractions of all users. */
  public double cost(Occupancy state) {
    double cost = 0;
    for (int k = 0; k < models.size(); k++) {
      cost += models.get(k).weight() * state.packets(k);
    }
    return cost;
  }

  /** Advances the fractions by one slot, in place. */
  public void step(Occupancy state) {
    allocator.allocate(state, alpha, served);
    for (int k = 0; k < models.size(); k++) {
      QueueModel model = models.get(k);
      state.serve(k, served, model.rate(), afterService);
      int bottom = afterService.bottom(k);
      int top = afterService.top(k);
      int reach = Math.min(top + model.mostArrivals(), model.buffer());
      double[] next = state.row(k);
      if (model.law().isUniform()) {
        spreadEvenly(model, afterService.row(k), bottom, top, next);
      } else {
        convolve(model, afterService.row(k), bottom, top, next);
      }
      double mass = 0;
      for (int queue = bottom; queue <= reach; queue++) {
        next[queue] = next[queue] < NEGLIGIBLE ? 0 : next[queue];
        mass += next[queue];
      }
      // Rounding would otherwise drift the class's mass, and so its cost, over a long path.
      double scale = model.share() / mass;
      for (int queue = bottom; queue <= reach; queue++) {
        next[queue] *= scale;
      }
      state.fit(k, bottom, reach);
    }
  }

  private static void convolve(
      QueueModel model, double[] waiting, int bottom, int top, double[] next) {
    double[] arrivals = model.arrivals();
    for (int queue = bottom; queue <= top; queue++) {
      for (int packets = 0; packets < arrivals.length; packets++) {
        next[Math.min(queue + packets, model.buffer())] += waiting[queue] * arrivals[packets];
      }
    }
  }

  /**
   * Sums a window of R cells in O(1) each: the window is a suffix of one stretch of R cells and a
   * prefix of the next. Unlike a running sum it never subtracts, so empty cells stay exactly empty.
   */
  private static void spreadEvenly(
      QueueModel model, double[] waiting, int bottom, int top, double[] next) {
    int rate = model.rate();
    int buffer = model.buffer();
    double each = 1.0 / rate;
    for (int first = bottom; first <= top; first += rate) {
      double sum = 0;
      for (int queue = first; queue < first + rate; queue++) {
        sum += queue <= top ? waiting[queue] * each : 0;
        next[Math.min(queue, buffer)] += sum;
      }
      sum = 0;
      for (int queue = Math.min(first + rate - 1, top); queue > first; queue--) {
        sum += waiting[queue] * each;
        next[Math.min(queue + rate - 1, buffer)] += sum;
      }
    }
  }
}
