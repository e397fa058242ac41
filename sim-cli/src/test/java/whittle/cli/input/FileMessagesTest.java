package whittle.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.cli.Whittle;

/** Nothing is silently misread. In the tables here, a tilde stands for the end of a line. */
class FileMessagesTest {
  private static final String SCENARIO = "bound --scenario {}";
  private static final String COUNTS = "bound --buffer 9 --arrivals counts:{}";
  private static final String TABLE = "fluid --rates 2 --buffer 2 --policy table:{}";

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          buffer = 9~aplha = 0.4        | f:2: unknown key "aplha"; did you mean alpha?
          ~~rates = [1, 5]              | f:3: rates: 1
          alpha = nan                   | f:1: alpha
          alpha = [0.4, 0.5]            | f:1: alpha
          alpha = 0.4~buffer = 9~alpha = 0.5 | f:3:
          alpha = 0.4~Alpha = 0.5       | given twice
          alpha: 0.4~buffer = 9         | f:1:
          bufer 9~alpha = 0.4           | f:1:
          buffer = 1,000                | f:1:
          rates = [5, 10                | is not TOML
          arrivals = "counts:data\\new\\rates.csv" | backslashes need single quotes
          arm = "C:\\data\\arm.json"    | backslashes need single quotes
          duration = 5                   | the keys are the names of the flags
          [system]~buffer = 9           | f:1: the table "system"
          rates = [[5], [10]]           | nested
          alpha = 0.4~channels = 2      | not both
          `# nothing`                   | sets nothing
          """)
  void scenario(String text, String part) throws IOException {
    Whittle.run(SCENARIO, file(text)).refused(part);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          packets~1~-2                  | f:3: "-2"
          packets~1~2.5                 | f:3: "2.5"
          packets~1~2,5                 | f:3: "2,5"
          packets~1~1.250               | f:3: "1.250" is ambiguous
          packets~1~NA                  | f:3: "NA"
          packets~1O~2                  | f:2: "1O"
          packets~two~2                 | f:2: "two"
          packets~1~#DIV/0!~2           | f:3: "#DIV/0!"
          slot,packets~1,2~2,           | f:3: ""
          slot,packets~1,2~2,3,5        | f:3: 3 cells
          slot,packets~1,2~Total,2      | f:3: "Total"
          packets,count~0,10~1,20       | not clear which column
          up,down~1,2                   | "up, down"
          packets,Packets~1,2           | several columns
          slot~1~2                      | its only column is "slot"
          packets~0~0                   | every count is 0
          packets,note~1,ok~3,"lost~4,ok | f:3: a quote is left open
          packets,note~1,"a"b~4,ok      | f:2: a quote is left open, text follows
          packets~1~"2"3                | f:3: a quote is left open, text follows
          Time,200,404~8:00,1,0~8:01,0,1 | f:1: "Time,200,404" could be a header
          Cell 7, March~Time,200~8:00,1 | f:2: "Time,200" could be a header
          host,200~a,1~b,0              | f:1: "host,200" could be a header
          ,0~0,1~1,3                    | f:1: ",0" could be a header
          Time,packets~8:00,~8:01,1     | f:2: "" is not allowed: the row has no value
          day,packets,note~Mon,,x~Tue,1,y | f:2: "" is not allowed: the row has no value
          packets~1~2 # two             | f:3: "2 # two"
          packets~1~10²                 | f:3: "10²"
          packets~1~½                   | f:3: "½"
          1 100~2 250~3 100             | may be two columns
          packets                       | no row with a number
          ``                            | no row with a number
          """)
  void counts(String text, String part) throws IOException {
    Whittle.run(COUNTS, file(text)).refused(part);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,0,0~1,2,2                   | no priority for class 1, queue 1.
          1,0,0                         | no priority for class 1, queue 1 to 2
          1,0,0~1,1,1~1,2,2~1,1,3       | f:4: class 1, queue 1 repeats line 2
          0,0,0~0,1,1~0,2,2             | f:1: "0"
          1,0,0~1,1,1~1,2,2~2,0,0       | f:4: class 2
          1,0,0~1,1,inf~1,2,2           | f:2: "inf"
          1,0,0~1,1,1,5~1,2,2           | f:2: 4 cells
          1;0;0,5~1;1;1.250~1;2;2       | f:2: "1.250" is ambiguous
          queue,class,index~0,1,0       | give class, queue and priority
          """)
  void policyTable(String text, String part) throws IOException {
    Whittle.run(TABLE, file(text)).refused(part);
  }

  @ParameterizedTest
  @CsvSource({":down, pmf:0.5;0;0.5", ":DOWN, pmf:0.5;0;0.5", ":1, pmf:0;1"})
  void aColumnIsChosenByNameOrNumber(String column, String law) throws IOException {
    assertThat(Whittle.json(COUNTS, file("up,down~1,0~1,2") + column))
        .isEqualTo(Whittle.json("bound --buffer 9 --arrivals " + law));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1 100~2 250~3 100~4 250            | :2       | 175
          packets~1 100~1 300                | ``       | 1200
          1 100~100                          | ``       | 600
          1\u202F100~1\u202F300              | ``       | 1200
          0 4~1   4~ 2 0~3 2                 | :2       | 2.5
          Cell 7, March~slot packets~0 4~1 2 | ``       | 3
          "slot" "packets"~"1" 0 4~"2" 1 2   | ``       | 3
          `   packets~0   4.0~1   2.0`       | ``       | 3
          0,5 4~1,5 2                        | :2       | 3
          2024-01-01 10:00,4~2024-01-01 10:01,2 | :2    | 3
          3,0,2,1,0,0,4,2                    | ``       | 1.5
          slot,packets~0,4~1,2~0,1~1,1       | ``       | 2
          """)
  void theSystemLineShowsTheMeanThatWasRead(String text, String column, String mean)
      throws IOException {
    assertThat(Whittle.run(COUNTS, file(text) + column).succeeded().out())
        .contains("(mean " + mean + ")");
  }

  @Test
  void aRowTooWideAndAColumnOfOneRowAreNamed() throws IOException {
    Whittle.run(COUNTS, file("1,0,".repeat(8_500))).refused("more than 16,384 cells");
    Whittle.run(COUNTS, file("3,0,2,1") + ":1").refused("only one row");
  }

  @Test
  void aColonMayBelongToTheColumnsName() throws IOException {
    assertThat(Whittle.json(COUNTS, file("Time,node:9100~8:00,0~8:01,2") + ":node:9100"))
        .isEqualTo(Whittle.json("bound --buffer 9 --arrivals pmf:0.5,0,0.5"));
  }

  @ParameterizedTest
  @CsvSource({"0.332, 0", "0.336, 0", "0.3319, 2", "0.3361, 2"})
  void aSumWithinTheStatedToleranceIsAccepted(String last, int code) {
    assertThat(Whittle.run("bound --arrivals pmf:0.333,0.333," + last).code()).isEqualTo(code);
  }

  @Test
  void aSkippedTitleIsMentioned() throws IOException {
    assertThat(Whittle.run(SCENARIO, file("First try~buffer = 60")).succeeded().err())
        .contains("f:1: skipped \"First try\" as a title");
  }

  @Test
  void flagsOverrideTheFileWhosePathsAreItsOwn() throws IOException {
    Files.writeString(dir.resolve("counts.csv"), "0\n1\n");
    Path file = file("alpha = 0.4~buffer = 9~rates = [3]~arrivals = \"counts:counts.csv\"");
    JsonNode inputs = Whittle.json(SCENARIO + " --buffer 7 --users 4 --channels 3", file);
    assertThat(inputs)
        .isEqualTo(
            Whittle.json(
                "bound --rates 3 --arrivals pmf:0.5,0.5 --buffer 7 --users 4 --channels 3"));
  }

  @ParameterizedTest
  @CsvSource({SCENARIO + ", 1", TABLE + ", 200", COUNTS + ", 2000"})
  void aFileBeyondItsLimitIsRefusedUnread(String line, long megabytes) throws IOException {
    Path file = dir.resolve("sparse");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength((megabytes << 20) + 1);
    }
    Whittle.run(line, file).refused("limit of " + megabytes + " MB");
  }

  @Test
  void deepNestingLongRowsAndWorkbooksAreNamed() throws IOException {
    Whittle.run(SCENARIO, file("rates = " + "[".repeat(100_000))).refused("nested more than 8");
    Whittle.run(COUNTS, file("1~\"" + "2~".repeat(1 << 20))).refused("f:2: a quote is left open");
    Whittle.run(COUNTS, file("PK\3\4")).refused("workbook");
  }

  private Path file(String text) throws IOException {
    return Files.writeString(dir.resolve("f"), text.replace('~', '\n') + "\n");
  }
}
