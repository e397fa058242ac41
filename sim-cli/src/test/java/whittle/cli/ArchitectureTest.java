package whittle.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("whittle.cli");

  @Test
  void noPackagesImportEachOther() {
    slices().matching("whittle.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void whatACommandPrintsTheApiReturns() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "whittle.cli.command", "whittle.cli.output", "whittle.cli.figure", "whittle.cli.text")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("whittle.internal..")
        .check(MAIN);
  }
}
