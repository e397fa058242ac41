package whittle;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.implement;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import whittle.internal.arm.MatrixArm;
import whittle.internal.arm.PaperQueue;
import whittle.internal.arm.Queue;
import whittle.internal.rules.Rule;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("whittle");

  /** Each layer's packages. */
  private static final List<String> LAYERS =
      List.of(
          "model limits arm",
          "theory",
          "policy rules selection",
          "engine",
          "experiment run tail",
          "random kernel",
          "stats series");

  @Test
  void importsPointOneWay() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String layer : LAYERS) {
      String[] names = layer.split(" ");
      layers =
          layers
              .layer(names[0])
              .definedBy(
                  Stream.of(names)
                      .flatMap(
                          name -> Stream.of("whittle." + name, "whittle.internal." + name + ".."))
                      .toArray(String[]::new));
    }
    layers
        .whereLayer("model")
        .mayNotAccessAnyLayer()
        .whereLayer("random")
        .mayNotAccessAnyLayer()
        .whereLayer("stats")
        .mayNotAccessAnyLayer()
        .whereLayer("theory")
        .mayOnlyAccessLayers("model")
        .whereLayer("policy")
        .mayOnlyAccessLayers("model", "theory", "random")
        .whereLayer("engine")
        .mayOnlyAccessLayers("model", "theory", "policy", "random", "stats")
        .ensureAllClassesAreContainedInArchitecture()
        .check(MAIN);
  }

  @Test
  void countsFluidExactAndTailKnowOnlyArms() {
    noClasses()
        .that()
        .resideInAnyPackage("whittle.internal.engine", "..engine.exact", "..tail", "..selection")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Queue.class, PaperQueue.class)
        .check(MAIN);
    // The exact solver alone makes a matrix arm of its own, from a small joint problem.
    noClasses()
        .that()
        .resideInAnyPackage("whittle.internal.engine", "..engine.exact", "..tail", "..selection")
        .and()
        .doNotHaveSimpleName("Elimination")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(MatrixArm.class)
        .check(MAIN);
  }

  @Test
  void noCodeAsksWhichPolicyItHas() {
    noClasses()
        .that()
        .resideOutsideOfPackages("whittle.policy", "..rules")
        .should()
        .dependOnClassesThat(implement(Rule.class))
        .check(MAIN);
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
}
