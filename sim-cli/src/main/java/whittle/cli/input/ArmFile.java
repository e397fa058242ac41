package whittle.cli.input;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import whittle.cli.text.Digest;
import whittle.model.Arm;

/**
 * An arm as its file gives it.
 *
 * @param names of the states, or none
 * @param standard whether it is a standard model, which its title then names
 */
public record ArmFile(Arm arm, String title, List<String> names, boolean standard) {
  /** Reads JSON, TOML or NumPy's .npz, whatever the file is called. */
  static ArmFile read(Path file, Consumer<String> warnings) {
    ArmParts parts = new ArmParts(file);
    parts.read(file, warnings);
    return parts.build();
  }

  /** Returns the name of a state, or nothing. */
  public String name(int state) {
    return names.isEmpty() ? "" : names.get(state);
  }

  /** Returns 128 bits, in hexadecimal, that depend on the arm's numbers and on nothing else. */
  public String digest() {
    MessageDigest hash = Digest.sha256();
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (arm.states() + 1));
    for (int row = 0; row < 2 * arm.states(); row++) {
      bytes
          .asDoubleBuffer()
          .put(arm.transitions(row / 2, row % 2 == 1))
          .put(arm.cost(row / 2, row % 2 == 1));
      hash.update(bytes.array());
    }
    if (hasFinalCosts()) {
      bytes.asDoubleBuffer().put(finalCosts().toArray()).put(0);
      hash.update(bytes.array());
    }
    return Digest.finish(hash);
  }

  private DoubleStream finalCosts() {
    return IntStream.range(0, arm.states()).mapToDouble(arm::finalCost);
  }

  private boolean hasFinalCosts() {
    return finalCosts().anyMatch(cost -> cost != 0);
  }

  /** Writes the arm's numbers as an arm file, a row at a time. */
  public void writeTo(Writer out) throws IOException {
    out.write("{");
    for (int action = 0; action < 2; action++) {
      boolean served = action == 1;
      out.write((served ? "," : "") + "\n\"P" + action + "\": [");
      for (int state = 0; state < arm.states(); state++) {
        out.write(
            (state == 0 ? "\n" : ",\n") + list(Arrays.stream(arm.transitions(state, served))));
      }
      out.write("],\n\"" + (arm.hasRewards() ? "R" : "C") + action + "\": ");
      out.write(
          list(
              IntStream.range(0, arm.states())
                  .mapToDouble(
                      state ->
                          arm.hasRewards()
                              ? 0 - arm.cost(state, served)
                              : arm.cost(state, served))));
    }
    if (hasFinalCosts()) {
      out.write(",\n\"" + (arm.hasRewards() ? "RT" : "CT") + "\": ");
      out.write(list(finalCosts().map(cost -> arm.hasRewards() ? 0 - cost : cost)));
    }
    out.write("\n}\n");
  }

  private static String list(DoubleStream values) {
    return values
        .mapToObj(value -> NumberOutput.toString(value, true))
        .collect(Collectors.joining(", ", "[", "]"));
  }
}
