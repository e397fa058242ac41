package whittle;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.CompositeArchRule;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.experiment.Doubt;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.Structure;
import whittle.internal.diagnostics.Check;
import whittle.internal.rules.CountsRule;
import whittle.internal.rules.ProportionalFairRule;
import whittle.internal.rules.RankRule;
import whittle.internal.rules.Rule;
import whittle.internal.rules.ScoreRule;
import whittle.policy.Policy;
import whittle.spi.ScorePolicy;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("whittle");

  /** Every package. Each may import only those before it. */
  private static final List<String> ORDER =
      Stream.of(
              "facade threads lists random kernel stats series limits markov",
              "model spi guard arm theory planning",
              "rules selection policy",
              "engine engine.users engine.roster engine.exact",
              "fluid tail measure warmup diagnostics run convergence episode experiment")
          .flatMap(layer -> Stream.of(layer.split(" ")))
          .map(
              name ->
                  name.matches("stats|model|spi|policy|experiment")
                      ? "whittle." + name
                      : "whittle.internal." + name)
          .toList();

  private static final String[] POLICIES = {"whittle.policy", "whittle.internal.rules"};

  /**
   * Outside their own packages, policies are known by their interfaces, and their kinds to the
   * disciplines alone.
   */
  private static final ArchRule NOBODY_ASKS_WHICH_POLICY =
      CompositeArchRule.of(
              noClasses()
                  .that()
                  .resideOutsideOfPackages(POLICIES)
                  .should()
                  .dependOnClassesThat(
                      describe("are one policy's", ArchitectureTest::belongsToOnePolicy)))
          .and(
              noClasses()
                  .that()
                  .resideOutsideOfPackages(POLICIES)
                  .and()
                  .haveNameNotMatching("whittle.internal.selection.(\\w*Discipline|RankTable)")
                  .should()
                  .dependOnClassesThat()
                  .belongToAnyOf(RankRule.class, ScoreRule.class, CountsRule.class))
          .and(
              noClasses()
                  .that()
                  .resideOutsideOfPackages(POLICIES)
                  .should()
                  .accessTargetWhere(
                      describe("tells policies apart", ArchitectureTest::tellsPoliciesApart)));

  private static boolean belongsToOnePolicy(JavaClass type) {
    return !type.isInterface()
        && (type.isAssignableTo(Rule.class) || type.isAssignableTo(ScorePolicy.class));
  }

  private static boolean tellsPoliciesApart(JavaAccess<?> access) {
    JavaClass owner = access.getTargetOwner();
    String member = access.getName();
    boolean ofPolicy = owner.isEquivalentTo(Policy.class) || owner.isAssignableTo(Rule.class);
    boolean namesOne = owner.isEquivalentTo(Policy.class) && member.matches("named|name|[A-Z_]+");
    // The API itself names its default policy, and that whose index it gives.
    return (ofPolicy && member.matches("usesHistory|equals"))
        || (namesOne
            && !access
                .getOriginOwner()
                .getName()
                .matches("whittle.experiment.(Analysis|Simulation.Builder)"));
  }

  @Test
  void noPackagesImportEachOther() {
    slices().matching("whittle.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void importsPointOneWay() {
    classes().should().resideInAnyPackage(ORDER.toArray(String[]::new)).check(MAIN);
    for (int i = 0; i < ORDER.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(ORDER.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(ORDER.subList(i + 1, ORDER.size()).toArray(String[]::new))
          .check(MAIN);
    }
  }

  @Test
  void noCodeAsksWhichArmItHas() {
    classes().that().implement(Dynamics.class).should().bePackagePrivate().check(MAIN);
  }

  @Test
  void countsFluidExactAndTailKnowNothingOfAnArmsStructure() {
    Set<String> facts =
        Arrays.stream(Structure.class.getDeclaredMethods())
            .map(each -> each.getName())
            .collect(Collectors.toSet());
    noClasses()
        .that()
        .resideInAnyPackage("whittle.internal.engine", "..engine.exact", "..tail", "..selection")
        .should()
        .accessTargetWhere(
            describe(
                "is structure",
                access ->
                    access.getTargetOwner().isAssignableTo(Structure.class)
                        && facts.contains(access.getName())))
        .check(MAIN);
  }

  @Test
  void noCodeAsksWhichPolicyItHas() {
    NOBODY_ASKS_WHICH_POLICY.check(MAIN);
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        AsksForHistory.class,
        ComparesPolicies.class,
        ComparesNames.class,
        TestsTheKind.class,
        KnowsOneRule.class,
        KnowsOneScorePolicy.class
      })
  void eachWayOfAskingIsNoticed(Class<?> asker) {
    JavaClasses imported =
        new ClassFileImporter()
            .importClasses(asker, OneScorePolicy.class, ProportionalFairRule.class);
    assertThat(NOBODY_ASKS_WHICH_POLICY.evaluate(imported).getFailureReport().getDetails())
        .anyMatch(line -> line.contains(asker.getName()));
  }

  static class AsksForHistory {
    boolean ask(Policy policy) {
      return policy.usesHistory();
    }
  }

  static class ComparesPolicies {
    boolean ask(Policy policy) {
      return policy == Policy.RANDOM;
    }
  }

  static class ComparesNames {
    boolean ask(Policy policy) {
      return policy.name().equals("fair");
    }
  }

  static class TestsTheKind {
    boolean ask(Rule rule) {
      return rule instanceof ScoreRule;
    }
  }

  static class KnowsOneRule {
    boolean ask(Rule rule) {
      return rule instanceof ProportionalFairRule;
    }
  }

  abstract static class OneScorePolicy implements ScorePolicy {}

  static class KnowsOneScorePolicy {
    boolean ask(ScorePolicy scorer) {
      return scorer instanceof OneScorePolicy;
    }
  }

  @Test
  void theLibraryDoesNoInputOrOutput() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io..", "java.nio.file..")
        .check(MAIN);
  }

  @Test
  void onlyTheVectorKernelNeedsTheIncubator() {
    noClasses()
        .that()
        .haveSimpleNameNotStartingWith("Vector")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator..")
        .check(MAIN);
  }

  @Test
  void eachDoubtHasItsCheck() {
    assertThat(Arrays.toString(Check.values())).isEqualTo(Arrays.toString(Doubt.values()));
  }
}
