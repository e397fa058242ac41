package whittle.cli.input;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Every setting, with its help text. Its name is both a flag and a key in scenario files. */
public enum Key {
  RATES("R,...", "Packets that a served user sends per slot, one per class (default: 5,10)."),
  SHARES("S,...", "Relative class sizes, scaled to sum to 1 (default: equal)."),
  WEIGHTS("A,...", "Cost per packet and slot, one per class (default: 1)."),
  BUFFER("L", "Packets that a queue holds (default: 50)."),
  ALPHA("ALPHA", "Channels per user (default: 0.5)."),
  CHANNELS("M", "Channels, in place of --alpha, where there is one N."),
  AT_MOST("", "Serve at most M users in a slot, and not exactly M: a channel may stay unused."),
  ARRIVALS(
      "LAW",
      "Once, or once per class: uniform (default), poisson:MEAN, geometric:MEAN,"
          + " batch:SIZE:PROBABILITY, pmf:P0,P1,... or counts:FILE[:COLUMN]."),
  FADING(
      "MODEL",
      "Once, or once per class: none (default), on-off:P:Q, iid:RATE=PROBABILITY,...,"
          + " markov:RATES/ROW/... or trace:FILE[:COLUMN]."),
  BURSTS("MODEL", "Once, or once per class: none (default), on-off:P:Q or trace:FILE[:COLUMN]."),
  ARM(
      "FILE",
      "Once per class, in place of a queue: an arm of your own, as JSON, TOML or .npz; or "
          + StandardModels.FORMS
          + "."),
  POPULATION(
      "FILE",
      "Users who all differ, in place of --users and --shares: a CSV file with a row for each, or"
          + " arrays in .npz or JSON. A column that it lacks takes its flag's value."),
  SCENARIO("FILE", "A TOML file whose keys are these flags' names; flags override it."),
  FORMAT("table|json|csv", "How to print the result (default: table)."),
  USERS("N", "Users; 1000000, 1_000_000 and 1e6 are the same."),
  POLICY("POLICY", PolicyChoice.NAMES + "."),
  WINDOW("T", "The slots over which proportional-fair averages throughput (default: 100)."),
  LOOKAHEAD(
      "T", "The slots that lp-update plans for (default: 10; in an episode, all that remain)."),
  TIES("random|longest|shortest", "Who goes first at equal priority (default: random)."),
  START(
      "empty|full|fixed-point",
      "The users at slot 0 (default: empty); or state:I, or mix:W0,W1,... by state. Once, or once"
          + " per class."),
  SLOTS("T", "Measured slots (default: chosen from the inputs)."),
  WARMUP("W", "Slots left out at first, or auto (default)."),
  REPLICATIONS(
      "R", "Independent runs (default: 1; in converge, 16; episodes, chosen from the inputs)."),
  SEED("S", "Any 64-bit number (default: 1)."),
  ENGINE(
      "users|counts|auto",
      "Move each user, or only their counts (default: auto; in simulate with no horizon, users)."),
  KERNEL(
      "auto|vector|scalar", "The users engine's inner loops; changes no result (default: auto)."),
  THREADS("T", "The most threads to use; changes no result (default: all processors)."),
  PRECISION("P", "Run until the 95% half-width of the cost is at most P."),
  DELAYS("", "Report delay percentiles, from the packets of a sample of users."),
  DELAY_USERS(
      "N",
      "Users per class, or of a population, in that sample; implies --delays (default: 1000)."),
  EPSILON("E", "The L1 radius that defines the hitting time (default: 0.05)."),
  FLUID_ARRIVALS("LAW", "Compare with the fluid limit of this law, not of the simulated one."),
  HORIZON(
      "T",
      "Measure an episode of T slots from the start, and not the long run; inf with a discount."),
  DISCOUNT(
      "B",
      "What each slot counts against the one before, in an episode or in the index (default: 1)."),
  PATHS("P", "Tilted paths for each size (default: 20000)."),
  COST("C", "The most that the cost per user may be; a reward is a negative cost."),
  MEAN_DELAY("SLOTS", "The longest mean delay, in every class or for every user."),
  P99("SLOTS", "The longest 99th percentile of delay, likewise."),
  DROP_RATE("FRACTION", "The largest fraction of packets dropped, likewise."),
  TITLE("TEXT", "The report's title."),
  OUT("DIR", "The directory to write to."),
  SHARD("I/N", "Run only part I, from 0, of N balanced parts."),
  PENDING("N", "Run nothing; check the study and list which of N shards have work left."),
  COPY_TO("DIR", "Also copy the study, as DIR/study.toml, with every file that it names."),
  QUICK("", "Use fewer slots and replications."),
  RECORDING("FILE", "A table of numbers, perhaps compressed by gzip."),
  OUT_FILE("FILE", "The file to write, with a row for each slot."),
  COLUMN(
      "C",
      "The values, by name or by number from 1. With --time and without this, each row is one"
          + " packet."),
  WHERE("NAME=VALUE", "Keep only such rows; may be repeated."),
  TIME("C", "The column of each row's time, as a number or a date (default: a row is a slot)."),
  TIME_UNIT("s|ms|us", "The unit of times that are numbers (default: s)."),
  SLOT("LENGTH", "A slot's length, such as 1ms, 500us or 0.1s."),
  UNIT("packets|bytes|bit/s|kbit/s|Mbit/s", "What the values are (default: packets)."),
  PACKET("BYTES", "A packet's size (default: 1500)."),
  LEVELS("K", "At most K whole values, chosen to keep the mean."),
  MISSING("skip|zero|previous", "What to do with -, NA and empty cells (default: refuse them).");

  /** What describes the system, and the form of the output. */
  public static final List<Key> COMMON = List.copyOf(EnumSet.range(RATES, FORMAT));

  /** What describes a simulation. */
  public static final List<Key> RUNNING = List.copyOf(EnumSet.range(USERS, PRECISION));

  /** What makes an experiment an episode. */
  public static final List<Key> EPISODE = List.of(HORIZON, DISCOUNT);

  /** What the channels command must meet. */
  public static final List<Key> TARGETS = List.copyOf(EnumSet.range(COST, DROP_RATE));

  /** What describes a queue, and so what an arm replaces. */
  static final Set<Key> OF_QUEUES = EnumSet.of(RATES, WEIGHTS, BUFFER, ARRIVALS, FADING, BURSTS);

  /** What is a list by class already, so that a study sweeps it as a list of lists. */
  public static final List<Key> TRAFFIC = List.of(ARRIVALS, FADING, BURSTS);

  /** What says how to read a recording. */
  public static final List<Key> OF_RECORDINGS = List.copyOf(EnumSet.range(OUT_FILE, MISSING));

  private static final Set<Key> FLAG_ONLY =
      EnumSet.of(SCENARIO, SHARD, PENDING, COPY_TO, QUICK, RECORDING);

  private final String label;
  private final String help;

  Key(String label, String help) {
    this.label = label;
    this.help = help;
  }

  /** Returns an enum constant as users spell it. */
  public static String spell(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns the constant that this text spells, in any letter case. */
  public static <E extends Enum<E>> Optional<E> find(Class<E> type, String text) {
    String wanted = text.strip().replace('_', '-').replace(' ', '-');
    return Arrays.stream(type.getEnumConstants())
        .filter(each -> spell(each).equalsIgnoreCase(wanted))
        .findFirst();
  }

  public String flag() {
    return "--" + spell(this == OUT_FILE ? OUT : this);
  }

  /** Returns the value's placeholder in help, or nothing for a switch. */
  public String label() {
    return label;
  }

  public String help() {
    return help;
  }

  /** Returns whether the flag may be given more than once. */
  public boolean repeats() {
    return TRAFFIC.contains(this)
        || this == ARM
        || this == START
        || this == FLUID_ARRIVALS
        || this == POLICY
        || this == WHERE;
  }

  boolean allowedInFiles() {
    return !FLAG_ONLY.contains(this) && !OF_RECORDINGS.contains(this);
  }
}
