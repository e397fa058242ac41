package whittle.internal.theory;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import whittle.internal.lists.LazyList;

/**
 * The fraction of all users who want service, against its price. It finds the price that clears the
 * channels by bisection, and works out each class's answer only once for each of its policies.
 */
final class Demand {
  /** A sum in doubles that is so near alpha is taken again exactly. */
  private static final double TOO_NEAR = 1e-11;

  private static final String TASK = "price";

  private final List<ClassTheory> theories;

  /** By class: the prices at which its policy changes, in order and rounded to doubles. */
  private final double[][] prices;

  /**
   * By class, and by how many of those have been passed: the class's part of the demand. It is NaN
   * until it is known, and where it depends on the price itself, through a choice of recurrent
   * class.
   */
  private final double[][] parts;

  Demand(List<ClassTheory> theories) {
    this.theories = theories;
    prices = new double[theories.size()][];
    parts = new double[theories.size()][];
    LazyList.forEach(
        theories,
        TASK,
        k -> {
          prices[k] = theories.get(k).prices().stream().mapToDouble(Ratio::doubleValue).toArray();
          parts[k] = new double[prices[k].length + 1];
          Arrays.fill(parts[k], Double.NaN);
        });
  }

  /** Returns the lowest price just above which the demand is at most alpha. */
  Ratio clearingPrice(Ratio alpha) {
    double[] sorted = Ranks.distinct(prices);
    int place = lowestThatClears(alpha, sorted.length, i -> exactly(sorted[i]).last());
    // Prices that differ by less than a double shows are told apart only here.
    NavigableSet<Ratio> alike = exactly(sorted[place]);
    Ratio price = lowestThatClears(alpha, alike);
    Ratio lower = alike.lower(price);
    Ratio before = lower == null && place > 0 ? exactly(sorted[place - 1]).last() : lower;
    // No policy changes since the price before, but the best of its recurrent classes may.
    NavigableSet<Ratio> between = new TreeSet<>(List.of(price));
    between.addAll(
        gather(k -> Double.isNaN(known(k, price)) ? theories.get(k).crossings(price) : List.of()));
    between.removeIf(
        each -> each.compareTo(price) > 0 || (before != null && each.compareTo(before) <= 0));
    return lowestThatClears(alpha, between);
  }

  /** Returns the prices that round to this one. */
  private NavigableSet<Ratio> exactly(double price) {
    return gather(
        k ->
            Arrays.binarySearch(prices[k], price) < 0
                ? List.of()
                : theories.get(k).prices().stream()
                    .filter(each -> each.doubleValue() == price)
                    .toList());
  }

  private NavigableSet<Ratio> gather(IntFunction<List<Ratio>> byClass) {
    NavigableSet<Ratio> all = new TreeSet<>();
    for (int k = 0; k < prices.length; k++) {
      all.addAll(byClass.apply(k));
    }
    return all;
  }

  private Ratio lowestThatClears(Ratio alpha, NavigableSet<Ratio> candidates) {
    List<Ratio> list = List.copyOf(candidates);
    return list.get(lowestThatClears(alpha, list.size(), list::get));
  }

  private int lowestThatClears(Ratio alpha, int count, IntFunction<Ratio> candidates) {
    int low = 0;
    int high = count - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (clears(alpha, candidates.apply(middle))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private boolean clears(Ratio alpha, Ratio price) {
    double demand =
        LazyList.inBlocks(
                theories,
                TASK,
                (from, to) -> IntStream.range(from, to).mapToDouble(k -> part(k, price)).sum())
            .stream()
            .mapToDouble(sum -> sum)
            .sum();
    if (Math.abs(demand - alpha.doubleValue()) > TOO_NEAR) {
      return demand < alpha.doubleValue();
    }
    List<Ratio.Sum> sums =
        LazyList.inBlocks(
            theories,
            TASK,
            (from, to) -> {
              Ratio.Sum sum = new Ratio.Sum();
              theories
                  .subList(from, to)
                  .forEach(
                      each -> sum.add(each.share(), each.respond(price, true).servedFraction()));
              return sum;
            });
    return Ratio.Sum.of(sums).compareTo(alpha) <= 0;
  }

  /** Returns how many of the class's prices are below this one; or -1 if doubles cannot tell. */
  private int passed(int k, Ratio price) {
    return Math.max(-1, -Arrays.binarySearch(prices[k], price.doubleValue()) - 1);
  }

  private double known(int k, Ratio price) {
    int passed = passed(k, price);
    return passed < 0 ? Double.NaN : parts[k][passed];
  }

  private double part(int k, Ratio price) {
    double part = known(k, price);
    if (Double.isNaN(part)) {
      ClassTheory theory = theories.get(k);
      List<Response> laws = theory.responses(price, true);
      part = theory.model().share() * theory.best(laws, price, true).servedFraction().doubleValue();
      int passed = passed(k, price);
      if (laws.size() == 1 && passed >= 0) {
        parts[k][passed] = part;
      }
    }
    return part;
  }
}
