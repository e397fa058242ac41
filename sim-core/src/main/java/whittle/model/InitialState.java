package whittle.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import whittle.internal.limits.Decimals;
import whittle.internal.limits.Limits;

/**
 * The users at slot 0: a {@link Start}, one state or a mix of states, for all classes or by class.
 * Immutable.
 */
public final class InitialState {
  private static final String PARAMETER = "start";

  // Just one of these three is not empty.
  private final Optional<Start> named;
  private final List<BigDecimal> weights;
  private final List<InitialState> byClass;

  private final String text;

  private InitialState(
      Optional<Start> named, List<BigDecimal> weights, List<InitialState> byClass, String text) {
    this.named = named;
    this.weights = List.copyOf(weights);
    this.byClass = byClass;
    this.text = text;
  }

  /** Returns a start that has a name. */
  public static InitialState of(Start start) {
    String text = start.name().toLowerCase(Locale.ROOT).replace('_', '-');
    return new InitialState(Optional.of(start), List.of(), List.of(), text);
  }

  /** Puts everyone in one state. A queue's states are those of {@link Scenario#queueStates}. */
  public static InitialState state(int state) {
    Checks.within(PARAMETER, state, 0, Limits.BUFFER);
    List<BigDecimal> weights = new ArrayList<>(Collections.nCopies(state, BigDecimal.ZERO));
    weights.add(BigDecimal.ONE);
    return new InitialState(Optional.empty(), weights, List.of(), "state:" + state);
  }

  /**
   * Gives the states, from 0, users in these proportions, which are rounded by largest remainder.
   * Later states get none.
   *
   * @throws InputException if a size is negative or not finite, or all are 0
   */
  public static InitialState mix(double... sizes) {
    for (double size : sizes) {
      if (!(size >= 0) || Double.isInfinite(size)) {
        throw new InputException(PARAMETER, size + " is not allowed in a mix; use 0 or more");
      }
    }
    if (Arrays.stream(sizes).allMatch(size -> size == 0)) {
      throw new InputException(PARAMETER, "the mix has no users; give some state a size above 0");
    }
    List<BigDecimal> weights = Arrays.stream(sizes).mapToObj(Decimals::shortest).toList();
    String text =
        weights.stream()
            .map(weight -> weight.stripTrailingZeros().toPlainString())
            .collect(Collectors.joining(",", "mix:", ""));
    return new InitialState(Optional.empty(), weights, List.of(), text);
  }

  /** Gives each class a start of its own. One start alone stands for all. */
  public static InitialState byClass(InitialState... starts) {
    if (starts.length == 0 || Arrays.stream(starts).anyMatch(each -> !each.byClass.isEmpty())) {
      throw new InputException(PARAMETER, "give one start for each class");
    }
    String text = Arrays.stream(starts).map(each -> each.text).collect(Collectors.joining(","));
    return starts.length == 1
        ? starts[0]
        : new InitialState(Optional.empty(), List.of(), List.of(starts), text);
  }

  /** Throws {@link InputException} if this does not fit the scenario's classes and states. */
  public void check(Scenario scenario) {
    int classes = scenario.classes().size();
    if (!byClass.isEmpty() && byClass.size() != classes) {
      throw new InputException(
          PARAMETER,
          byClass.size() + " given for " + classes + " class(es); give one, or one per class");
    }
    for (int k = 0; k < classes; k++) {
      int last = ofClass(k).weights.size() - 1;
      if (last >= scenario.states(k)) {
        throw new InputException(
            PARAMETER,
            scenario.nameOf(k)
                + " has no state "
                + last
                + "; use 0 to "
                + (scenario.states(k) - 1));
      }
    }
  }

  /** Returns the start of one class, counted from 0. */
  public InitialState ofClass(int userClass) {
    return byClass.isEmpty() ? this : byClass.get(userClass);
  }

  /** Returns the start's name, if it is one {@link Start} for all classes. */
  public Optional<Start> named() {
    return named;
  }

  /** Returns the relative sizes by state, if this is one state or one mix; and otherwise none. */
  public List<BigDecimal> sizes() {
    return weights;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof InitialState start && text.equals(start.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  /** Returns the start as the command line takes it. */
  @Override
  public String toString() {
    return text;
  }
}
