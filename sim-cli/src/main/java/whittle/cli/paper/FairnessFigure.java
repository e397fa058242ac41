package whittle.cli.paper;

import java.util.ArrayList;
import java.util.List;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.text.Texts;
import whittle.internal.run.Outcomes;
import whittle.internal.series.Student;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** Figure 5: each class's cost under the fair and the Whittle policies. */
final class FairnessFigure {
  private static final List<Long> SIZES =
      List.of(10L, 20L, 50L, 100L, 200L, 500L, 1_000L, 3_000L, 10_000L);
  private static final long SLOTS = 10_000;

  /** The fair policy forgets its first slots only as their share of each user's mean shrinks. */
  private static final long WARMUP = 2_000;

  private FairnessFigure() {}

  static Section make(Lab lab) {
    Chart costs =
        new Chart("Each class's cost", Axis.USERS, Axis.linear("cost per user of the class"));
    Chart spreads =
        new Chart(
            "The difference between the classes", Axis.USERS, Axis.linear("class 2 less class 1"));
    List<Estimate> fair = measure(lab, Policy.FAIR, costs, spreads);
    List<Estimate> whittle = measure(lab, Policy.WHITTLE, costs, spreads);
    Estimate small = gain(whittle, fair, 100);
    Estimate large = gain(whittle, fair, 10_000);
    return new Section(
        new Figure("figure-5", "Figure 5: fairness between the classes", costs, spreads),
        "The reference scenario, " + lab.effort(SLOTS) + ". The fair policy is the paper's \u0398.",
        List.of(
            Claim.of(
                "The fair policy narrows the difference between the classes.",
                small.mean() > Lab.ERRORS * small.stderr(),
                "At N = 100 it is narrower by " + Texts.interval(small) + " packets."),
            Claim.extension(
                "That gain lasts as N grows.",
                large.mean() > small.mean() / 2,
                (large.mean() > small.mean() / 2 ? "It does" : "It fades")
                    + ": at N = 10,000 it is "
                    + Texts.interval(large)
                    + " packets, "
                    + Texts.number(100 * large.mean() / small.mean(), 2)
                    + "% of the gain at 100.")));
  }

  /** Returns the difference between the classes' costs at each size. */
  private static List<Estimate> measure(Lab lab, Policy policy, Chart costs, Chart spreads) {
    List<Estimate> differences = new ArrayList<>();
    for (long users : SIZES) {
      Outcomes outcomes =
          Lab.run(Lab.REFERENCE, users, lab.options(policy, SLOTS).warmup(lab.slots(WARMUP)))
              .outcomes();
      for (int k = 0; k < 2; k++) {
        costs
            .measured(policy + ", class " + (k + 1), policy.name())
            .add((double) users, outcomes.estimates(k).waiting());
      }
      Estimate difference =
          Student.ofSample(
              outcomes.pooled().all().stream()
                  .mapToDouble(
                      run -> run.classes().get(1).waiting() - run.classes().get(0).waiting())
                  .toArray());
      spreads.measured(policy.name()).add((double) users, difference);
      differences.add(difference);
    }
    return differences;
  }

  private static Estimate gain(List<Estimate> whittle, List<Estimate> fair, long users) {
    Estimate wide = whittle.get(SIZES.indexOf(users));
    Estimate narrow = fair.get(SIZES.indexOf(users));
    return Student.of(
        wide.mean() - narrow.mean(),
        Math.hypot(wide.stderr(), narrow.stderr()),
        Lab.REPLICATIONS - 1);
  }
}
