package whittle.cli.study;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import whittle.cli.input.Value;

/** Part {@code index}, from 0, of {@code count} parts of a study. */
public record Shard(int index, int count) {
  private static final int MOST = 1_000_000;
  private static final Pattern FORM = Pattern.compile("(\\d{1,7})/(\\d{1,7})");

  public static Shard parse(Value value) {
    Matcher parts = FORM.matcher(value.text());
    Shard shard =
        parts.matches()
            ? new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
            : new Shard(0, 0);
    if (shard.index >= shard.count || shard.count > MOST) {
      throw value.refuse("use I/N, with I from 0 to N - 1 and N at most 1,000,000");
    }
    return shard;
  }

  /** Reads a number of shards. */
  public static int count(Value value) {
    if (value.whole() < 1 || value.whole() > MOST) {
      throw value.refuse("use 1 to 1,000,000 shards");
    }
    return value.smallWhole();
  }
}
