package whittle.cli.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;

/** CSV rows with numbers in full precision, and text that a spreadsheet will not run. */
public final class Csv {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private Csv() {}

  /** Returns one line. A number that is not finite leaves its cell empty. */
  public static String line(List<?> cells) {
    StringWriter text = new StringWriter();
    try (CsvWriter writer =
        CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0).build(text)) {
      writer.writeRecord(cells.stream().map(Csv::cell).toList());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }

  private static String cell(Object value) {
    if (value instanceof Double number) {
      // Jackson's digits, unlike the JDK's, are the same on every JDK.
      return Double.isFinite(number) ? NumberOutput.toString(number, true) : "";
    }
    if (value instanceof String text) {
      return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    }
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
  }
}
