package whittle.internal.engine;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.Streams;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.QueueModel;

/**
 * Advances the number of users in each cell by multinomial draws. Users of a cell are alike under a
 * rank policy, so this has exactly the law of moving them one by one, at a cost that does not grow
 * with N.
 */
public final class CountsEngine implements Engine {
  private final QueueModel[] models;
  private final DiscreteLaw[] laws;
  private final double channels;
  private final UniformRandomProvider random;
  private final Allocator allocator;
  private final Occupancy present;
  private final Occupancy served;
  private final Occupancy afterService;
  private final long[] byArrivals;

  public CountsEngine(Setup setup, long seed) {
    models = setup.models().toArray(QueueModel[]::new);
    laws =
        setup.models().stream()
            .map(model -> new DiscreteLaw(model.arrivals()))
            .toArray(DiscreteLaw[]::new);
    channels = (double) setup.population().channels();
    random = new Streams(seed).next();
    allocator = Allocator.atRandom(setup.ranks(), random);
    present = setup.start().copy();
    served = setup.emptyOccupancy();
    afterService = setup.emptyOccupancy();
    byArrivals =
        new long[setup.models().stream().mapToInt(QueueModel::mostArrivals).max().orElse(0) + 1];
  }

  @Override
  public Occupancy occupancy() {
    return present;
  }

  @Override
  public void step(Ledger ledger) {
    allocator.allocate(present, channels, served);
    ledger.schedule(present, served);
    for (int k = 0; k < models.length; k++) {
      present.serve(k, served, models[k].rate(), afterService);
      ledger.drop(k, arrive(k));
    }
  }

  /** Refills one class from {@link #afterService}, and returns the packets dropped. */
  private double arrive(int k) {
    int buffer = models[k].buffer();
    int most = models[k].mostArrivals();
    double[] next = present.row(k);
    double[] waiting = afterService.row(k);
    double dropped = 0;
    for (int queue = afterService.bottom(k); queue <= afterService.top(k); queue++) {
      if (waiting[queue] > 0) {
        laws[k].sampleCounts(random, (long) waiting[queue], byArrivals);
        for (int packets = 0; packets <= most; packets++) {
          double users = (double) byArrivals[packets];
          next[Math.min(queue + packets, buffer)] += users;
          dropped += users * Math.max(queue + packets - buffer, 0);
        }
      }
    }
    present.fit(k, afterService.bottom(k), Math.min(afterService.top(k) + most, buffer));
    return dropped;
  }

  @Override
  public void close() {}
}
