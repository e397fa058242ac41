package whittle.cli.input;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Priorities;
import whittle.model.Scenario;

/** A CSV of class (from 1), queue and priority. Rows past a scenario's buffer are not used. */
final class PolicyTable {
  private static final int MEGABYTES = 200;
  private static final int MOST_NAMED = 5;

  private final Path file;
  private final List<TreeMap<Integer, Cell>> classes = new ArrayList<>();

  private record Cell(BigDecimal priority, long line) {}

  private PolicyTable(Path file, CsvFile table) {
    this.file = file;
    int[] columns = columns(table);
    table.forEachRow(
        row -> {
          int userClass = table.numbers().whole(row, columns[0], "a class", 1, Limits.CLASSES);
          int queue = table.numbers().whole(row, columns[1], "a queue length", 0, Limits.BUFFER);
          Cell cell = new Cell(table.numbers().decimal(row, columns[2], "a priority"), row.line());
          while (classes.size() < userClass) {
            classes.add(new TreeMap<>());
          }
          Cell earlier = classes.get(userClass - 1).put(queue, cell);
          if (earlier != null) {
            throw new BadInput(
                table.where(row),
                "class "
                    + userClass
                    + ", queue "
                    + queue
                    + " repeats line "
                    + earlier.line()
                    + "; give each once");
          }
        });
  }

  static PolicyTable read(Path file, Consumer<String> warnings) {
    return CsvFile.read(file, MEGABYTES, warnings, table -> new PolicyTable(file, table));
  }

  private int[] columns(CsvFile table) {
    int[] named = Stream.of("class", "queue", "priority").mapToInt(table::column).toArray();
    if (named[0] >= 0 && named[1] >= 0 && named[2] >= 0) {
      return named;
    }
    // Other headings are taken in order, unless a known one stands in another place.
    boolean inOrder =
        (named[0] <= 0) && (named[1] < 0 || named[1] == 1) && (named[2] < 0 || named[2] == 2);
    if (table.width() != 3 || !inOrder) {
      throw new BadInput(
          file.toString(),
          "the columns "
              + BadInput.quote(String.join(", ", table.header()))
              + " ("
              + table.width()
              + " in all) are not allowed; give class, queue and priority");
    }
    return new int[] {0, 1, 2};
  }

  /** Returns the priorities' exact order, by class and queue length, or names the missing cells. */
  int[][] ranks(Scenario scenario) {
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
      TreeMap<Integer, Cell> cells = k < classes.size() ? classes.get(k) : new TreeMap<>();
      for (int queue = 0; queue <= scenario.buffer(); queue++) {
        if (!cells.containsKey(queue)) {
          Integer next = cells.higherKey(queue);
          int last = next == null ? scenario.buffer() : Math.min(next - 1, scenario.buffer());
          missing.add(
              "class " + (k + 1) + ", queue " + queue + (last > queue ? " to " + last : ""));
          queue = last;
        }
      }
      priorities.add(
          cells.headMap(scenario.buffer(), true).values().stream().map(Cell::priority).toList());
    }
    if (!missing.isEmpty()) {
      throw new BadInput(
          file.toString(),
          "no priority for "
              + String.join("; ", missing.subList(0, Math.min(MOST_NAMED, missing.size())))
              + (missing.size() > MOST_NAMED ? "; and more" : "")
              + ". Every class needs queues 0 to "
              + scenario.buffer());
    }
    return Priorities.ranks(priorities);
  }

  /** Returns the order of all the rows, which does not depend on how the file was saved. */
  int[][] allRanks() {
    return Priorities.ranks(
        classes.stream()
            .map(cells -> cells.values().stream().map(Cell::priority).toList())
            .toList());
  }
}
