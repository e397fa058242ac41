package whittle.cli.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Input that ends the command with exit code 2 and this one message. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_QUOTE = 60;

  /** Blames a flag, or a file and line. */
  public BadInput(String where, String problem) {
    super(where + ": " + problem);
  }

  /** Returns the user's text in quotes, shortened if it would swamp the message. */
  public static String quote(String text) {
    return '"'
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text)
        + '"';
  }

  /** Returns the candidate that takes the fewest edits to reach. */
  public static Optional<String> nearest(String text, Collection<String> candidates) {
    String start = text.substring(0, Math.min(text.length(), LONGEST_QUOTE));
    return candidates.stream()
        .min(
            Comparator.comparing(
                each -> LevenshteinDistance.getDefaultInstance().apply(start, each)));
  }
}
