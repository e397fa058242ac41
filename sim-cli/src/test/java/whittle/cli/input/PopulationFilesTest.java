package whittle.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.cli.Whittle;

class PopulationFilesTest {
  private static final String CLEAN =
      "id,rate,arrivals,weight,queue\n"
          + "Anna Berg,7,poisson:1.49,1.5,3\n"
          + "José,5,\"pmf:0.5,0.25,0.25\",2,4\n"
          + "007,4,uniform,0.75,2\n";

  @TempDir Path dir;

  private String digest(byte[] content, String flags) throws IOException {
    return Whittle.json(
            "index --population {} " + flags, Files.write(dir.resolve("users"), content))
        .at("/inputs/population/digest")
        .asText();
  }

  private String digest(String content) throws IOException {
    return digest(content.getBytes(StandardCharsets.UTF_8), "");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFid;rate;arrivals;weight;queue\r\n"
            + "Anna Berg;7;poisson:1,49;1,5;3\r\n"
            + "José;5;\"pmf:0,5;0,25;0,25\";2,0;4\r\n"
            + "007;4;uniform;0,75;2\r\n"
            + ";;;;\r\n",
        "Cell 12, by rate\n\n"
            + "Queue\tID\tRates\tArrivals\tWeights\n"
            + "3\tAnna Berg\t7.0\tPoisson:1.49\t1.50\n"
            + "# a note\n"
            + "4\tJosé\t5\tpmf:0.5,0.25,0.25\t2\n"
            + "2\t007\t4\tuniform\t.75\n",
        ",id, rate, arrivals, weight, queue, note\n"
            + "0,\"Anna Berg\", 7, poisson:1.49, 1.5, 3, new\n"
            + "1, José, 5, \"pmf:0.5,0.25,0.25\", 2, 4\n"
            + "2, 007, 4, uniform, 0.75, 2,\n"
      })
  void itReadsAlikeHoweverItWasSaved(String saved) throws IOException {
    assertThat(digest(saved))
        .isEqualTo(digest(CLEAN))
        .isEqualTo(digest(CLEAN.getBytes(StandardCharsets.UTF_16), ""));
    assertThat(digest(CLEAN.replace("007", "7"))).isNotEqualTo(digest(CLEAN));
  }

  @Test
  void aMissingColumnOrCellTakesItsFlag() throws IOException {
    byte[] sparse = "rate,fading\n3,\n,none\n".getBytes(StandardCharsets.UTF_8);
    assertThat(digest(sparse, "--rates 4 --fading on-off:0.1:0.5 --arrivals poisson:1 --weights 2"))
        .isEqualTo(
            digest(
                "rate,arrivals,fading,weight\n3,poisson:1,on-off:0.1:0.5,2\n4,poisson:1,none,2\n"));
  }

  @Test
  void arraysGiveTheSameUsersAsATable() throws IOException {
    String table =
        digest("id,arm,state\n1,two-state:0.25:0.5:0.75:1,1\n2,two-state:0.125:0.625:0.5:0.75,0\n");
    String json =
        "{\"P\": [[[[0.75, 0.25], [0.25, 0.75]], [[0.5, 0.5], [0, 1]]], [[[0.875, 0.125], [0.5,"
            + " 0.5]], [[0.375, 0.625], [0.25, 0.75]]]], \"state\": [1, 0], ";
    for (String rewards :
        List.of(
            "\"R\": [0, 1]",
            "\"R\": [[0, 0], [1, 1]]",
            "\"C\": [[[0, 0], [-1, -1]], [[0, 0], [-1, -1]]]")) {
      assertThat(digest("// saved by hand\n" + json + rewards + "}")).isEqualTo(table);
    }
    assertThat(digest(Files.readAllBytes(Path.of("src/test/resources/arms/users-fortran.npz")), ""))
        .isEqualTo(table);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "id,rate/a,3/b,x|users:3: user \"b\": \"x\" is not a number",
        "id,rate/a,3/a,4|users:3: user \"a\": id: row 1 has this id too",
        "id,rate,arrivals/a,3,poisson:-1|users:2: user \"a\": arrivals: in \"poisson:-1\"",
        "id,rate,arrivals/a,3,poisson:1/b,3,|users:3: user \"b\": arrivals: missing",
        "id,rate,fading/a,3,trace:gone.csv|users:2: user \"a\": ",
        "id,rate/a,1|users:2: user \"a\": rate: 1 is not allowed with uniform",
        "id,rate,queue/a,3,51|users:2: user \"a\": queue: 51 is not allowed",
        "id,rate,queue,state/a,3,1,1|either the state, or the queue",
        "id,rate,fading,queue,rate_now/a,3,on-off:0.1:0.5,1,2|rate_now: 2 is not allowed; use one"
            + " of its channel's rates, [0, 3]",
        "id,rate,fading,bursts,queue,on/a,3,on-off:0.1:0.5,on-off:0.1:0.5,1,yes|rate_now: missing",
        "id,arm,state/a,age:0.5:4,4|users:2: user \"a\": state: 4 is not allowed",
        "id,arm,rate/a,age:0.5:4,/b,,3|users:3: user \"b\": rate: this describes a queue",
        "id,arm,weight/a,age:0.5:4,0|weight: 0 is not allowed",
        "id,rate,count/a,3,2/b,3,99999999|users:3: user \"b\": the limits are",
        "id,rate/#1,3/b,4|users:2: \"#1\" could begin a row or a comment",
        "id;rate;weight/a;3;1.250|is ambiguous",
        "id,rate,rates/a,3,4|several columns are called rate",
        "a,3/b,4|no header names its columns",
        "id,rate|it has no users",
        "{\"P\": [[[1], [1]]], \"R\": [0]}|give it four axes",
        "{\"P\": [[[[1], [1]]]], \"R\": [0, 1]}|R has 2 entries",
        "{\"P\": [[[[1], [1]]], [[[1], [0.5]]]], \"R\": [0], \"id\": [\"a\", \"b\"]}|user \"b\", at"
            + " index 1: arm: P1 row 1",
        "{\"P\": [[[[1], [1]]]], \"R\": [0], \"state\": [0.5]}|state: 0.5 is not allowed"
      })
  void aBadRowIsNamed(String content, String message) throws IOException {
    Whittle.run(
            "bound --population {}",
            Files.writeString(dir.resolve("users"), content.replace('/', '\n') + "\n"))
        .refused(message);
  }

  @Test
  void whatMayBeAMistakeIsWarnedOf() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("users"), "id,arm,weight,stat\n{A-1},age:0.5:4,,3\n{A-2},age:0.5:4,2,1\n");
    assertThat(Whittle.run("bound --population {}", file).succeeded().err())
        .contains("\"stat\" is not used; did you mean state?", "no weight");
    Whittle.run(
            "bound --population {}", Files.write(file, CLEAN.getBytes(StandardCharsets.ISO_8859_1)))
        .refused("users:3", "save the file as UTF-8");
  }

  @Test
  void tooManyRowsAreRefusedBeforeAnyIsRead() throws IOException {
    Whittle.run(
            "bound --population {}",
            Files.writeString(dir.resolve("users"), "rate\nx\n" + "5\n".repeat(1_001_000)))
        .refused("more than 1,000,000 rows");
  }
}
