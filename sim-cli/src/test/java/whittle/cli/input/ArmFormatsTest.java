package whittle.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.cli.Whittle;
import whittle.model.Arm;

/** Arms as NumPy, Octave and R's jsonlite wrote them. */
class ArmFormatsTest {
  private static final Path ARMS = Path.of("src/test/resources/arms");

  @TempDir Path dir;

  private static double[] index(Path file) {
    return Whittle.json("index --arm {}", file)
        .at("/classes/0/index")
        .valueStream()
        .mapToDouble(JsonNode::asDouble)
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "negative-residue.json",
        "octave.json",
        "r.json",
        "plain.npz",
        "compressed-fortran.npz",
        "big-endian-floats.npz",
        "action-first.npz",
        "state-first.npz",
        "per-transition.npz",
        "booleans.npz"
      })
  void oneArmHoweverItWasSaved(String name) {
    assertThat(index(ARMS.resolve(name))).containsExactly(0.05, 3.3823529, 2.8);
  }

  @ParameterizedTest
  @CsvSource({
    "column-rewards.json, 0.125, 1.25",
    "arm.npz, 0.125, 1.25",
    "reward-matrix.json, 0.175, 0.025"
  })
  void twoStates(String name, double first, double second) {
    assertThat(index(ARMS.resolve(name))).containsExactly(first, second);
  }

  @Test
  void twoStackedStatesNeedTheirAxes() throws IOException {
    Whittle.run("index --arm {}", ARMS.resolve("stacked.json")).refused("ambiguous", "axes");
    assertThat(index(stacked("\"axes\": \"action,state,next\""))).containsExactly(0.125, 1.25);
    Whittle.run("index --arm {}", stacked("\"axes\": \"action,state\""))
        .refused("give state, action and next");
  }

  private Path stacked(String more) throws IOException {
    return Files.writeString(
        dir.resolve("arm"),
        Files.readString(ARMS.resolve("stacked.json")).replace("}", ", " + more + "}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"[\"pump\"] | pump", "null | ''", "[] | ''", "\"null\" | null"})
  void titles(String given, String title) throws IOException {
    Path file = stacked("\"axes\": [\"action\", \"state\", \"next\"], \"title\": " + given);
    assertThat(Whittle.json("index --arm {}", file).at("/inputs/arm/0/title").asText())
        .isEqualTo(title);
  }

  @Test
  void anArchiveKeepsItsTexts() {
    assertThat(Whittle.run("index --arm {}", ARMS.resolve("plain.npz")).out())
        .contains("pump", "brökén");
  }

  @ParameterizedTest
  @CsvSource({
    "one.npy, .npy",
    "arm.mat, MATLAB",
    "arm.pkl, pickle",
    "arm.rds, R data",
    "unnamed.npz, no names"
  })
  void anotherFormatIsNamedWithTheWayOn(String name, String part) {
    Whittle.run("index --arm {}", ARMS.resolve(name)).refused(part, "numpy.savez");
  }

  @Test
  void objectsAreNeverUnpickled() {
    Whittle.run("index --arm {}", ARMS.resolve("objects.npz")).refused("pickle");
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain.npz", "compressed-fortran.npz"})
  void damageIsRefusedOrHarmless(String name) throws IOException {
    byte[] whole = Files.readAllBytes(ARMS.resolve(name));
    Path file = dir.resolve("arm");
    Arm arm = ArmFile.read(ARMS.resolve(name), warning -> {}).arm();
    for (int at = 4; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] ^= (byte) (1 << at % 8);
      Files.write(file, at % 7 == 0 ? Arrays.copyOf(whole, at) : flipped);
      Throwable thrown =
          catchThrowable(() -> assertThat(ArmFile.read(file, warning -> {}).arm()).isEqualTo(arm));
      assertThat(thrown == null || thrown instanceof BadInput)
          .as("byte " + at + ": " + thrown)
          .isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100000, 100000 | 4,000 states",
        "4000, 4000 | -Xmx",
        "999, 999, 999 | two actions",
        "3, 3 | damaged"
      })
  void aShapeIsJudgedBeforeItsData(String shape, String part) throws Exception {
    Path file = dir.resolve("arm.npz");
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }";
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("P0.npy"));
      zip.write(
          ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header)
              .getBytes(StandardCharsets.ISO_8859_1));
    }
    Whittle.await(Whittle.process("-Xmx32m", "bound --arm {}", file).start()).refused(part);
  }

  @Test
  void tooManyArmsAreRefusedUnread() {
    Whittle.run("bound" + " --arm missing.json".repeat(1_000)).refused("1000 classes");
  }
}
