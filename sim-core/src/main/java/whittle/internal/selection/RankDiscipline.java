package whittle.internal.selection;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import whittle.internal.planning.Relaxation;
import whittle.internal.rules.RankRule;
import whittle.internal.theory.Ratio;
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
    List<Ratio> all = rule.priorities(scenario).stream().flatMap(List::stream).toList();
    return all.size() > 1 && all.stream().allMatch(each -> each.compareTo(all.get(0)) == 0);
  }
}
