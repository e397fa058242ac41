package whittle.internal.selection;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import whittle.internal.arm.UserCells;
import whittle.internal.planning.Relaxation;
import whittle.internal.rules.RankRule;
import whittle.internal.theory.Ratio;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;

/** Serves by a rank for each cell. */
record RankDiscipline(RankRule rule, Ties ties) implements Discipline {
  @Override
  public String name() {
    return rule.name();
  }

  @Override
  public Optional<RankTable> ranksIfAny(Scenario scenario) {
    return Optional.of(RankTable.of(scenario, rule, ties));
  }

  @Override
  public boolean hasRanks() {
    return true;
  }

  @Override
  public String nature() {
    return "ranks the cells";
  }

  @Override
  public boolean runsOnCounts() {
    return true;
  }

  @Override
  public Allocator allocator(Inputs inputs) {
    return RankAllocator.atRandom(inputs.ranks().orElseThrow(), inputs.random());
  }

  @Override
  public Function<Inputs, RosterSelector> rosterSelectors(Population population) {
    RosterRanks.Table table =
        RosterRanks.Table.of(
            population, ranks(population.scenario()), UserCells.of(population).firstOfUser());
    return inputs -> new RosterRanks(table, inputs.random());
  }

  /** Each user's rank, and a place among the candidates. */
  @Override
  public long rosterBytes(Population population) {
    return 2L * Integer.BYTES * population.users();
  }

  @Override
  public List<List<Ratio>> priorities(Scenario scenario, Relaxation relaxation) {
    return rule.priorities(scenario);
  }

  @Override
  public boolean hasFluidLimit() {
    return true;
  }

  @Override
  public Supplier<FluidAllocator> fluid(Scenario scenario, Relaxation relaxation) {
    RankTable table = ranks(scenario);
    return () -> new FluidRanks(table);
  }

  @Override
  public boolean tiesByAccident(Scenario scenario) {
    if (rule.isIndifferent()) {
      return false;
    }
    List<List<Ratio>> all = rule.priorities(scenario);
    Ratio first = all.get(0).get(0);
    return (all.size() > 1 || all.get(0).size() > 1)
        && all.stream().allMatch(row -> row.stream().allMatch(each -> each.compareTo(first) == 0));
  }
}
