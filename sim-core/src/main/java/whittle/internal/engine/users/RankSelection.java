package whittle.internal.engine.users;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;

/** Chooses by rank. The last slot has already counted the users, so this reads none of them. */
final class RankSelection implements Selection {
  private final Allocator allocator;
  private final UniformRandomProvider random;
  private final double channels;
  private final int buffer;
  private final ServedRuns[] runs;

  RankSelection(Setup setup, UniformRandomProvider random) {
    this.allocator = Allocator.atRandom(setup.ranks(), random);
    this.random = random;
    this.channels = (double) setup.population().channels();
    this.buffer = setup.buffer();
    this.runs =
        setup.models().stream()
            .map(model -> new ServedRuns(model.buffer()))
            .toArray(ServedRuns[]::new);
  }

  @Override
  public void choose(Occupancy present, Occupancy served) {
    allocator.allocate(present, channels, served);
    for (int k = 0; k < runs.length; k++) {
      for (int queue = present.bottom(k); queue <= present.top(k); queue++) {
        runs[k].serve(queue, (long) served.row(k)[queue], (long) present.row(k)[queue], random);
      }
    }
  }

  @Override
  public Marker marker() {
    return new RunMarker(runs, buffer);
  }
}
