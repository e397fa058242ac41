package whittle.cli.figure;

import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;

/** Builds SVG and HTML. Arguments are escaped, so users' text stays text. */
public final class Markup {
  private final StringBuilder text = new StringBuilder();

  /** Appends a line. Each {} takes an argument; a double is written to one decimal. */
  public Markup add(String template, Object... arguments) {
    int from = 0;
    for (Object argument : arguments) {
      int at = template.indexOf("{}", from);
      text.append(template, from, at).append(render(argument));
      from = at + 2;
    }
    text.append(template, from, template.length()).append('\n');
    return this;
  }

  @Override
  public String toString() {
    return text.toString();
  }

  static String pixels(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }

  private static String render(Object argument) {
    return argument instanceof Double value
        ? pixels(value)
        : StringEscapeUtils.escapeXml10(argument.toString());
  }
}
