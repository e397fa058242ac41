package whittle.cli.input;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/** Names the formats that people give in place of text, by their first bytes. */
final class BinaryFormats {
  static final int HEAD = 32;

  private static final Map<String, String> NAMES =
      Map.of(
          "PK[\\x03\\x05].*", "a workbook or an archive",
          "\\x93NUMPY.*", "a NumPy .npy file, which holds one array",
          "MATLAB \\d\\.\\d MAT-file.*", "a MATLAB .mat file",
          "\\x89HDF.*", "an HDF5 or MATLAB .mat file",
          "\\x80[\\x02-\\x05].*|\\([dl]p\\d+\\n.*|cnumpy.*|\\}q\\x00.*",
              "a Python pickle, which is never opened, since it can run code",
          "RD[AX]\\d\\n.*|X\\n\\x00\\x00.*", "an R data file",
          "PAR1.*|ARROW1.*", "a Parquet or Feather file",
          "(\\xD4\\xC3\\xB2\\xA1|\\xA1\\xB2\\xC3\\xD4|M<\\xB2\\xA1|\\n\\r\\r\\n.\\x00).*",
              "a packet capture",
          "BZh[1-9]1AY.*|\\xFD7zXZ.*|\\(\\xB5/\\xFD.*", "compressed, and not by gzip",
          "\\xD0\\xCF\\x11\\xE0.*", "an old Excel workbook");

  private BinaryFormats() {}

  /** Returns what a file is, in words, if it is one of these. */
  static Optional<String> name(byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    return NAMES.entrySet().stream()
        .filter(format -> start.matches("(?s)" + format.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }
}
