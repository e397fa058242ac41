package whittle.experiment;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import whittle.experiment.ChannelsResult.Reading;
import whittle.experiment.ChannelsResult.Trial;
import whittle.experiment.ChannelsResult.Verdict;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.internal.measure.DelayGroups;
import whittle.internal.run.Run;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * Says what one run shows of some targets. A search looks at many runs, so each decision is held to
 * a chance of 1 in 500 of being wrong, however many classes or users it is about.
 */
final class TargetJudge {
  private static final double WRONG = 0.002;
  private static final double USUAL_QUANTILE = 0.975;

  /** Those of a user's 16 batches. A class has more, and so is judged a little too strictly. */
  private static final int DEGREES = 15;

  /** The share of packets that may be later than a 99th percentile. */
  private static final double LATE = 0.01;

  /** If no event was seen, no more than so many were due, but for that chance. */
  private static final double UNSEEN_EVENTS = -StrictMath.log(WRONG);

  private final Run run;
  private final SimulationResult result;
  private final List<ClassResult> parts;
  private final int degrees;

  /**
   * One class's or user's figure.
   *
   * @param tested what is compared with the limit; for a percentile, the share of later packets
   * @param unseen the upper end to take if no event was seen that would give one
   */
  private record Figure(Estimate tested, double limit, double unseen) {}

  private TargetJudge(Run run) {
    this.run = run;
    result = Results.of(run);
    parts = result.users().isEmpty() ? result.classes() : result.users();
    int replications = run.plan().options().replications();
    degrees = replications == 1 ? DEGREES : Math.min(DEGREES, replications - 1);
  }

  static Trial judge(Run run, List<Target> targets) {
    TargetJudge judge = new TargetJudge(run);
    List<Reading> readings = new ArrayList<>();
    Set<Verdict> verdicts = EnumSet.noneOf(Verdict.class);
    targets.forEach(target -> readings.add(judge.read(target, verdicts)));
    Verdict verdict =
        !judge.result.settled()
            ? Verdict.UNDECIDED
            : verdicts.contains(Verdict.MISSED)
                ? Verdict.MISSED
                : verdicts.contains(Verdict.UNDECIDED) ? Verdict.UNDECIDED : Verdict.MET;
    return new Trial(
        run.plan().population().channels(),
        judge.slots(),
        verdict,
        judge.result.doubts(),
        List.copyOf(readings));
  }

  private long slots() {
    return result.slots() * run.plan().options().replications();
  }

  /** Returns the worst figure, and notes every figure's verdict. */
  private Reading read(Target target, Set<Verdict> verdicts) {
    int count = target.kind() == Target.Kind.COST ? 1 : parts.size();
    // To be met, all must pass, so one lucky figure does no harm. One unlucky figure is a miss.
    double above = widening(WRONG);
    double below = widening(WRONG / count);
    int worst = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      Figure figure = figure(target, i);
      Estimate value = figure.tested;
      double high = value.hasInterval() ? value.mean() + above * value.halfWidth() : figure.unseen;
      boolean missed =
          value.mean() == Double.POSITIVE_INFINITY
              || value.mean() - below * (value.mean() - value.low()) > figure.limit;
      verdicts.add(
          missed ? Verdict.MISSED : high <= figure.limit ? Verdict.MET : Verdict.UNDECIDED);
      // Among equal percentiles, which are whole numbers, the share of late packets decides.
      double level =
          target.kind() == Target.Kind.P99 ? shown(target, i).mean() + value.mean() : value.mean();
      if (level > highest) {
        highest = level;
        worst = i;
      }
    }
    return new Reading(
        target,
        target.kind() == Target.Kind.COST ? OptionalInt.empty() : OptionalInt.of(worst),
        shown(target, worst));
  }

  /**
   * Returns how many times longer one side of an interval is at this chance than at the usual one.
   */
  private double widening(double chance) {
    return Student.quantile(degrees, 1 - chance) / Student.quantile(degrees, USUAL_QUANTILE);
  }

  /** An event that was never seen is taken to spoil at most a buffer of packets. */
  private Figure figure(Target target, int part) {
    if (target.kind() == Target.Kind.COST) {
      return new Figure(result.cost(), target.limit(), Double.NaN);
    }
    ClassResult own = parts.get(part);
    double spoilt = UNSEEN_EVENTS * run.plan().population().scenario().buffer();
    double packets = own.meanQueue() / own.meanDelay() * (double) own.users() * (double) slots();
    if (target.kind() == Target.Kind.P99 && !own.isStarved()) {
      DelayGroups delays =
          run.users()
              .map(users -> users.delaysOf(part).orElseThrow())
              .orElseGet(() -> run.delays().get(part));
      Estimate late = delays.shareLaterThan((long) target.limit());
      return new Figure(
          late.mean() > 0 ? late : Estimate.without(0),
          LATE,
          spoilt / (double) delays.all().total());
    }
    Estimate value = shown(target, part);
    // The lower end is there only if the run allows intervals.
    return new Figure(
        value,
        target.limit(),
        Double.isNaN(value.low()) ? Double.NaN : value.mean() + spoilt / packets);
  }

  private Estimate shown(Target target, int part) {
    ClassResult own = parts.get(part);
    Estimate never = Estimate.without(Double.POSITIVE_INFINITY);
    return switch (target.kind()) {
      case COST -> result.cost();
      case DROP_RATE -> own.intervals().dropRate();
      case MEAN_DELAY -> own.isStarved() ? never : own.intervals().meanDelay();
      case P99 -> own.isStarved() ? never : own.delays().orElseThrow().p99Interval();
    };
  }
}
