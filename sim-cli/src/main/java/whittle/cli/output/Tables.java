package whittle.cli.output;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Lays out rows that share their columns. */
public final class Tables {
  private static final String GUTTER = "  ";

  private Tables() {}

  /** Returns rows that are made as they are read, since there may be millions. */
  public static List<Row> view(int size, IntFunction<Row> rows) {
    return new AbstractList<>() {
      @Override
      public Row get(int place) {
        return rows.apply(place);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  public static String csv(List<Row> rows) {
    StringWriter text = new StringWriter();
    try {
      csv(rows, text);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }

  public static void csv(List<Row> rows, Writer out) throws IOException {
    boolean first = true;
    for (Row row : rows) {
      out.write((first ? Csv.line(row.columns()) : "") + Csv.line(row.values()));
      first = false;
    }
  }

  /** Returns aligned columns under their headings. */
  public static String text(List<Row> rows) {
    List<List<String>> lines = new ArrayList<>();
    rows.stream().limit(1).forEach(row -> lines.add(row.columns()));
    rows.forEach(row -> lines.add(row.texts()));
    return align(lines, rows.isEmpty() ? List.of() : rows.get(0).values());
  }

  /** Returns one row as lines of a name and a value. */
  public static String list(Row row) {
    List<String> names = row.columns();
    List<String> texts = row.texts();
    List<List<String>> lines = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      lines.add(List.of(names.get(i), texts.get(i)));
    }
    return align(lines, List.of("", ""));
  }

  /** A column is aligned right if its sample is a number. */
  private static String align(List<List<String>> lines, List<Object> samples) {
    int[] widths = new int[samples.size()];
    lines.forEach(line -> Arrays.setAll(widths, i -> Math.max(widths[i], line.get(i).length())));
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      StringBuilder out = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - line.get(i).length());
        out.append(samples.get(i) instanceof Number ? padding + line.get(i) : line.get(i) + padding)
            .append(GUTTER);
      }
      text.append(out.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
