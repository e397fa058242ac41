package whittle.cli.input;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Reads an arm or a population from NumPy's .npz: a zip archive with one .npy file for each key.
 */
final class NpzReader {
  private static final String SUFFIX = ".npy";

  private NpzReader() {}

  static boolean isArchive(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream bytes = new FileInputStream(file.toFile())) {
      byte[] head = bytes.readNBytes(3);
      return head.length == 3
          && head[0] == 'P'
          && head[1] == 'K'
          && head[2] < ' '
          && head[2] != '\n';
    }
  }

  static void read(Path file, ArrayParts parts) throws IOException {
    TextFile.requireSize(file, ArmParts.MEGABYTES);
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      if (zip.size() == 0 || zip.stream().anyMatch(entry -> !entry.getName().endsWith(SUFFIX))) {
        boolean pickle = zip.stream().anyMatch(entry -> entry.getName().endsWith(".pkl"));
        throw new BadInput(
            file.toString(),
            (pickle
                    ? "this holds a Python pickle, which is never opened; "
                    : "this is a workbook or an archive, and not NumPy's; ")
                + parts.howToSave());
      }
      // Every shape is checked before any array's data is read.
      Map<String, NpyArray> arrays = new LinkedHashMap<>();
      for (Iterator<? extends ZipEntry> entries = zip.entries().asIterator(); entries.hasNext(); ) {
        ZipEntry entry = entries.next();
        String name = entry.getName().substring(0, entry.getName().length() - SUFFIX.length());
        if (name.startsWith("arr_")) {
          throw new BadInput(file.toString(), "its arrays have no names; " + parts.howToSave());
        }
        String key = parts.declare(name, file.toString());
        NpyArray array = new NpyArray(zip, entry, file + ": " + name, parts.mostAxes());
        parts.requireRoom(key, file.toString(), array.longestAxis(), array.count());
        arrays.put(key, array);
      }
      for (Map.Entry<String, NpyArray> each : arrays.entrySet()) {
        if (parts.isText(each.getKey())) {
          parts.put(each.getKey(), each.getValue().texts(parts.longestAxis()));
        } else {
          parts.put(each.getKey(), each.getValue().numbers());
        }
      }
    }
  }
}
