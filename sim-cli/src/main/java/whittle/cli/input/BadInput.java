package whittle.cli.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Input that ends the command with exit code 2 and this one message. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_QUOTE = 60;
  private static final int MOST_EDITS = 2;

  private final String where;
  private final String problem;

  /** Blames a flag, or a file and line. */
  public BadInput(String where, String problem) {
    super(where + ": " + problem);
    this.where = where;
    this.problem = problem;
  }

  /** Returns the user's text in quotes, shortened if it would swamp the message. */
  public static String quote(String text) {
    return '"'
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text)
        + '"';
  }

  /** Returns the candidate that the text begins, or is a slip away from, if there is one. */
  public static Optional<String> nearest(String text, Collection<String> candidates) {
    String word = bare(text.substring(0, Math.min(text.length(), LONGEST_QUOTE)));
    ToIntFunction<String> edits =
        each -> LevenshteinDistance.getDefaultInstance().apply(word, bare(each));
    Predicate<String> begun = each -> word.length() > 1 && bare(each).startsWith(word);
    return candidates.stream()
        .filter(
            each ->
                begun.test(each)
                    || edits.applyAsInt(each)
                        <= Math.min(
                            MOST_EDITS, (Math.min(word.length(), bare(each).length()) - 1) / 2))
        .min(
            Comparator.<String, Boolean>comparing(each -> !begun.test(each))
                .thenComparingInt(edits));
  }

  private static String bare(String flag) {
    return flag.replaceFirst("^-+", "").replaceFirst("=.*", "").toLowerCase(Locale.ROOT);
  }

  /** Returns the same refusal as one of a place that holds its own, or begins with it. */
  BadInput within(String place) {
    return new BadInput(place, place.startsWith(where + ": ") ? problem : where + ": " + problem);
  }

  /** Returns the same refusal with more words at its end. */
  BadInput with(String more) {
    return new BadInput(where, problem + more);
  }
}
