package whittle.cli.input;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.guard.Heap;
import whittle.internal.limits.Limits;
import whittle.model.Arm;
import whittle.model.InputException;

/** Collects an arm file's keys, from any format, and tells from their shapes what they mean. */
final class ArmParts implements ArrayParts {
  static final int MEGABYTES = 1_000;

  private static final Pattern ARRAYS = Pattern.compile("[PRC][01]?|[RC]T");
  private static final List<String> TEXTS = List.of("TITLE", "STATES", "AXES");
  private static final List<String> AXES = List.of("state", "action", "next");

  /** Where the state, the action and the next state may stand among P's axes. */
  private static final int[][] USUAL_ORDERS = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1}};

  /** Two matrices as read, as rows, and as the arm keeps them. */
  private static final long BYTES_PER_ENTRY = 6 * Double.BYTES;

  private final Path file;
  private final Map<String, String> places = new HashMap<>();
  private final Map<String, NumberArray> arrays = new HashMap<>();
  private final Map<String, List<String>> texts = new HashMap<>();

  ArmParts(Path file) {
    this.file = file;
  }

  @Override
  public String howToSave() {
    return "save the arm as JSON, or in Python by numpy.savez(\"arm.npz\", P0=P0, P1=P1, R0=R0,"
        + " R1=R1)";
  }

  @Override
  public int mostAxes() {
    return AXES.size();
  }

  @Override
  public int longestAxis() {
    return Limits.STATES;
  }

  @Override
  public boolean isKey(String key) {
    return isText(key) || ARRAYS.matcher(key).matches();
  }

  @Override
  public boolean isText(String key) {
    return TEXTS.contains(key);
  }

  @Override
  public String declare(String given, String place) {
    String key = given.toUpperCase(Locale.ROOT);
    if (!isKey(key)) {
      throw new BadInput(
          place,
          "unknown key "
              + BadInput.quote(given)
              + "; use P0, P1, R0 and R1 or C0 and C1 (or P with R or C), RT or CT, title, states"
              + " and axes");
    }
    if (places.put(key, place) != null) {
      throw new BadInput(place, given + " is given twice; keep one");
    }
    if (has("R") && has("C")) {
      throw new BadInput(
          place, "the file has both rewards and costs; give R0 and R1, or C0 and C1");
    }
    if (places.containsKey("RT") && places.containsKey("CT")) {
      throw new BadInput(place, "the file has both a final reward and a final cost; give RT or CT");
    }
    String letter = key.substring(0, 1);
    if (places.containsKey(letter)
        && (places.containsKey(letter + 0) || places.containsKey(letter + 1))) {
      throw new BadInput(
          place, String.format("give either %1$s, or %1$s0 and %1$s1, and not both", letter));
    }
    return key;
  }

  private boolean has(String letter) {
    return Stream.of("", "0", "1").anyMatch(action -> places.containsKey(letter + action));
  }

  @Override
  public void requireRoom(String key, String place, long longest, long numbers) {
    if (longest > Limits.STATES) {
      throw new BadInput(
          place,
          key + " has more than 4,000 entries, and the limit is 4,000 states; merge some states");
    }
    if (numbers > 2 * longest * longest) {
      throw new BadInput(place, key + " has more than two actions; give an idle and a served one");
    }
    long rewards =
        arrays.entrySet().stream()
            .filter(other -> !other.getKey().startsWith("P"))
            .mapToLong(other -> other.getValue().size())
            .sum();
    long bytes =
        BYTES_PER_ENTRY * longest * longest
            + Double.BYTES * (rewards + (key.startsWith("P") ? 0 : numbers));
    if ((key.startsWith("P") || numbers > 2 * longest) && Heap.fitting(bytes) < 1) {
      throw new BadInput(place, Heap.refuse("arm", longest + " states", bytes, "").problem());
    }
  }

  @Override
  public void put(String key, NumberArray array) {
    arrays.put(key, array);
  }

  @Override
  public void put(String key, List<String> words) {
    texts.put(key, words);
  }

  ArmFile build() {
    String letter = has("R") ? "R" : "C";
    int[] order = arrays.containsKey("P") ? order(require("P")) : new int[0];
    double[][] p0 = transitions(0, order);
    double[][] p1 = transitions(1, order);
    double[] idle = values(letter, 0, p0, order);
    double[] served = values(letter, 1, p1, order);
    UnaryOperator<Arm> ending = ending(p0.length);
    arrays.clear();
    List<String> names = texts.getOrDefault("STATES", List.of());
    if (!names.isEmpty() && names.size() != p0.length) {
      throw refuse(
          "STATES",
          "states has "
              + names.size()
              + " names; give one for each of the "
              + p0.length
              + " rows of P0");
    }
    try {
      return new ArmFile(
          ending.apply(
              letter.equals("R")
                  ? Arm.ofRewards(p0, p1, idle, served)
                  : Arm.ofCosts(p0, p1, idle, served)),
          String.join(" ", texts.getOrDefault("TITLE", List.of())),
          List.copyOf(names),
          false);
    } catch (InputException refusal) {
      // Each of the library's complaints begins with the array's name.
      String key = refusal.problem().substring(0, 2);
      throw refuse(places.containsKey(key) ? key : key.substring(0, 1), refusal.problem());
    }
  }

  /** Returns what gives an arm the file's final rewards or costs, if it has any. */
  private UnaryOperator<Arm> ending(int states) {
    String key = arrays.containsKey("RT") ? "RT" : "CT";
    NumberArray given = arrays.get(key);
    if (given == null) {
      return arm -> arm;
    }
    if (given.axes() > 1 && !given.hasShape(states, 1) && !given.hasShape(1, states)) {
      throw refuse(
          key,
          key + " " + given.describe() + "; give a number for each of the " + states + " states");
    }
    double[] values = given.axes() == 0 ? given.line(0, 0, states) : given.line(0, 1, given.size());
    return arm -> key.equals("RT") ? arm.withFinalRewards(values) : arm.withFinalCosts(values);
  }

  /** Returns the axes of the state, the action and the next state. */
  private int[] order(NumberArray stacked) {
    String given = String.join(",", texts.getOrDefault("AXES", List.of()));
    List<String> named = List.of(given.strip().toLowerCase(Locale.ROOT).split("[,;\\s]+"));
    if (!given.isEmpty() && (named.size() != AXES.size() || !named.containsAll(AXES))) {
      throw refuse(
          "AXES",
          "axes is "
              + BadInput.quote(given)
              + "; give state, action and next in the order of P's axes");
    }
    List<int[]> fitting =
        (given.isEmpty()
                ? Stream.of(USUAL_ORDERS)
                : Stream.of(AXES.stream().mapToInt(named::indexOf).toArray()))
            .filter(
                order ->
                    stacked.axes() == AXES.size()
                        && stacked.length(order[1]) == 2
                        && stacked.length(order[0]) == stacked.length(order[2]))
            .toList();
    if (fitting.isEmpty()) {
      throw refuse(
          "P",
          "P "
              + stacked.describe()
              + "; give it three axes, "
              + (given.isEmpty() ? "[state][action][next] or [action][state][next]" : given)
              + ", with two actions");
    }
    if (fitting.size() > 1) {
      throw refuse(
          "P",
          "with two states, the order of P's axes is ambiguous; add the key axes, as"
              + " \"state,action,next\" or \"action,state,next\"");
    }
    return fitting.get(0);
  }

  private double[][] transitions(int action, int[] order) {
    if (order.length > 0) {
      return matrix(require("P"), action, order);
    }
    NumberArray given = require("P" + action);
    if (given.size() == 1) {
      return new double[][] {given.line(0, 1, 1)};
    }
    if (given.axes() != 2 || given.length(0) != given.length(1)) {
      throw refuse(
          "P" + action,
          "P" + action + " " + given.describe() + "; give a square matrix, with a row per state");
    }
    return rows(given, 0, 0, 1);
  }

  private static double[][] matrix(NumberArray stacked, int action, int[] order) {
    return rows(stacked, action * stacked.stride(order[1]), order[0], order[2]);
  }

  private static double[][] rows(NumberArray array, int first, int from, int to) {
    return IntStream.range(0, array.length(from))
        .mapToObj(
            state ->
                array.line(first + state * array.stride(from), array.stride(to), array.length(to)))
        .toArray(double[][]::new);
  }

  /** Returns one action's rewards or costs by state. */
  private double[] values(String letter, int action, double[][] moves, int[] order) {
    int states = moves.length;
    boolean stacked = arrays.containsKey(letter);
    String key = stacked ? letter : letter + action;
    NumberArray given = require(key);
    if (given.axes() == 0) {
      return given.line(0, 0, states);
    }
    if (stacked && given.hasShape(states, 2)) {
      return given.line(action * given.stride(1), given.stride(0), states);
    }
    if (stacked && given.hasShape(2, states)) {
      return given.line(action * given.stride(0), given.stride(1), states);
    }
    if (given.axes() == 1 || given.hasShape(states, 1) || given.hasShape(1, states)) {
      return given.line(0, 1, given.size());
    }
    if (!stacked && given.hasShape(states, states)) {
      return averages(rows(given, 0, 0, 1), moves);
    }
    if (stacked
        && order.length > 0
        && given.hasShape(IntStream.range(0, order.length).map(require("P")::length).toArray())) {
      return averages(matrix(given, action, order), moves);
    }
    throw refuse(
        key,
        key
            + " "
            + given.describe()
            + "; give a number for each of the "
            + states
            + " states, "
            + (stacked
                ? "for each state and action, or for each entry of P"
                : "or for each transition"));
  }

  /** A value per transition counts by its mean over the row. */
  private static double[] averages(double[][] values, double[][] moves) {
    double[] means = new double[moves.length];
    for (int from = 0; from < moves.length; from++) {
      double total = 0;
      for (int to = 0; to < moves.length; to++) {
        double chance = Math.max(0, moves[from][to]);
        means[from] += chance * values[from][to];
        total += chance;
      }
      // The arm refuses a row whose chances are far from summing to 1.
      means[from] /= total > 0 ? total : 1;
    }
    return means;
  }

  private NumberArray require(String key) {
    NumberArray array = arrays.get(key);
    if (array == null) {
      throw new BadInput(
          file.toString(), key + " is missing; give P0 and P1, and R0 and R1 or C0 and C1");
    }
    return array;
  }

  private BadInput refuse(String key, String problem) {
    return new BadInput(places.getOrDefault(key, file.toString()), problem);
  }
}
