package whittle;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What programs may rely on. The list in resources/api.txt may gain lines, and lose none. */
class PublicApiTest {
  @Test
  void isTheListedOneAndShowsNothingInternal() throws IOException {
    List<String> members =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("whittle")
                .stream()
                .filter(type -> !type.getPackageName().startsWith("whittle.internal"))
                .<Class<?>>map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(PublicApiTest::members)
                .sorted()
                .toList();
    Files.write(Path.of("target/api.txt"), members);

    assertThat(members)
        .as("target/api.txt against src/test/resources/api.txt")
        .noneMatch(member -> member.contains("whittle.internal"))
        .containsExactlyElementsOf(Files.readAllLines(Path.of("src/test/resources/api.txt")));
  }

  private static Stream<String> members(Class<?> type) {
    return Stream.of(
            Arrays.stream(type.getDeclaredFields()).map(Field::toGenericString),
            Arrays.stream(type.getDeclaredConstructors()).map(Executable::toGenericString),
            Arrays.stream(type.getDeclaredMethods()).map(Executable::toGenericString))
        .flatMap(each -> each)
        .filter(member -> member.startsWith("public "))
        .filter(member -> !member.matches(".*\\.(equals|hashCode|toString|values|valueOf)\\(.*"))
        .map(member -> member.substring("public ".length()).replaceAll("java\\.\\w+\\.", ""));
  }
}
