package whittle.cli.input;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import whittle.cli.input.CsvFile.Row;
import whittle.internal.limits.Limits;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.InputException;
import whittle.model.Roster;
import whittle.model.User;

/** Reads a population from a table with a row for each user. */
final class PopulationTable {
  /**
   * So many different cells of a column are read just once, which matters where they name files.
   */
  private static final int MOST_REMEMBERED = 10_000;

  private static final int MOST_TITLES = 20;

  /** The columns. */
  private enum Field {
    ID,
    COUNT,
    RATE,
    ARRIVALS,
    FADING,
    BURSTS,
    ARM,
    WEIGHT,
    STATE,
    QUEUE,
    RATE_NOW,
    ON
  }

  private static final List<String> NAMES =
      Arrays.stream(Field.values()).map(PopulationTable::name).toList();
  private static final List<Field> OF_QUEUES =
      List.of(Field.RATE, Field.ARRIVALS, Field.FADING, Field.BURSTS);

  private final CsvFile table;
  private final Settings settings;
  private final Folder folder;
  private final Map<Field, Integer> columns = new EnumMap<>(Field.class);
  private final boolean arms;
  private final BigDecimal weight;
  private final Models<Arm> armModels;
  private final Models<ArrivalLaw> laws;
  private final Models<Fading> fading;
  private final Models<Bursts> bursts;

  private PopulationTable(CsvFile table, Settings settings, Folder folder) {
    Consumer<String> warnings = settings.warnings();
    this.table = table;
    this.settings = settings;
    this.folder = folder;
    findColumns();
    arms =
        columns.containsKey(Field.ARM)
            || (settings.find(Key.ARM).isPresent()
                && OF_QUEUES.stream().noneMatch(columns::containsKey));
    weight = PopulationFile.weight(settings);
    armModels =
        new Models<>(
            Field.ARM,
            Key.ARM,
            Optional.empty(),
            given ->
                given.parts().stream()
                    .map(given::with)
                    .map(
                        one ->
                            StandardModels.arm(one)
                                .orElseGet(() -> ArmFile.read(one.path(), warnings).arm()))
                    .toArray(Arm[]::new));
    laws =
        new Models<>(
            Field.ARRIVALS,
            Key.ARRIVALS,
            Optional.of(ArrivalLaw.uniform()),
            given -> Laws.read(given, warnings));
    fading =
        new Models<>(
            Field.FADING,
            Key.FADING,
            Optional.of(Fading.none()),
            given -> Links.fading(given, warnings));
    bursts =
        new Models<>(
            Field.BURSTS,
            Key.BURSTS,
            Optional.of(Bursts.none()),
            given -> Links.bursts(given, warnings));
  }

  /** Adds the file's users, and returns whether they are arms. */
  static boolean read(Path file, Settings settings, Folder folder, Roster.Builder roster) {
    return CsvFile.read(
        file,
        ArmParts.MEGABYTES,
        settings.warnings(),
        layout -> layout,
        top -> preamble(file, top),
        table -> {
          PopulationTable users = new PopulationTable(table, settings, folder);
          long[] rows = {0};
          table.forEachRow(row -> users.add(row, ++rows[0], roster));
          table.requireNoRowAsComment();
          table.numbers().requireSurePoints();
          return users.arms;
        });
  }

  /** The header is the first of the top rows that names the most columns. */
  private static int preamble(Path file, List<Row> top) {
    long[] known =
        top.stream()
            .limit(MOST_TITLES)
            .mapToLong(
                row ->
                    row.cells().stream().flatMap(cell -> field(cell).stream()).distinct().count())
            .toArray();
    long most = Arrays.stream(known).max().orElse(0);
    if (most == 0) {
      throw new BadInput(
          file.toString(),
          "no header names its columns; begin with a row such as id,rate,arrivals or id,arm,state");
    }
    return 1 + (int) Arrays.stream(known).takeWhile(count -> count < most).count();
  }

  /** The flags' own names do too. */
  private static Optional<Field> field(String heading) {
    return Key.find(Field.class, heading.replaceFirst("(?i)^(rate|weight)s$", "$1"));
  }

  private static String name(Field field) {
    return field.name().toLowerCase(Locale.ROOT);
  }

  private void findColumns() {
    for (int i = 0; i < table.header().size(); i++) {
      String heading = table.header().get(i);
      Optional<Field> field = field(heading);
      if (field.isPresent() && columns.put(field.get(), i) != null) {
        throw new BadInput(
            table.file().toString(),
            "several columns are called " + name(field.get()) + "; rename all but one");
      }
      if (field.isEmpty() && !heading.isEmpty()) {
        settings
            .warnings()
            .accept(
                table.file()
                    + ": the column "
                    + BadInput.quote(heading)
                    + " is not used"
                    + BadInput.nearest(heading, NAMES)
                        .map(near -> "; did you mean " + near + "?")
                        .orElse("."));
      }
    }
  }

  private void add(Row row, long number, Roster.Builder roster) {
    String given = has(row, Field.ID) ? row.text(column(Field.ID)) : "";
    String id = given.isEmpty() ? String.valueOf(number) : given;
    Supplier<String> place = () -> table.where(row) + ": user " + BadInput.quote(id);
    if (id.indexOf(TextFile.UNDECODED) >= 0) {
      throw new BadInput(place.get(), "the id is in an unknown encoding; save the file as UTF-8");
    }
    try {
      roster.add(placed(row, arms ? arm(row) : queue(row)).id(id));
    } catch (BadInput bad) {
      throw bad.within(place.get());
    } catch (InputException refusal) {
      throw PopulationFile.blame(place.get(), refusal);
    }
  }

  private User arm(Row row) {
    for (Field field : OF_QUEUES) {
      if (has(row, field)) {
        throw new BadInput(
            name(field),
            "this describes a queue, and the users are arms; make every user the one or the other");
      }
    }
    return User.of(armModels.of(row, true));
  }

  private User queue(Row row) {
    Bursts source = bursts.of(row, false);
    int rate =
        has(row, Field.RATE)
            ? whole(row, Field.RATE, "a rate", 1, Limits.RATE)
            : PopulationFile.single(settings, Key.RATES)
                .orElseThrow(() -> missing(Field.RATE, Key.RATES))
                .smallWhole();
    return User.of(
        rate,
        laws.of(row, columns.containsKey(Field.ARRIVALS) && source.whileOn().isEmpty()),
        fading.of(row, false),
        source);
  }

  private User placed(Row row, User kind) {
    if (columns.containsKey(Field.WEIGHT)
        && !has(row, Field.WEIGHT)
        && settings.find(Key.WEIGHTS).isEmpty()) {
      settings.warnings().accept(table.file() + ": some rows have no weight, and are given 1.");
    }
    User user =
        kind.weight(
            has(row, Field.WEIGHT)
                ? table.numbers().decimal(row, column(Field.WEIGHT), "a weight")
                : weight);
    if (has(row, Field.COUNT)) {
      user = user.count(whole(row, Field.COUNT, "a count", 1, Limits.ROSTER_USERS));
    }
    if (has(row, Field.STATE)) {
      user = user.state(whole(row, Field.STATE, "a state", 0, Limits.BUFFER));
    }
    if (has(row, Field.QUEUE)) {
      user = user.queue(whole(row, Field.QUEUE, "a queue length", 0, Limits.BUFFER));
    }
    if (has(row, Field.RATE_NOW)) {
      user = user.rateNow(whole(row, Field.RATE_NOW, "the present rate", 0, Limits.RATE));
    }
    return has(row, Field.ON) ? user.on(table.isOn(row, column(Field.ON))) : user;
  }

  private int column(Field field) {
    return columns.getOrDefault(field, Integer.MAX_VALUE);
  }

  private boolean has(Row row, Field field) {
    return !row.cell(column(field)).isEmpty();
  }

  private int whole(Row row, Field field, String what, int low, int high) {
    return table.numbers().whole(row, column(field), what, low, high);
  }

  private static BadInput missing(Field field, Key key) {
    return new BadInput(
        name(field),
        "missing; give it in this row, or give " + key.flag() + " for the rows that have none");
  }

  /** A column of models, which are spelt as in its flag. */
  private final class Models<T> {
    private final Field field;
    private final Key key;
    private final Function<Value, T[]> reader;
    private final Optional<T> usual;
    private final Optional<T> ofFlag;
    private final Map<String, T> known = new HashMap<>();

    Models(Field field, Key key, Optional<T> usual, Function<Value, T[]> reader) {
      this.field = field;
      this.key = key;
      this.reader = reader;
      this.usual = usual;
      ofFlag = settings.find(key).map(this::one);
    }

    private T one(Value given) {
      T[] models = reader.apply(given);
      if (models.length > 1) {
        throw given.refuse(PopulationFile.JUST_ONE);
      }
      return models[0];
    }

    /** Takes whether an empty cell is a mistake, unless the flag was given. */
    T of(Row row, boolean needed) {
      if (!has(row, field)) {
        return ofFlag.or(() -> usual.filter(any -> !needed)).orElseThrow(() -> missing(field, key));
      }
      String text = row.cell(column(field));
      T model = known.get(text);
      if (model == null) {
        model = one(new Value(List.of(text), name(field), List.of(), folder));
        if (known.size() < MOST_REMEMBERED) {
          known.put(text, model);
        }
      }
      return model;
    }
  }
}
