package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's examples, in a copy of docs/examples. */
class DocsTest {
  private static final Pattern SESSION = Pattern.compile("(?ms)^```console\n(.*?)^```$");
  private static final Pattern PROGRAM =
      Pattern.compile("(?ms)^```java\n(.*?)^```\n\n```text\n(.*?)^```$");
  private static final Pattern LISTING = Pattern.compile("(?ms)^```java (\\S+)\n(.*?)^```$");
  private static final Pattern LINK = Pattern.compile("]\\((?!https:)([^)#]+)");
  private static final String STATUS = "echo $?";

  @TempDir Path dir;

  @Test
  @Tag("slow")
  void commandsPrintWhatThePagesShow() throws Exception {
    Folders.copy(Path.of("../docs/examples"), dir);
    List<Transcript> steps =
        Transcript.parse(find(SESSION).stream().flatMap(block -> block.group(1).lines()).toList());
    List<String> lines =
        steps.stream()
            .map(Transcript::command)
            .filter(command -> !command.equals(STATUS))
            .map(command -> command.replaceFirst("^(scripts/)?whittle ", ""))
            .toList();
    assertThat(lines).isNotEmpty();

    Iterator<Whittle> ends = Batch.run("--add-modules=jdk.incubator.vector", dir, lines).iterator();
    for (int i = 0; i < steps.size(); i++) {
      Transcript step = steps.get(i);
      Whittle end = ends.next();
      boolean showsStatus = i + 1 < steps.size() && steps.get(i + 1).command().equals(STATUS);
      int code = showsStatus ? Integer.parseInt(steps.get(++i).lines().get(0)) : 0;
      assertThat(end.code()).as(step + ": " + end.err()).isEqualTo(code);
      // A line of dots stands for lines left out, and the speed is that of another machine.
      String[] shown =
          step.lines().stream()
              .filter(line -> !line.equals("...") && !line.startsWith("speed"))
              .toArray(String[]::new);
      if (shown.length > 0) {
        assertThat((end.out() + end.err()).lines()).as(step.command()).containsSubsequence(shown);
      }
    }
  }

  @Test
  @Tag("slow")
  void programsPrintTheBlockBelowThem() throws Exception {
    assertThat(find(PROGRAM)).isNotEmpty().hasSameSizeAs(find(Pattern.compile("```java\n")));
    for (MatchResult program : find(PROGRAM)) {
      Path source = Files.writeString(dir.resolve("Example.java"), program.group(1));
      Process jvm = Whittle.java("-Duser.language=en", source.toString()).start();
      assertThat(Whittle.await(jvm).succeeded().out())
          .isEqualToNormalizingNewlines(program.group(2));
    }
  }

  @Test
  void listingsAreTheExampleFiles() throws IOException {
    assertThat(find(LISTING))
        .isNotEmpty()
        .allSatisfy(
            listing ->
                assertThat(Path.of("../docs/examples", listing.group(1)))
                    .hasContent(listing.group(2)));
  }

  @Test
  void linksLeadToFiles() throws IOException {
    for (Path page : pages()) {
      assertThat(LINK.matcher(Files.readString(page)).results())
          .allSatisfy(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }
  }

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Path.of("../README.md")));
    pages.addAll(Folders.files(Path.of("../docs")));
    pages.removeIf(file -> !file.toString().endsWith(".md"));
    return pages;
  }

  private static List<MatchResult> find(Pattern pattern) throws IOException {
    List<MatchResult> found = new ArrayList<>();
    for (Path page : pages()) {
      pattern.matcher(Files.readString(page)).results().forEach(found::add);
    }
    return found;
  }
}
