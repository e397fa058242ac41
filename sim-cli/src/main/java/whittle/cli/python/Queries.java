package whittle.cli.python;

import java.util.Arrays;
import java.util.stream.IntStream;
import whittle.experiment.Analysis;
import whittle.model.Population;
import whittle.spi.Context;

/** Answers what a policy in Python asks of its context, always as a table of doubles. */
final class Queries {
  private static final int BITS_IN_A_DOUBLE = 53;

  private Queries() {}

  /** Takes a name, and perhaps a slot after a space. Returns the shape, and the padded rows. */
  static Object[] answer(Context context, String query) {
    double[][] rows = table(context, query.split(" ", -1));
    int width = Arrays.stream(rows).mapToInt(row -> row.length).max().orElse(0);
    double[] table = new double[Math.multiplyExact(rows.length, width)];
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(rows[k], 0, table, k * width, rows[k].length);
    }
    return new Object[] {new long[] {rows.length, width}, table};
  }

  private static double[][] table(Context context, String... words) {
    Population population = context.population();
    boolean ofSlot = words.length > 1;
    long slot = ofSlot ? Long.parseLong(words[1]) : 0;
    return switch (words[0]) {
      case "users" -> row((double) population.users());
      case "channels" -> row((double) population.channels());
      case "horizon" -> row(context.horizon().orElse(0));
      case "discount" -> row(context.discount());
      case "seed" -> row((double) (context.random().nextLong() >>> (Long.SIZE - BITS_IN_A_DOUBLE)));
      case "classes" -> row(IntStream.of(context.classes()).asDoubleStream().toArray());
      case "index" -> Analysis.index(population.scenario());
      case "price" -> row(ofSlot ? context.price(slot) : context.price());
      case "distribution" -> ofSlot ? context.distribution(slot) : context.distribution();
      case "service_chances" -> ofSlot ? context.serviceChances(slot) : context.serviceChances();
      case "advantages" -> ofSlot ? context.advantages(slot) : context.advantages();
      default -> throw new IllegalArgumentException(words[0]);
    };
  }

  private static double[][] row(double... values) {
    return new double[][] {values};
  }
}
