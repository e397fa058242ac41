package whittle.internal.fluid;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;
import whittle.internal.engine.FluidMap;
import whittle.internal.random.Streams;
import whittle.internal.selection.Occupancy;

/**
 * The slowest mode of the fluid map near a fixed point, by power iteration: a small disturbance is
 * stepped and scaled back to its size until only that mode is left. No matrix is formed.
 */
public final class LocalRate {
  private static final double SIZE = 1e-6;
  private static final int ROUNDS = 600;

  /** A disturbance that shrinks by more than this in a slot has become rounding error. */
  private static final double VANISHED = 1e-6;

  private LocalRate() {}

  public static double at(Occupancy point, FluidMap map) {
    Occupancy image = point.copy();
    map.step(image);
    Occupancy nearby = disturb(point);
    double logSum = 0;
    for (int round = 0; round < 2 * ROUNDS; round++) {
      double before = nearby.distance(1, point);
      map.step(nearby);
      double after = nearby.distance(1, image);
      if (after <= VANISHED * SIZE * map.coarseness()) {
        return 0;
      }
      logSum += round < ROUNDS ? 0 : StrictMath.log(after / before);
      for (int k = 0; k < point.classes(); k++) {
        Cells cells = nearby.cells(k);
        Cells at = point.cells(k);
        for (int state = Math.min(cells.bottom(), at.bottom());
            state <= Math.max(cells.top(), at.top());
            state++) {
          double change = (cells.get(state) - image.cells(k).get(state)) * SIZE / after;
          cells.set(state, Math.max(0, at.get(state) + change));
        }
        cells.trim();
      }
    }
    return StrictMath.exp(logSum / ROUNDS);
  }

  private static Occupancy disturb(Occupancy point) {
    UniformRandomProvider random = new Streams(0).next();
    Occupancy nearby = point.copy();
    for (int k = 0; k < point.classes(); k++) {
      Cells cells = nearby.cells(k);
      for (int state = cells.bottom(); state <= cells.top(); state++) {
        cells.set(state, cells.get(state) * (1 + SIZE * (random.nextDouble() - 0.5)));
      }
    }
    return nearby;
  }
}
