package whittle.internal.convergence;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.series.PowerLaw;
import whittle.stats.Estimate;

/**
 * How a distance to the fluid limit falls with N. If the limit is right it falls like N^-0.5, and
 * if it is wrong it levels off.
 *
 * @param slope on log-log axes, if two sizes have a distance beyond rounding
 * @param endsExact whether the largest size has none
 */
public record DistanceSlope(Optional<Estimate> slope, boolean endsExact) {
  /** Halfway between the two. */
  private static final double DIVIDING_SLOPE = -0.25;

  /** A path this near is exact but for rounding, as under arrivals that are not random. */
  private static final double EXACT = 1e-11;

  /** Takes a distance for each size, from the smallest. */
  public static DistanceSlope of(List<Long> sizes, List<Estimate> distances) {
    List<Integer> usable =
        IntStream.range(0, sizes.size())
            .filter(i -> distances.get(i).mean() > EXACT)
            .boxed()
            .toList();
    List<Long> fitted = usable.stream().map(sizes::get).toList();
    return new DistanceSlope(
        fitted.stream().distinct().count() < 2
            ? Optional.empty()
            : Optional.of(PowerLaw.slope(fitted, usable.stream().map(distances::get).toList())),
        !sizes.isEmpty() && distances.get(sizes.size() - 1).mean() <= EXACT);
  }

  public boolean levelsOff() {
    return slope.filter(each -> each.low() > DIVIDING_SLOPE).isPresent();
  }

  public boolean falls() {
    return slope.map(each -> each.mean() <= DIVIDING_SLOPE).orElse(endsExact);
  }
}
