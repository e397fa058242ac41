package whittle.internal.diagnostics;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import whittle.internal.fluid.AttractorWarnings;
import whittle.internal.fluid.Attractors;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Discipline;
import whittle.model.Scenario;

/** What a reader should know about a policy in a scenario, however long it is run. */
public final class Cautions {
  private Cautions() {}

  /** Returns the warnings that can be found in a moment. */
  public static List<String> of(Scenario scenario, Discipline discipline) {
    return Stream.of(ranksAlike(scenario, discipline), severalAttractors(scenario, discipline))
        .flatMap(Optional::stream)
        .toList();
  }

  public static Optional<String> ranksAlike(Scenario scenario, Discipline discipline) {
    return discipline.tiesByAccident(scenario)
        ? Optional.of(
            "The policy ranks all states alike here, so the tie rule alone decides who is served.")
        : Optional.empty();
  }

  private static Optional<String> severalAttractors(Scenario scenario, Discipline discipline) {
    // With more classes, the quick search would end before any path did.
    return scenario.hasQueues()
            || !discipline.hasFluidLimit()
            || scenario.classes().size() > Limits.CLASSES
        ? Optional.empty()
        : AttractorWarnings.ifSeveral(new Attractors(scenario, discipline, Attractors.QUICK));
  }
}
