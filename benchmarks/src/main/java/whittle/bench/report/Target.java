package whittle.bench.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import whittle.cli.input.BadInput;
import whittle.stats.Estimate;

/**
 * A ratio of two times within one run, and the speed that the project holds itself to there.
 *
 * @param scale converts the ratio of times per call, where it should be one per user
 */
record Target(String name, Case above, Case below, double scale, Limit limit, double value) {
  /** Which way the value binds. */
  enum Limit {
    AT_LEAST,
    AT_MOST,
    /** The ratio is only reported. */
    NONE
  }

  static final Case YARDSTICK = new Case("slot.c", new TreeMap<>()).with("users", Case.MILLION);
  static final List<String> SCENARIOS =
      List.of("small-buffer", "overloaded", "16-class", "two-byte");

  private static final Case SLOT = Case.slot();
  private static final Case PLAIN = Case.baseline();
  private static final Case COUNTS = SLOT.with("engine", "counts");
  private static final Case QUICKSELECT = Case.mask("quickselect", "steady");

  /** This one binds only with AVX-512. */
  private static final Target MASK =
      faster("mask scheduler over quickselect", QUICKSELECT, Case.mask("vector", "steady"), 30);

  static final Case LONG_INDEX = Case.theory("index", "poisson", 1_999);

  static final List<Target> HEADLINES =
      List.of(
          shown("users slot over the plain baseline", PLAIN, SLOT),
          shown("users slot's time over the C yardstick's", SLOT, YARDSTICK),
          faster("scalar kernel over the plain baseline", PLAIN, SLOT.with("engine", "scalar"), 4),
          faster("counts slot over users slot", SLOT, COUNTS, 20),
          MASK,
          faster(
              "mask scheduler on the scalar kernel over quickselect",
              QUICKSELECT,
              Case.mask("scalar", "steady"),
              5),
          shown(
              "index-list scheduler over quickselect",
              Case.scheduler("quickselect"),
              Case.scheduler("counting")),
          shown(
              "index-list scheduler over a sort",
              Case.scheduler("sort"),
              Case.scheduler("counting")));

  static final List<Target> ALL =
      Stream.of(
              HEADLINES,
              againstBaselines(),
              scaling(),
              ownPolicies(),
              episodes(),
              populations(),
              others())
          .flatMap(List::stream)
          .toList();

  private static List<Target> others() {
    return List.of(
        new Target(
            "a dense arm's index, time over a Poisson queue's, 2,000 states",
            LONG_INDEX.with("arrivals", "dense"),
            LONG_INDEX,
            1,
            Limit.AT_MOST,
            2),
        shown(
            "process: simulate --slots 3000 over the same with --kernel scalar",
            Case.process("simulate --slots 3000 --kernel scalar"),
            Case.process("simulate --slots 3000")));
  }

  private static List<Target> againstBaselines() {
    return List.of(
        shown(
            "mask scheduler over quickselect, with a cut-off that jumps",
            Case.mask("quickselect", "jumping"),
            Case.mask("vector", "jumping")),
        shown("users slot with AVX2 alone over the plain baseline", PLAIN, SLOT.onAvx2()),
        shown(
            "mask scheduler with AVX2 alone over quickselect",
            QUICKSELECT,
            Case.mask("vector", "steady").onAvx2()),
        overPlain("overloaded", "whittle", 15),
        overPlain("16-class", "whittle", 15),
        overPlain("small-buffer", "whittle", 15),
        overPlain("two-byte", "whittle", 15),
        shown(
            "fair over a plain loop with quickselect",
            PLAIN.with("policy", "fair"),
            SLOT.with("policy", "fair")),
        overPlain("ten-state", "whittle", 4),
        overPlain("fading", "whittle", 4),
        overPlain("fading", "proportional-fair", 1.5));
  }

  private static List<Target> ownPolicies() {
    String own = "whittle-on-counts";
    return List.of(
        overRelease("reference", "round-robin"),
        overRelease("reference", "id"),
        overRelease("reference", "ftva"),
        overRelease("trace", "whittle"),
        addsAFifth(
            "fair's time over 1.1.0's",
            Case.run("reference", "fair"),
            Case.run("reference", "fair").released()),
        addsAFifth(
            "proportional-fair's time over 1.1.0's",
            Case.run("fading", "proportional-fair"),
            Case.run("fading", "proportional-fair").released()),
        addsAFifth("whittle as a counts policy, users engine", SLOT.with("policy", own), SLOT),
        addsAFifth("whittle as a counts policy, counts engine", COUNTS.with("policy", own), COUNTS),
        addsAFifth("whittle as a stepping loop, users engine", Case.step("vector"), SLOT),
        addsAFifth("whittle as a stepping loop, counts engine", Case.step("counts"), COUNTS));
  }

  private static List<Target> episodes() {
    Case bernoulli = Case.episodeBound("bernoulli");
    Case queues = Case.episodeBound("queues");
    return List.of(
        faster("episodes: the bound of bernoulli:40 over HiGHS", bernoulli.byHighs(), bernoulli, 5),
        faster(
            "episodes: the bound of the queues from full over HiGHS", queues.byHighs(), queues, 5),
        faster(
            "episodes: a slot of lp-update over one linprog",
            Case.replan().byHighs(),
            Case.replan(),
            10),
        new Target(
            "episodes: time on counts, N = 1e12 over 1e6",
            Case.episode().with("users", Case.MILLION * Case.MILLION),
            Case.episode(),
            1,
            Limit.AT_MOST,
            1.2),
        new Target(
            "episodes: the bound's time per class, 32 classes over 4",
            queues.with("classes", 32),
            queues.with("classes", 4),
            1.0 / 8,
            Limit.AT_MOST,
            1.2));
  }

  private static List<Target> populations() {
    Case million = Case.rosterSlot("two-state", Case.MILLION);
    // markovianbandit takes each user alone, so a twentieth of them stand for all.
    Case theirs = Case.rosterIndex().by("markovianbandit").with("users", 5_000);
    return List.of(
        faster(
            "populations: a slot of 1e6 two-state users over NumPy",
            million.by("numpy"),
            million,
            3),
        nearPlain("two-state"),
        nearPlain("queues"),
        new Target(
            "populations: the indices of 1e5 two-state users over markovianbandit",
            theirs,
            Case.rosterIndex(),
            20,
            Limit.AT_LEAST,
            20),
        tenTimesTheRows("time", 15),
        tenTimesTheRows("memory", 10));
  }

  private static Target nearPlain(String model) {
    Case few = Case.rosterSlot(model, 20);
    return new Target(
        "populations: a slot of 20 users, " + model + ", time over a plain loop's",
        few,
        few.by("plain"),
        1,
        Limit.AT_MOST,
        2);
  }

  private static Target tenTimesTheRows(String what, double most) {
    return new Target(
        "populations: " + what + " from file to result, 1e6 rows over 1e5",
        Case.table(what, Case.MILLION),
        Case.table(what, Case.MILLION / 10),
        1,
        Limit.AT_MOST,
        most);
  }

  private static Target overRelease(String scenario, String policy) {
    Case run = Case.run(scenario, policy);
    return faster(
        scenario + ", " + policy + ", over release " + Case.RELEASE, run.released(), run, 1.5);
  }

  private static Target addsAFifth(String name, Case with, Case without) {
    return new Target("public interfaces: " + name, with, without, 1, Limit.AT_MOST, 1.2);
  }

  private static List<Target> scaling() {
    Case large = SLOT.with("users", 10 * Case.MILLION);
    Case classes = SLOT.with("scenario", "16-class");
    long trillion = Case.MILLION * Case.MILLION;
    return List.of(
        shown("counts slot over users slot, 16 classes", classes, classes.with("engine", "counts")),
        faster("two threads over one, N = 1e7", large, large.with("threads", 2), 1.7),
        new Target(
            "time per user, N = 1e8 over 1e6",
            SLOT.with("users", 100 * Case.MILLION),
            SLOT,
            0.01,
            Limit.AT_MOST,
            1.3),
        new Target(
            "counts slot's time, N = 1e12 over 1e6",
            COUNTS.with("users", trillion),
            COUNTS,
            1,
            Limit.AT_MOST,
            2),
        new Target(
            "tilted slot's time over a counts slot's",
            Case.tail("slot", Case.MILLION),
            COUNTS,
            1,
            Limit.AT_MOST,
            1.5),
        shown(
            "a prediction's time, N = 1e12 over 1e6",
            Case.tail("predict", trillion),
            Case.tail("predict", Case.MILLION)));
  }

  /** Returns the ratios with this text in their names. */
  static List<Target> named(String text) {
    if (text.isBlank()) {
      throw new BadInput("--ratio", "give a word");
    }
    List<Target> found = ALL.stream().filter(target -> target.name().contains(text)).toList();
    if (found.isEmpty()) {
      throw new BadInput(
          "--ratio", "no ratio's name has " + BadInput.quote(text) + "; a report lists the names");
    }
    return found;
  }

  static Target faster(String name, Case slow, Case fast, double factor) {
    return new Target(name, slow, fast, 1, Limit.AT_LEAST, factor);
  }

  private static Target shown(String name, Case slow, Case fast) {
    return new Target(name, slow, fast, 1, Limit.NONE, Double.NaN);
  }

  private static Target overPlain(String scenario, String policy, double factor) {
    return faster(
        scenario + ", " + policy + ", over its plain loop",
        PLAIN.with("scenario", scenario).with("policy", policy),
        SLOT.with("scenario", scenario).with("policy", policy),
        factor);
  }

  /** Returns this target as it stands for the run's vector units. */
  Target in(SavedRun run) {
    return equals(MASK) && !run.usedAvx512() ? shown(name, above, below) : this;
  }

  /** Returns the ratio, if the run has both its cases. */
  Optional<Estimate> ratio(Map<Case, Score> scores) {
    return Optional.ofNullable(scores.get(above))
        .flatMap(
            top -> Optional.ofNullable(scores.get(below)).map(bottom -> top.over(bottom, scale)));
  }

  /** A target is met, or missed, only if the whole interval says so. */
  String verdict(Estimate ratio) {
    boolean over = ratio.low() >= value;
    boolean under = ratio.high() <= value;
    return limit == Limit.NONE
        ? ""
        : !over && !under ? "undecided" : over == (limit == Limit.AT_LEAST) ? "yes" : "NO";
  }
}
