package whittle.cli.input;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import whittle.experiment.Analysis;
import whittle.experiment.EngineType;
import whittle.experiment.Episode;
import whittle.experiment.KernelType;
import whittle.experiment.Simulation;
import whittle.internal.guard.Require;
import whittle.internal.limits.Limits;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Turns settings into the library's inputs. */
public final class Inputs {
  private static final String DEFAULT_DELAY_USERS = "1000";

  private final Settings settings;
  private @Nullable List<ArmFile> arms;

  private final ObjDoubleConsumer<String> progress;
  private final Map<String, Policy> ownPolicies;

  /** By their buffers, of which a study may have several. */
  private final Map<Optional<Integer>, PopulationFile> files = new HashMap<>();

  /** Whether a population stands only for its classes, whose size may then grow. */
  private boolean asClasses;

  public Inputs(Settings settings) {
    this(settings, (task, fraction) -> {});
  }

  /** Takes who hears of each pass over a population's users. */
  public Inputs(Settings settings, ObjDoubleConsumer<String> progress) {
    this(settings, progress, Map.of());
  }

  /** Also takes policies that are no files, by the words that stand for them in the flag. */
  public Inputs(
      Settings settings, ObjDoubleConsumer<String> progress, Map<String, Policy> ownPolicies) {
    this.ownPolicies = ownPolicies;
    this.settings = settings;
    this.progress = progress;
  }

  /** Returns these inputs for work on classes, where a population's starts are a mix for each. */
  public Inputs asClasses() {
    Inputs other = new Inputs(settings, progress, ownPolicies);
    other.asClasses = true;
    return other;
  }

  /** Returns the population's file, if there is one. It is read once. */
  public Optional<PopulationFile> populationFile() {
    return settings
        .find(Key.POPULATION)
        .map(any -> populationFile(settings.find(Key.BUFFER).map(Value::smallWhole)));
  }

  /** Likewise for one of a study's buffers. */
  public PopulationFile populationFile(Optional<Integer> buffer) {
    return files.computeIfAbsent(buffer, key -> new PopulationFile(settings, buffer, progress));
  }

  /** Returns a population's users with the channels that were given, or else alpha's share. */
  public Population withChannels(Roster roster, BigDecimal alpha) {
    refuseUsers();
    return settings
        .find(Key.CHANNELS)
        .map(channels -> roster.population(channels.whole()))
        // One user has no half of a channel.
        .orElseGet(
            () ->
                roster.users() == 1 && settings.find(Key.ALPHA).isEmpty()
                    ? roster.population(1)
                    : roster.population(alpha));
  }

  /** Returns the users of the population's file, if there is one. */
  public Optional<Population> ownPopulation() {
    return populationFile()
        .map(PopulationFile::roster)
        .map(
            roster -> {
              Population population = withChannels(roster, alpha().decimal());
              Alphas.nearMiss(alpha().decimal(), roster.users()).ifPresent(settings.warnings());
              return population;
            });
  }

  /** Returns the users with a channel each, whatever alpha or channels a file has. */
  public Population withAllChannels() {
    Optional<Roster> roster = populationFile().map(PopulationFile::roster);
    if (roster.isPresent()) {
      refuseUsers();
      return roster.get().population(roster.get().users());
    }
    long users =
        settings
            .find(Key.USERS)
            .orElseThrow(
                () ->
                    new BadInput(Key.USERS.flag(), "missing; give --users N, or --population FILE"))
            .whole();
    return ofClasses().population(users, users);
  }

  private void refuseUsers() {
    if (!asClasses && settings.find(Key.USERS).isPresent()) {
      throw settings
          .require(Key.USERS)
          .refuse("a population has its own users; only gap and converge repeat it");
    }
  }

  /** Returns those users, or else the scenario at the size that was given, or at this one. */
  public Population population(Scenario scenario, String usualSize) {
    return ownPopulation()
        .orElseGet(() -> population(scenario, settings.get(Key.USERS, usualSize).whole()));
  }

  public Settings settings() {
    return settings;
  }

  /** Returns a builder with the classes, leaving their traffic, the buffer and alpha to be set. */
  public Scenario.Builder classes() {
    Scenario.Builder builder = Scenario.builder().atMost(settings.isOn(Key.AT_MOST));
    settings
        .find(Key.RATES)
        .ifPresent(
            rates -> builder.rates(rates.items().stream().mapToInt(Value::smallWhole).toArray()));
    settings.find(Key.SHARES).ifPresent(shares -> builder.shares(decimals(shares)));
    settings.find(Key.WEIGHTS).ifPresent(weights -> builder.weights(decimals(weights)));
    if (!arms().isEmpty()) {
      builder.arms(arms().stream().map(ArmFile::arm).toArray(Arm[]::new));
    }
    return builder;
  }

  /** Returns the arm files, which are read once. */
  public List<ArmFile> arms() {
    if (arms == null) {
      List<Value> given =
          settings.find(Key.ARM).filter(any -> settings.find(Key.POPULATION).isEmpty()).stream()
              .flatMap(all -> all.parts().stream().map(all::with))
              .toList();
      if (given.size() > Limits.CLASSES) {
        throw new InputException(
            "arm", given.size() + " classes are not allowed; use 1 to " + Limits.CLASSES);
      }
      Map<String, ArmFile> read = new HashMap<>();
      arms =
          given.stream().map(each -> read.computeIfAbsent(each.text(), text -> arm(each))).toList();
    }
    return arms;
  }

  private ArmFile arm(Value given) {
    return StandardModels.read(given)
        .orElseGet(() -> ArmFile.read(given.path(), settings.warnings()));
  }

  /** Reads a value of one of {@link Key#TRAFFIC}. */
  public Traffic traffic(Key key, Value value) {
    return Traffic.read(key, value, settings.warnings());
  }

  public Scenario scenario() {
    return ownPopulation().map(Population::scenario).orElseGet(this::ofClasses);
  }

  private Scenario ofClasses() {
    Scenario.Builder builder = classes();
    Key.TRAFFIC.forEach(
        key ->
            settings.find(key).ifPresent(value -> traffic(key, value).setting().accept(builder)));
    settings.find(Key.BUFFER).ifPresent(buffer -> builder.buffer(buffer.smallWhole()));
    return checked(builder.alpha(alpha().decimal()).build());
  }

  /** Returns the scenario, after a warning if it makes no use of the arrivals that were given. */
  public Scenario checked(Scenario scenario) {
    if (settings.find(Key.ARRIVALS).isPresent()
        && scenario.classes().stream().allMatch(each -> each.bursts().whileOn().isPresent())) {
      settings.warnings().accept("--arrivals is not used: a trace of bursts brings its own law.");
    }
    return scenario;
  }

  public Value alpha() {
    return settings.get(Key.ALPHA, "0.5");
  }

  public Optional<ArrivalLaw[]> laws(Key key) {
    return settings.find(key).map(value -> Laws.read(value, settings.warnings()));
  }

  /** Returns the scenario at one size, with the channels that were given, if any. */
  public Population population(Scenario scenario, long users) {
    Population population = sized(scenario, users);
    Alphas.nearMiss(alpha().decimal(), users).ifPresent(settings.warnings());
    return population;
  }

  /** Returns the same without a warning, for a study, whose report gives it. */
  public Population sized(Scenario scenario, long users) {
    return settings
        .find(Key.CHANNELS)
        .map(channels -> scenario.population(users, channels.whole()))
        .orElseGet(() -> scenario.population(users));
  }

  /** Returns the list of sizes. Channels may be given only with one. */
  public List<Long> sizes(String otherwise) {
    List<Long> sizes =
        settings.get(Key.USERS, otherwise).items().stream().map(Value::whole).toList();
    if (sizes.size() > 1 && settings.find(Key.CHANNELS).isPresent()) {
      throw settings
          .require(Key.CHANNELS)
          .refuse("channels need a single number of users; use alpha");
    }
    return sizes;
  }

  /** Returns the scenario as rounded to a number of users, if one was given. */
  public Scenario roundedIfSized(Scenario scenario) {
    return populationIfSized(scenario).map(Population::scenario).orElse(scenario);
  }

  public Optional<Population> populationIfSized(Scenario scenario) {
    if (settings.find(Key.POPULATION).isPresent()) {
      return ownPopulation();
    }
    if (settings.find(Key.USERS).isEmpty() && settings.find(Key.CHANNELS).isPresent()) {
      throw settings
          .require(Key.CHANNELS)
          .refuse("channels need a number of users; give --users too, or use --alpha");
    }
    return settings.find(Key.USERS).map(users -> population(scenario, users.whole()));
  }

  public List<PolicyChoice> policies(String otherwise) {
    Map<String, Policy> ready = new HashMap<>(ownPolicies);
    Stream.of(window().map(Policy::proportionalFair), lookahead().map(Policy::lpUpdate))
        .flatMap(Optional::stream)
        .forEach(tuned -> ready.put(tuned.name(), tuned));
    return PolicyChoice.read(settings.get(Key.POLICY, otherwise), ready, settings.warnings());
  }

  /** Returns the policies to set side by side, of which none may be given twice. */
  public List<PolicyChoice> differentPolicies() {
    List<PolicyChoice> choices = policies("whittle");
    if (choices.stream().map(PolicyChoice::name).distinct().count() < choices.size()) {
      throw settings.require(Key.POLICY).refuse("two of its values are the same; give each once");
    }
    return choices;
  }

  public Optional<Integer> lookahead() {
    return settings.find(Key.LOOKAHEAD).map(Value::smallWhole);
  }

  public Optional<Double> window() {
    return settings.find(Key.WINDOW).map(window -> window.decimal().doubleValue());
  }

  /** Returns the policy that whittle is compared with, unless others are named. */
  public String rival() {
    return ownPopulation().map(own -> own.scenario().hasQueues()).orElse(arms().isEmpty())
        ? Policy.MAX_WEIGHT.name()
        : "lp-priority";
  }

  public PolicyChoice policy() {
    List<PolicyChoice> policies = policies("whittle");
    if (policies.size() > 1) {
      throw settings
          .require(Key.POLICY)
          .refuse("give one policy here; simulate, converge and sweep compare several");
    }
    return policies.get(0);
  }

  public Value ties() {
    return settings.get(Key.TIES, Key.spell(Ties.RANDOM));
  }

  public Value start() {
    return settings.get(Key.START, Key.spell(Start.EMPTY));
  }

  /** Returns the one start of a command that is no study. */
  public InitialState initialState() {
    InitialState given = StartLists.byClass(start());
    return ownPopulation()
        .filter(any -> asClasses)
        .map(own -> Analysis.startByClass(own, ties().choice(Ties.class), given))
        .orElse(given);
  }

  /**
   * Returns the episode, from the empty start, if there is a horizon. Otherwise the discount and
   * these keys mean nothing: as flags they are refused, and in a file ignored.
   */
  public Optional<Episode> horizon(Key... ofEpisodesAlone) {
    Optional<Value> horizon = settings.find(Key.HORIZON);
    if (horizon.isEmpty()) {
      for (Key key : Stream.concat(Stream.of(Key.DISCOUNT), Stream.of(ofEpisodesAlone)).toList()) {
        if (settings.find(key).filter(Value::isFlag).isPresent()) {
          throw new BadInput(
              key.flag(), "here this is for an episode; give --horizon too, or leave it out");
        }
      }
    }
    return horizon.map(
        slots -> {
          double discount = settings.get(Key.DISCOUNT, "1").decimal().doubleValue();
          return slots.text().matches("(?i)\\+?inf(inity)?")
              ? Episode.endless(discount)
              : Episode.of(slots.smallWhole(), discount);
        });
  }

  /** Likewise, from the start that was given. */
  public Optional<Episode> episode(Key... ofEpisodesAlone) {
    return horizon(ofEpisodesAlone).map(episode -> episode.from(initialState()));
  }

  /** Refuses these flags beside a horizon, and a number of slots from a file too. */
  public void refuseInEpisode(Key... keys) {
    for (Key key : keys) {
      Optional<Value> given =
          key == Key.SLOTS ? unlessAuto(key) : settings.find(key).filter(Value::isFlag);
      if (given.isPresent()) {
        throw new BadInput(
            given.get().origin(), "this is for the long run; leave it or the horizon out");
      }
    }
  }

  public double epsilon() {
    return Require.positive("epsilon", settings.get(Key.EPSILON, "0.05").decimal().doubleValue());
  }

  /** Returns the users per class whose packets are to be followed, if any are. */
  public Optional<Integer> delayUsers() {
    boolean wanted =
        settings
            .find(Key.DELAYS)
            .map(Value::isTrue)
            .orElse(settings.find(Key.DELAY_USERS).isPresent());
    return wanted
        ? Optional.of(settings.get(Key.DELAY_USERS, DEFAULT_DELAY_USERS).smallWhole())
        : Optional.empty();
  }

  /** Returns the options that a study cannot vary: all but the policy, the ties and the start. */
  public Simulation.Builder fixedOptions(EngineType otherwise) {
    Simulation.Builder options = Simulation.builder();
    options.engine(settings.get(Key.ENGINE, Key.spell(otherwise)).choice(EngineType.class));
    settings.find(Key.KERNEL).ifPresent(kernel -> options.kernel(kernel.choice(KernelType.class)));
    settings.find(Key.THREADS).ifPresent(threads -> options.threads(threads.smallWhole()));
    settings.find(Key.SEED).ifPresent(seed -> options.seed(seed.seed()));
    settings.find(Key.REPLICATIONS).ifPresent(count -> options.replications(count.smallWhole()));
    settings
        .find(Key.PRECISION)
        .ifPresent(width -> options.precision(width.decimal().doubleValue()));
    unlessAuto(Key.SLOTS).ifPresent(slots -> options.slots(slots.whole()));
    unlessAuto(Key.WARMUP).ifPresent(slots -> options.warmup(slots.whole()));
    return options;
  }

  /** Returns all the options but the policy. */
  public Simulation.Builder options(EngineType otherwise) {
    return fixedOptions(otherwise).ties(ties().choice(Ties.class)).start(initialState());
  }

  public Optional<Value> unlessAuto(Key key) {
    return settings.find(key).filter(value -> !value.text().equalsIgnoreCase("auto"));
  }

  private static List<BigDecimal> decimals(Value list) {
    return list.items().stream().map(Value::decimal).toList();
  }
}
