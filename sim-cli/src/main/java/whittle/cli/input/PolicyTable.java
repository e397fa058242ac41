package whittle.cli.input;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.limits.Limits;
import whittle.internal.theory.Ranks;
import whittle.model.Scenario;

/**
 * A CSV of class (from 1), queue or state, and priority, perhaps with rate and on. Rows that a
 * scenario has no state for are not used.
 */
final class PolicyTable {
  private static final int MEGABYTES = 200;
  private static final int MOST_NAMED = 5;

  /** Stands for every value of a column that the table lacks. */
  private static final int ANY = -1;

  private final Path file;
  private final boolean byState;
  private final int rateColumn;
  private final int onColumn;
  private final List<TreeMap<Place, Cell>> classes = new ArrayList<>();

  private record Cell(BigDecimal priority, long line) {}

  private record Place(int queue, int rate, int on) {
    static final Comparator<Place> ORDER =
        Comparator.comparingInt(Place::queue)
            .thenComparingInt(Place::rate)
            .thenComparingInt(Place::on);

    String link() {
      return (rate == ANY ? "" : ", rate " + rate) + (on == ANY ? "" : on == 1 ? ", on" : ", off");
    }
  }

  private PolicyTable(Path file, CsvFile table) {
    this.file = file;
    byState = table.column("queue") < 0 && table.column("state") >= 0;
    rateColumn = table.column("rate");
    onColumn = table.column("on");
    int[] columns = columns(table);
    // Users of a population who are alike are one class, so their rows may repeat each other.
    boolean byUser = table.column("id") >= 0;
    table.forEachRow(
        row -> {
          int userClass = table.numbers().whole(row, columns[0], "a class", 1, Limits.ROWS);
          Place place =
              new Place(
                  table
                      .numbers()
                      .whole(
                          row,
                          columns[1],
                          byState ? "a state" : "a queue length",
                          0,
                          Limits.BUFFER),
                  rateColumn < 0
                      ? ANY
                      : table.numbers().whole(row, rateColumn, "a rate", 0, Limits.RATE),
                  onColumn < 0 ? ANY : table.isOn(row, onColumn) ? 1 : 0);
          Cell cell = new Cell(table.numbers().decimal(row, columns[2], "a priority"), row.line());
          while (classes.size() < userClass) {
            classes.add(new TreeMap<>(Place.ORDER));
          }
          Cell earlier = classes.get(userClass - 1).put(place, cell);
          if (earlier != null && !(byUser && earlier.priority.compareTo(cell.priority) == 0)) {
            throw new BadInput(
                table.where(row),
                name(userClass, place.queue)
                    + place.link()
                    + " repeats line "
                    + earlier.line()
                    + "; give each once");
          }
        });
  }

  static PolicyTable read(Path file, Consumer<String> warnings) {
    return CsvFile.read(file, MEGABYTES, warnings, table -> new PolicyTable(file, table));
  }

  private String name(int userClass, int queue) {
    return "class " + userClass + (byState ? ", state " : ", queue ") + queue;
  }

  private int[] columns(CsvFile table) {
    int[] named =
        Stream.of("class", byState ? "state" : "queue", "priority")
            .mapToInt(table::column)
            .toArray();
    if (named[0] >= 0 && named[1] >= 0 && named[2] >= 0) {
      return named;
    }
    // Other headings are taken in order, unless a known one stands in another place.
    boolean inOrder =
        named[0] <= 0
            && (named[1] < 0 || named[1] == 1)
            && (named[2] < 0 || named[2] == 2)
            && rateColumn < 0
            && onColumn < 0;
    if (table.width() != 3 || !inOrder) {
      throw new BadInput(
          file.toString(),
          "the columns "
              + BadInput.quote(String.join(", ", table.header()))
              + " ("
              + table.width()
              + " in all) are not allowed; give class, queue and priority, or for an arm class,"
              + " state and priority");
    }
    return new int[] {0, 1, 2};
  }

  /**
   * Returns whole numbers with the priorities' order that are above 0 where those are, by class and
   * state; or names the missing cells.
   */
  int[][] priorities(Scenario scenario) {
    int count = scenario.classes().size();
    if (classes.size() > count) {
      long line = classes.get(classes.size() - 1).firstEntry().getValue().line();
      throw new BadInput(
          file + ":" + line,
          "class " + classes.size() + " is not allowed; the scenario has classes 1 to " + count);
    }
    List<List<BigDecimal>> priorities = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      Map<Place, Cell> cells = k < classes.size() ? classes.get(k) : Map.of();
      List<Place> places = places(scenario, k);
      missing.addAll(
          gaps(
              k + 1,
              places.stream().distinct().filter(place -> !cells.containsKey(place)).toList()));
      priorities.add(
          places.stream().map(cells::get).filter(Objects::nonNull).map(Cell::priority).toList());
    }
    if (!missing.isEmpty()) {
      throw new BadInput(
          file.toString(),
          "no priority for "
              + String.join("; ", missing.subList(0, Math.min(MOST_NAMED, missing.size())))
              + (missing.size() > MOST_NAMED ? "; and more" : "")
              + ". Every class needs "
              + (scenario.hasQueues() && !byState
                  ? "queues 0 to " + scenario.buffer()
                  : "each of its states"));
    }
    int[][] ranks = Ranks.exactly(priorities);
    int idle = Ranks.upTo(priorities, ranks, BigDecimal.ZERO);
    return Arrays.stream(ranks)
        .map(row -> Arrays.stream(row).map(rank -> rank + 1 - idle).toArray())
        .toArray(int[][]::new);
  }

  /** Returns where each of a class's states stands in the table. */
  private List<Place> places(Scenario scenario, int userClass) {
    if (scenario.hasQueues() && !byState) {
      return scenario.queueStates(userClass).stream()
          .map(
              state ->
                  new Place(
                      state.queue(),
                      rateColumn < 0 ? ANY : state.rate(),
                      onColumn < 0 ? ANY : state.on() ? 1 : 0))
          .toList();
    }
    if (rateColumn >= 0 || onColumn >= 0) {
      throw new BadInput(
          file.toString(),
          "the columns rate and on go with a queue's length; leave them out of a table of states");
    }
    return IntStream.range(0, scenario.states(userClass))
        .mapToObj(state -> new Place(state, ANY, ANY))
        .toList();
  }

  /** Names missing places, a run of them at a time. */
  private List<String> gaps(int userClass, List<Place> missing) {
    List<String> gaps = new ArrayList<>();
    for (int first = 0, last = 0; first < missing.size(); first = ++last) {
      Place from = missing.get(first);
      while (last + 1 < missing.size()
          && missing
              .get(last + 1)
              .equals(new Place(missing.get(last).queue + 1, from.rate, from.on))) {
        last++;
      }
      gaps.add(
          name(userClass, from.queue)
              + (last > first ? " to " + missing.get(last).queue : "")
              + from.link());
    }
    return gaps;
  }

  private List<List<BigDecimal>> allRows() {
    return classes.stream()
        .map(cells -> cells.values().stream().map(Cell::priority).toList())
        .toList();
  }

  /** Returns the lowest rank in {@link #content} whose priority is above 0. */
  int cutoff() {
    return Ranks.upTo(allRows(), Ranks.exactly(allRows()), BigDecimal.ZERO);
  }

  /** Returns the order of all the rows, and their places unless they are plain queue lengths. */
  Object content() {
    int[][] ranks = Ranks.exactly(allRows());
    if (!byState && rateColumn < 0 && onColumn < 0) {
      return ranks;
    }
    return new TreeMap<>(
        Map.of(
            "ranks",
            ranks,
            "rows",
            classes.stream()
                .map(
                    cells ->
                        cells.keySet().stream()
                            .map(
                                place ->
                                    (byState ? "state " : "queue ") + place.queue + place.link())
                            .toList())
                .toList()));
  }
}
