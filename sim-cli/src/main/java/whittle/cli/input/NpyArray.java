package whittle.cli.input;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import whittle.cli.text.Texts;

/** One array of an .npz file, in the format that numpy.lib.format documents (versions 1 to 3). */
final class NpyArray {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final int LONGEST_HEADER = 10_000;
  private static final int LONGEST_TEXT = 1_000;
  private static final Pattern TYPE =
      Pattern.compile("'descr':\\s*'([<>|=]?)([A-Za-z])(\\d{0,9})'");
  private static final Pattern SHAPE =
      Pattern.compile("'shape':\\s*\\(((?:\\s*\\d{1,18}L?\\s*,?)*+)\\s*\\)");
  private static final Pattern FORTRAN = Pattern.compile("'fortran_order':\\s*True");
  private static final Pattern NUMERIC = Pattern.compile("f[48]|[iu][1248]|b1");

  private final ZipFile zip;
  private final ZipEntry entry;
  private final String where;
  private final int dataStart;
  private final ByteOrder order;
  private final char kind;
  private final int width;
  private final boolean fortran;
  private final long[] shape;

  /** Reads the header alone. */
  NpyArray(ZipFile zip, ZipEntry entry, String where, int mostAxes) throws IOException {
    this.zip = zip;
    this.entry = entry;
    this.where = where;
    byte[] start;
    try (InputStream bytes = zip.getInputStream(entry)) {
      start = bytes.readNBytes(LONGEST_HEADER);
    }
    // The magic, two bytes of version, and the header's length in two bytes or in four.
    int lengthAt = MAGIC.length + 2;
    if (start.length < lengthAt + Integer.BYTES
        || !Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw damaged();
    }
    ByteBuffer fields = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN).position(lengthAt);
    int length = start[MAGIC.length] == 1 ? fields.getChar() : fields.getInt();
    if (length < 0 || length > fields.remaining()) {
      throw damaged();
    }
    dataStart = fields.position() + length;
    String header = new String(start, fields.position(), length, StandardCharsets.ISO_8859_1);
    Matcher type = TYPE.matcher(header);
    Matcher lengths = SHAPE.matcher(header);
    if (!lengths.find()) {
      throw damaged();
    }
    if (!type.find() || type.group(2).equals("O")) {
      throw new BadInput(
          where,
          "it holds Python objects or records, and a pickle is never opened; save a plain array, as"
              + " numpy.asarray(x, float) or x.toarray() gives");
    }
    order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    kind = type.group(2).charAt(0);
    width = type.group(3).isEmpty() ? 0 : Integer.parseInt(type.group(3));
    fortran = FORTRAN.matcher(header).find();
    shape =
        Pattern.compile("\\d+")
            .matcher(lengths.group(1))
            .results()
            .mapToLong(found -> Long.parseLong(found.group()))
            .toArray();
    if (shape.length > mostAxes) {
      throw new BadInput(
          where,
          "it has " + shape.length + " axes; give at most " + (mostAxes == 3 ? "three" : "four"));
    }
  }

  long longestAxis() {
    return Arrays.stream(shape).max().orElse(1);
  }

  /** Returns the number of elements, or the largest long if they are more. */
  long count() {
    return (long) Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  NumberArray numbers() throws IOException {
    if (!NUMERIC.matcher("" + kind + width).matches() || count() == 0) {
      throw new BadInput(
          where,
          (count() == 0 ? "it is empty" : "its type is " + kind + width)
              + "; give integers, or floats of 32 or 64 bits");
    }
    NumberArray numbers = new NumberArray();
    forEach(width, element -> numbers.add(number(element)));
    return numbers.shaped(Arrays.stream(shape).mapToInt(Math::toIntExact).toArray(), fortran);
  }

  List<String> texts(int most) throws IOException {
    if (count() > most || width > LONGEST_TEXT) {
      throw new BadInput(
          where,
          "it is too long; give at most " + Texts.count(most) + " texts of 1,000 characters");
    }
    if (kind != 'U' && kind != 'S') {
      return count() == 0
          ? List.of()
          : Arrays.stream(numbers().line(0, 1, (int) count()))
              .mapToObj(
                  number -> number % 1 == 0 ? String.valueOf((long) number) : Texts.number(number))
              .toList();
    }
    Charset charset =
        kind == 'S'
            ? StandardCharsets.UTF_8
            : Charset.forName(order.equals(ByteOrder.BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE");
    List<String> texts = new ArrayList<>();
    forEach(
        kind == 'S' ? width : Integer.BYTES * width,
        element -> texts.add(charset.decode(element.rewind()).toString().replace("\0", "")));
    return texts;
  }

  private double number(ByteBuffer element) {
    if (kind == 'f') {
      // A float stands for its shortest decimal, so that 0.1 gives the same arm at either width.
      return width == Double.BYTES
          ? element.getDouble(0)
          : NumberInput.parseDouble(NumberOutput.toString(element.getFloat(0), true), true);
    }
    long signed =
        switch (width) {
          case 1 -> element.get(0);
          case 2 -> element.getShort(0);
          case 4 -> element.getInt(0);
          default -> element.getLong(0);
        };
    return (double) signed + (kind == 'u' && signed < 0 ? Math.scalb(1.0, Byte.SIZE * width) : 0);
  }

  /** Streams the elements, and checks the archive's checksum, which ZipFile does not. */
  private void forEach(int bytesEach, Consumer<ByteBuffer> action) throws IOException {
    if (entry.getSize() != dataStart + count() * bytesEach) {
      throw damaged();
    }
    CRC32 checksum = new CRC32();
    try (DataInputStream bytes =
        new DataInputStream(
            new BufferedInputStream(new CheckedInputStream(zip.getInputStream(entry), checksum)))) {
      bytes.skipNBytes(dataStart);
      ByteBuffer element = ByteBuffer.allocate(bytesEach).order(order);
      for (long left = count(); left > 0; left--) {
        bytes.readFully(element.array());
        action.accept(element);
      }
    }
    if (checksum.getValue() != entry.getCrc()) {
      throw damaged();
    }
  }

  private BadInput damaged() {
    return new BadInput(where, "the array is damaged or cut short; save the file again");
  }
}
