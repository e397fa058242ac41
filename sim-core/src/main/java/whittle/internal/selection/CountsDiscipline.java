package whittle.internal.selection;

import java.util.Optional;
import java.util.function.Supplier;
import whittle.internal.limits.Limits;
import whittle.internal.planning.Relaxation;
import whittle.internal.rules.CountsRule;
import whittle.internal.rules.Effort;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;

/** Serves as many of each cell as a counts policy says. The tie rule has no part in that. */
record CountsDiscipline(CountsRule rule, Ties ties) implements Discipline {
  @Override
  public String name() {
    return rule.name();
  }

  @Override
  public String nature() {
    return rule.memoryless()
        ? "is not a table of ranks"
        : "may depend on earlier slots or on chance";
  }

  @Override
  public boolean runsOnCounts() {
    return true;
  }

  @Override
  public Allocator allocator(Inputs inputs) {
    return new PolicyAllocator(name(), rule::start, inputs.context());
  }

  @Override
  public Allocator memoryless(Population population, Relaxation relaxation) {
    requireMemoryless();
    return new MemorylessAllocator(name(), rule::start, population, relaxation);
  }

  private void requireMemoryless() {
    if (!rule.memoryless()) {
      throw new InputException(
          "policy",
          name()
              + " "
              + nature()
              + "; if the counts alone decide its answer, make it a MemorylessPolicy");
    }
  }

  @Override
  public boolean hasFluidLimit() {
    return rule.memoryless();
  }

  @Override
  public Supplier<FluidAllocator> fluid(Scenario scenario, Relaxation relaxation) {
    ranksIfAny(scenario);
    Population population = scenario.population(Limits.USERS);
    requireMemoryless();
    return () ->
        new FluidCounts(population, memoryless(population, relaxation), effort(scenario).nanos());
  }

  @Override
  public Optional<RankTable> ranksIfAny(Scenario scenario) {
    rule.check(scenario);
    return Discipline.super.ranksIfAny(scenario);
  }

  @Override
  public Effort effort(Scenario scenario) {
    return rule.effort(scenario);
  }
}
