package whittle.internal.theory;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.lists.LazyList;

/**
 * Every class's {@link PricePath} at one discount. A roster's are solved side by side, once, and an
 * ordinary one among them is kept as just its indices.
 */
final class PricePaths {
  private final double oneMinusDiscount;

  // By class. Just one of these has an entry.
  private final double[][] indices;
  private final @Nullable PricePath[] whole;

  private PricePaths(List<ClassModel> models, double discount) {
    oneMinusDiscount = discount < 1 ? 1 - discount : NumericIndex.ONE_MINUS_DISCOUNT;
    indices = new double[models.size()][];
    whole = new PricePath[models.size()];
    LazyList.forEach(
        models,
        "index",
        k -> {
          Dynamics arm = models.get(k).arm();
          PricePath path =
              discount < 1 ? PricePath.discounted(arm, 1 - discount) : PricePath.of(arm);
          if (LazyList.isLazy(models)
              && (discount < 1 || arm.closedForm().isEmpty())
              && isOrdinary(path)) {
            indices[k] = new double[path.states()];
            path.switches()
                .forEach(change -> indices[k][change.state()] = change.price().doubleValue());
          } else {
            whole[k] = path;
          }
        });
  }

  static PricePaths of(List<ClassModel> models, double discount) {
    return LazyList.kept(
        models, PricePaths.class, discount, () -> new PricePaths(models, discount));
  }

  private boolean isOrdinary(PricePath path) {
    return !isInDoubt(path)
        && path.infinite().isEmpty()
        && path.oneMinusDiscount() == oneMinusDiscount;
  }

  private static boolean isInDoubt(PricePath path) {
    return path.flaw() != PricePath.Flaw.NONE || path.reversal().isPresent();
  }

  /** Returns the classes that have no index, or whose prices may be wrong. */
  int[] inDoubt() {
    return IntStream.range(0, whole.length)
        .filter(k -> whole[k] != null && isInDoubt(whole[k]))
        .toArray();
  }

  PricePath get(int userClass) {
    PricePath path = whole[userClass];
    if (path != null) {
      return path;
    }
    // A numeric price has few enough digits to survive as a double.
    double[] index = indices[userClass];
    PricePath.Switch[] switches = new PricePath.Switch[index.length];
    Arrays.setAll(
        switches,
        state -> new PricePath.Switch(Ratio.rounded(index[state], NumericIndex.DIGITS), state, 0));
    Arrays.sort(switches, Comparator.comparingDouble(change -> index[change.state()]));
    return new PricePath(
        index.length, Arrays.asList(switches), oneMinusDiscount, PricePath.Flaw.NONE);
  }
}
