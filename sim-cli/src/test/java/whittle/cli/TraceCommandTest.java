package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a recording to slots. In the tables here, a tilde stands for the end of a line. */
class TraceCommandTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0~1~1~3~4~4~6~7 | --time 1 --time-unit ms --slot 1ms | 1 2 0 1 2 0 1 1
          second,DL_bitrate~0,0~1,18000~2,24500~3,11900 | --column 2 --unit kbit/s --slot 1ms | 0 2 2 1
          t,v~0,12~1,24~3,0 | --time t --column v --unit kbit/s --slot 1s | 1 2 2 0 0
          t,v~0,12~0.5,60~1,24 | --time t --column v --unit kbit/s --slot 1s | 3 2
          t,v~0,12~1,24 | --time t --column v --unit Mbit/s --packet 1500000 --slot 0.5s | 1 1 1 1
          Time,Length~0.1,1500~0.2,1500~0.3,700~0.5,800 | --time Time --column Length --unit bytes --slot 0.2s | 2 0 1
          0.1~0.30000000000000004~0.39999999999999997 | --time 1 --slot 100ms | 1 0 1 1
          1700000000.000001~1700000000.000003 | --time 1 --slot 1us | 1 0 1
          time~2024-02-28 23:59:59~2024-02-29T00:00:01Z~2024-02-29T01:00:01.5+01:00 | --time time --slot 1s | 1 0 2
          Timestamp,x~2019.12.16_13.40.04,2~2019.12.16_13.40.06,3 | --time 1 --column x --slot 1s | 2 0 3
          d;x~31.12.2024 23:59;2,0~01.01.2025 00:01;3,0 | --time d --column x --slot 1min | 2 0 3
          d,x~1/2/2024 11:59 AM,2~1/2/2024 12:01 PM,3 | --time d --column x --slot 1min | 2 0 3
          t,x~"Mar  1, 2024 10:00:00.5 CET",1~"Mar  1, 2024 10:00:02.5 CET",1 | --time t --slot 1s | 1 0 1
          slot,ue,dir,rate~0,1,up,4~0,2,up,5~0,2,down,6~1,2.0,UP,7 | --where ue=2 --where dir=up | 5 7
          time,CQI~1,NA~2,7~3,-~4,~5,9 | --column cqi --missing previous | 7 7 7 9
          time,CQI~1,7~3,-~5,9 | --column cqi --missing zero | 7 0 9
          CQI~7~#N/A~9 | --missing skip | 7 9
          `  0   4~ 10  12` | --column 2 | 4 12
          3,0,2,1 | --levels 4 | 3 0 2 1
          """)
  void slots(String text, String flags, String expected) throws IOException {
    JsonNode made = Whittle.json("trace {} --out {} " + flags, file(text), clean());
    assertThat(slots())
        .containsExactly(Stream.of(expected.split(" ")).mapToInt(Integer::parseInt).toArray());
    assertThat(made.get("slots").asInt()).isEqualTo(slots().length);
    assertThat(made.get("mean").asDouble())
        .isCloseTo(IntStream.of(slots()).average().orElseThrow(), within(1e-12));
    assertThat(made.get("levels").valueStream().mapToInt(JsonNode::asInt).toArray())
        .containsExactly(IntStream.of(slots()).distinct().sorted().toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1~-~2 | --levels 2 | f:2: "-" is a missing value; add --missing
          1~-2 | --levels 2 | f:2: "-2" is below 0
          1~2 | --levels 0 | --levels
          t;v~0;18.000~1;500 | --column v | f:2: "18.000" is ambiguous
          1~2 | --time 1 | --slot: missing
          1~2 | --time 1 --slot 5 | with its unit
          1~2 | --unit kbit/s | --slot: missing
          1~2 | --unit bauds | kbit/s
          1~2 | --time 1 --slot 1s --unit bytes | each row is one packet
          5~2 | --time 1 --slot 1s | f:2: the time goes back
          0~1700000000 | --time 1 --slot 1ms | f:2: the trace would have over 500,000,000 slots
          1~2e9 | --levels 2 | over 1,000,000 packets
          a,b~1,2 | --levels 2 | add --column
          a,b~1,2 | --column a --where b=3 | no row with a value
          a,b~1,2 | --column a --where b | NAME=VALUE
          t,x~1/2/2024,1~2/2/2024,1 | --time t --slot 1s | f:3: "2/2/2024" is ambiguous
          t,x~2024-02-28,1~2024-02-30,1 | --time t --slot 1s | is not a date
          """)
  void aRefusalLeavesTheOldOutput(String text, String flags, String part) throws IOException {
    Files.writeString(clean(), "old");
    Whittle.run("trace {} --out {} " + flags, file(text), clean()).refused(part);
    assertThat(clean()).hasContent("old");
    assertThat(Folders.files(dir)).hasSize(2);
  }

  @Test
  void theRecordingIsNeverOverwritten() throws IOException {
    Path file = file("1~2");
    Whittle.run("trace {} --out {}", file, file).refused("would be lost");
    Whittle.run("trace {} --out {}", file, dir).refused("give a file");
  }

  @ParameterizedTest
  @CsvSource({"2, 0.03", "3, 0.02", "8, 0.005", "16, 0.002", "200, 0.002"})
  void levelsKeepTheMean(int levels, double tolerance) throws IOException {
    Random random = new Random(1);
    for (DoubleSupplier law :
        List.<DoubleSupplier>of(
            () -> random.nextInt(25),
            () -> Math.exp(2 + random.nextGaussian()),
            () -> random.nextInt(3) == 0 ? 0 : 900 * random.nextDouble())) {
      Path file =
          file(
              DoubleStream.generate(law)
                  .limit(5_000)
                  .mapToObj(String::valueOf)
                  .collect(Collectors.joining("~")));
      JsonNode made = Whittle.json("trace {} --levels {}", file, levels);
      assertThat(made.get("levels").size()).isBetween(Math.min(levels, 16) * 3 / 4, levels);
      assertThat(made.get("mean").asDouble())
          .isCloseTo(made.get("mean_before").asDouble(), withinPercentage(100 * tolerance));
    }
  }

  @Test
  void gzipIsReadAndADamagedOneIsNamed() throws IOException {
    Path file = dir.resolve("f.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write("1\n0\n2\n".repeat(100_000).getBytes(StandardCharsets.UTF_8));
    }
    assertThat(Whittle.json("trace {}", file).get("slots").asInt()).isEqualTo(300_000);
    assertThat(Whittle.run("bound --buffer 5 --arrivals counts:{}", file).out())
        .contains("(mean 1)");
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(bytes, bytes.length - 20));
    Whittle.run("trace {}", file).refused("damaged");
  }

  @Test
  @Tag("slow")
  void tenMillionRowsStreamThroughASmallHeap() throws Exception {
    Path file = dir.resolve("f");
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int row = 0; row < 10_000_000; row++) {
        out.write(row + "," + random.nextInt(100_000) + "\n");
      }
    }
    Process jvm =
        Whittle.process(
                "-Xmx64m",
                "trace {} --time 1 --time-unit ms --slot 1ms --column 2 --unit kbit/s --levels 8"
                    + " --out {} --format json",
                file,
                clean())
            .start();
    assertThat(Whittle.await(jvm).succeeded().json().get("slots").asInt()).isEqualTo(10_000_000);
  }

  /** The message ends with a command, and what that writes is read with no complaint. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          slot,ue,rate~0,1,4~0,2,0~1,1,2~1,2,0 | --fading trace:{} | 2 | slot column repeats | 4 2
          slot,packets~0,1~0,2~1,1 | --arrivals counts:{} | 2 | slot column repeats | 3 1
          slot,packets~0,1~1,2~4,1 | --bursts trace:{} | 2 | slot column skips from 1 to 4 | 1 2 0 0 1
          time,packets~0,1~1,2~4,1 | --arrivals counts:{} | 0 | skips | 1 2 0 0 1
          0~1~1~3~4~4~6~7 | --arrivals counts:{} | 2 | never falls | 1 2 0 1 2 0 1 1
          packets~0~1~1~3~4~4~6~7 | --arrivals counts:{} | 0 | never falls | 1 2 0 1 2 0 1 1
          0.001~0.002~0.0025~0.004 | --fading trace:{} | 2 | never falls | 1 2 0 1
          time~3~4~4~6 | --fading trace:{} | 2 | only column | 1 2 0 1
          No.,Time,Length~1,0.0,60~2,0.002,60 | --arrivals counts:{} | 2 | not clear | 1 0 1
          No.,Time,Length~1,0,1500~2,0,1500~3,2,1500 | --arrivals counts:{}:Length | 0 | repeats | 2 0 1
          time,CQI~1,7~2,-~3,9 | --fading trace:{}:CQI | 2 | not a number | 7 7 9
          second,DL_bitrate~0,0~1,24000~2,12000 | --fading trace:{}:2 | 2 | kbit/s | 0 2 1
          second,DL_bitrate~0,0~1,24000~2,12000 | --arrivals counts:{}:2 | 0 | read as packets | 0 2 1
          rate~2.2~0.8~3 | --fading trace:{} | 2 | whole | 2 1 3
          """)
  void aMessageGivesTheCommand(String text, String flag, int code, String part, String expected)
      throws IOException {
    Whittle first = Whittle.run("bound --rates 5 --buffer 5 " + flag, file(text));
    assertThat(first.code()).as(first.err()).isEqualTo(code);
    String message = first.err().lines().findFirst().orElseThrow();
    assertThat(message).contains(part, "whittle trace ").endsWith(" --out clean.csv");
    Whittle.run(
            message
                .substring(message.indexOf("whittle trace ") + "whittle ".length())
                .replace("clean.csv", "{}"),
            clean())
        .succeeded();
    assertThat(slots())
        .containsExactly(Stream.of(expected.split(" ")).mapToInt(Integer::parseInt).toArray());
    assertThat(
            Whittle.run("bound --rates 5 --buffer 5 " + flag.replaceAll("}.*", "}"), clean())
                .succeeded()
                .err())
        .doesNotContain("clean.csv");
  }

  @Test
  void tooManyRatesAreSentToLevelsAndANameStaysText() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("it's $(x)"),
            IntStream.range(0, 40).mapToObj(i -> i * 7 % 20 + "\n").collect(Collectors.joining()));
    Whittle.run("bound --fading trace:{}", file)
        .refused("--levels 16", "it'\\''s $(x)' --column 1");
  }

  private Path file(String text) throws IOException {
    return Files.writeString(dir.resolve("f"), text.replace('~', '\n') + "\n");
  }

  private Path clean() {
    return dir.resolve("clean.csv");
  }

  private int[] slots() throws IOException {
    return Files.readAllLines(clean()).stream().skip(1).mapToInt(Integer::parseInt).toArray();
  }
}
