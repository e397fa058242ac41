package whittle.internal.selection;

import java.util.function.Supplier;
import whittle.internal.limits.Limits;
import whittle.internal.rules.CountsRule;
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
  public Allocator memoryless(Population population) {
    if (!rule.memoryless()) {
      throw new InputException(
          "policy",
          name()
              + " "
              + nature()
              + "; if the counts alone decide its answer, make it a MemorylessPolicy");
    }
    return new MemorylessAllocator(name(), rule::start, population, ties);
  }

  @Override
  public boolean hasFluidLimit() {
    return rule.memoryless();
  }

  @Override
  public Supplier<FluidAllocator> fluid(Scenario scenario) {
    RankTable.requireRule(scenario, ties);
    Population population = scenario.population(Limits.USERS);
    return () -> new FluidCounts(population, memoryless(population));
  }
}
