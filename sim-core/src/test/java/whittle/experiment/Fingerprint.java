package whittle.experiment;

import java.util.List;
import java.util.stream.Collectors;
import whittle.Fixtures;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** The numbers of a set of awkward runs. As a program, it prints them from another JVM. */
final class Fingerprint {
  /** No multiple of any vector width, and enough for three threads. */
  private static final int USERS = 150_011;

  private Fingerprint() {}

  public static void main(String[] args) {
    if (args.length == 0) {
      System.out.print(of(KernelType.VECTOR, 2));
      return;
    }
    Simulation.Builder small = Simulation.builder().engine(EngineType.USERS).slots(1).warmup(0);
    try {
      small.kernel(KernelType.VECTOR).build().run(Fixtures.REFERENCE.population(10));
    } catch (InputException refusal) {
      System.out.print(
          small.kernel(KernelType.AUTO).build().run(Fixtures.REFERENCE.population(10)).kernel()
              + "\n"
              + refusal.getMessage());
    }
  }

  static String of(KernelType kernel, int threads) {
    Simulation.Builder run =
        Simulation.builder()
            .engine(EngineType.USERS)
            .kernel(kernel)
            .threads(threads)
            .warmup(0)
            .slots(12);
    StringBuilder text = new StringBuilder();
    for (int buffer : new int[] {50, 116, 117, 118, 119, 244, 245, 246, 247}) {
      run.start(buffer % 2 == 0 ? Start.EMPTY : Start.FULL);
      text.append(numbers(run, Scenario.builder().buffer(buffer)));
    }
    run.start(Start.FIXED_POINT);
    text.append(numbers(run, Scenario.builder().rates(20, 30).buffer(10)));
    text.append(numbers(run, Scenario.builder().rates(1_000, 3).buffer(5_000)));
    text.append(
        numbers(
            run,
            Scenario.builder()
                .arrivals(ArrivalLaw.poisson(2), ArrivalLaw.geometric(4))
                .buffer(70)));
    for (Policy policy : List.of(Policy.WHITTLE, Policy.MAX_WEIGHT, Policy.RANDOM, Policy.FAIR)) {
      text.append(numbers(run.policy(policy).ties(Ties.RANDOM), Scenario.builder().alpha(0.3)));
      text.append(numbers(run.ties(Ties.SHORTEST), Scenario.builder().alpha(0.3)));
    }
    run.ties(Ties.RANDOM);
    for (String policy : List.of("queue-rate", "proportional-fair", "round-robin", "id", "ftva")) {
      for (int buffer : new int[] {20, 40}) {
        text.append(
            numbers(
                run.policy(Policy.named(policy)),
                Scenario.builder()
                    .buffer(buffer)
                    .fading(Fading.onOff(0.1, 0.3))
                    .bursts(Bursts.onOff(0.2, 0.6))));
      }
    }
    return text.toString();
  }

  /** Hexadecimal, because the decimal digits of a double differ between JDKs. */
  private static String numbers(Simulation.Builder run, Scenario.Builder scenario) {
    SimulationResult result = run.build().run(scenario.build().population(USERS));
    return result.classes().stream()
        .map(
            each ->
                Double.toHexString(each.meanQueue()) + " " + Double.toHexString(each.dropRate()))
        .collect(Collectors.joining(" ", Double.toHexString(result.cost().high()) + " ", "\n"));
  }
}
