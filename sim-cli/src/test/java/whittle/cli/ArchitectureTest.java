package whittle.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  @Test
  void whatACommandPrintsTheApiReturns() {
    noClasses()
        .that()
        .resideInAnyPackage("whittle.cli.command", "whittle.cli.output", "whittle.cli.figure")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("whittle.internal..")
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("whittle.cli"));
  }
}
