package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  private static final List<List<String>> BEYOND_LIMITS =
      List.of(
          List.of("bound --rates " + String.join(",", Collections.nCopies(65, "5")), "64"),
          List.of("index --rates 1001", "1,000"),
          List.of("bound --buffer 30001", "30,000"),
          List.of("fluid --buffer 2001 --arrivals poisson:2", "2,000"),
          List.of("simulate --users 2000000001", "2e9"),
          List.of("simulate --users 1e9", "need 1,"),
          List.of("simulate --users 1e7 --policy fair", "-Xmx"),
          List.of("simulate --engine counts --users 1000000000001", "1,000,000,000,000"),
          List.of("converge --users 10,1e13", "1,000,000,000,000"),
          List.of("converge --users 10,1e9 --engine users", "-Xmx"),
          List.of("simulate --slots 1e13", "1,000,000,000,000"),
          List.of("simulate --replications 1000001", "1,000,000"),
          List.of("simulate --threads 1025", "1,024"),
          List.of("fluid --slots 1e7", "1,000,000"),
          List.of("bound --arrivals poisson:1e9", "10,000"),
          List.of("bound --arrivals batch:2e9:0.5", "1,000,000"),
          List.of("optimal --users 10 --channels 5", "12,101,778,095,121 states"),
          List.of("optimal --users 1e12", "too many"),
          List.of("optimal --users 4", "-Xmx"));

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          simulate --rates 1                        | --rates: 1
          simulate --rates 5.5                      | --rates: "5.5"
          simulate --rates 5,,10                    | a value is missing
          simulate --rates 5, 10                    | commas and no spaces
          simulate --alpha 0                        | --alpha: 0
          simulate --alpha 1.01                     | --alpha: 1.01
          simulate --alpha NaN                      | --alpha: "NaN"
          simulate --alpha 0,5                      | decimal point
          simulate --alpha 0.5 --channels 3         | not both
          simulate --alpha 0.01 --users 10          | channel
          simulate --users 10 --channels 11         | --channels: 11
          simulate --shares 1,2,3                   | --shares
          simulate --shares 1,0                     | --shares: 0
          simulate --weights 1                      | --weights
          simulate --weights 1,Infinity             | --weights: "Infinity"
          simulate --users 10 --shares 1,1000       | class 1 with no users
          simulate --users 0                        | --users: 0
          simulate --users 1.5                      | whole number
          simulate --users 1e999                    | beyond the limits
          simulate --buffer 0                       | --buffer: 0
          simulate --slots 0                        | --slots: 0
          simulate --warmup -1                      | --warmup: -1
          simulate --precision 0                    | --precision
          simulate --seed 18446744073709551616      | 64 bits
          simulate --policy best                    | use whittle, max-weight
          fluid --policy whittle,random             | one policy
          simulate --policy random,random           | give each once
          simulate --policy table:absent.csv        | absent.csv: no such file
          simulate --ties oldest                    | random, longest, shortest
          simulate --policy fair --engine counts    | history
          simulate --delays --engine counts         | single users
          simulate --arrivals poisson               | poisson:MEAN
          simulate --arrivals poisson:-1            | poisson:-1
          simulate --arrivals batch:3:1.5           | batch:3:1.5
          simulate --arrivals pmf:0.5,0.4           | sum
          simulate --arrivals uniform,uniform,uniform | --arrivals
          simulate --usres 10                       | did you mean --users?
          simulate --users 10 --users 20            | --users
          simulate --users                          | --users
          simulte                                   | did you mean simulate?
          ``                                        | no command
          converge --users 1,000,000                | write thousands as
          converge --users 10,100 --channels 5      | single number of users
          converge --epsilon 0                      | --epsilon
          fluid --policy fair                       | history
          optimal --policy fair                     | history
          bound --channels 3                        | give --users too
          bound --format xml                        | table, json, csv
          bound --scenario absent.toml              | absent.toml: no such file
          bound --scenario .                        | directory
          sweep                                     | STUDY.toml
          report src                                | no study.json
          reproduce                                 | --out: missing
          simulate --rates 5 --buffer 31 --arrivals batch:9:0.3 | class 1 is not indexable
          """)
  void getsOneLineThatNamesIt(String line, String part) {
    Whittle.run(line).refused(part);
  }

  @ParameterizedTest
  @ValueSource(strings = {"converge", "fluid", "reproduce", "sweep ../docs/examples/study.toml"})
  void anUnwritableDirectoryIsRefusedAndTheFileInItsWayKept(String command) throws IOException {
    Path file = Files.writeString(dir.resolve("notes"), "mine");
    Whittle.run(command + " --out {}", file).refused("--out", "cannot be written");
    Whittle.run(command + " --out {}", file.resolve("below")).refused("--out", "cannot be written");
    assertThat(file).hasContent("mine");
  }

  @Test
  void controlCharactersDoNotReachTheTerminal() {
    Whittle run = Whittle.run("simulate --policy {}", "a\nb\u001b[2J");
    run.refused("--policy");
    assertThat(run.err()).doesNotContain("\u001b");
  }

  @Test
  void everyLimitIsRefusedUnderASmallHeap() throws Exception {
    List<String> lines = BEYOND_LIMITS.stream().map(each -> each.get(0)).toList();
    assertThat(Batch.run("-Xmx32m", dir, lines))
        .zipSatisfy(BEYOND_LIMITS, (end, each) -> end.refused("whittle: --", each.get(1)));
  }
}
