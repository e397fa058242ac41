package whittle.cli;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;
import com.tngtech.archunit.core.importer.ImportOption;

package whittle.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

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
