package whittle.cli.figure;

import java.util.List;
import java.util.stream.IntStream;
import whittle.cli.output.Row;

/** One self-contained HTML page: no script, and nothing fetched. */
public final class Page {
  private static final String STYLE =
      """
      body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff;
             max-width: 960px; margin: 2em 1.5em; overflow-wrap: anywhere }
      h2 { margin-top: 1.8em; border-bottom: 1px solid #ccc }
      svg { max-width: 100%; height: auto }
      div { width: calc(100vw - 4.5em); margin: 1em 0 }
      table { border-collapse: collapse; font-size: 13px; overflow-wrap: normal }
      th, td { padding: .3em .55em; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
      td.short { white-space: nowrap }
      """;

  private static final int SHORT_CELL = 28;

  private final Markup html = new Markup();

  public Page(String title) {
    html.add("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">");
    html.add("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
    html.add("<title>{}</title>\n<style>\n" + STYLE + "</style></head><body>", title);
    html.add("<h1>{}</h1>", title);
  }

  public Page heading(String text) {
    html.add("<h2>{}</h2>", text);
    return this;
  }

  public Page paragraph(String text) {
    html.add("<p>{}</p>", text);
    return this;
  }

  public Page figure(Figure figure) {
    html.add(figure.svg());
    return this;
  }

  public Page table(List<Row> rows) {
    html.add("<div><table>");
    if (!rows.isEmpty()) {
      List<String> columns = rows.get(0).columns();
      html.add("<tr>" + "<th>{}</th>".repeat(columns.size()) + "</tr>", columns.toArray());
    }
    for (Row row : rows) {
      StringBuilder template = new StringBuilder("<tr>");
      row.texts()
          .forEach(
              text ->
                  template.append(
                      text.length() <= SHORT_CELL ? "<td class=\"short\">{}</td>" : "<td>{}</td>"));
      html.add(template + "</tr>", row.texts().toArray());
    }
    html.add("</table></div>");
    return this;
  }

  /**
   * Likewise, but columns with one value throughout go into a table of their own, to save width.
   */
  public Page narrowTable(List<Row> rows) {
    if (rows.size() < 2) {
      return table(rows);
    }
    Row shared = new Row();
    List<Row> rest = rows.stream().map(row -> new Row()).toList();
    List<List<String>> texts = rows.stream().map(Row::texts).toList();
    List<String> columns = rows.get(0).columns();
    for (int column = 0; column < columns.size(); column++) {
      int place = column;
      List<String> cells = texts.stream().map(row -> row.get(place)).toList();
      if (cells.stream().distinct().count() > 1) {
        IntStream.range(0, cells.size())
            .forEach(row -> rest.get(row).with(columns.get(place), cells.get(row)));
      } else if (!cells.get(0).isEmpty()) {
        shared.with(columns.get(place), cells.get(0));
      }
    }
    return (shared.columns().isEmpty() ? this : table(List.of(shared))).table(rest);
  }

  public String html() {
    return html + "</body></html>\n";
  }
}
