package whittle.cli.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * The one place where users' files are opened and decoded: UTF-8, UTF-16 or UTF-32, with or without
 * a byte-order mark, and perhaps compressed by gzip. Other bytes become U+FFFD, which is harmless
 * in a comment or a title row, and is refused wherever text matters.
 */
final class TextFile {
  static final char UNDECODED = '\uFFFD';

  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final int MEGABYTE = 1 << 20;

  private TextFile() {}

  static BufferedReader open(Path file, int megabytes) throws IOException {
    return open(file, megabytes, "save it as plain text");
  }

  /** Takes what to tell someone whose file is not text. */
  static BufferedReader open(Path file, int megabytes, String remedy) throws IOException {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new BadInput(
          file.toString(),
          Files.exists(file) ? "this is a directory; give a file" : "no such file");
    }
    long limit = (long) megabytes * MEGABYTE;
    BadInput tooLarge = tooLarge(file, megabytes);
    requireSize(file, megabytes);
    // FileInputStream, because the newer streams cannot read a pipe such as /dev/stdin.
    InputStream bytes =
        new BufferedInputStream(new Capped(new FileInputStream(file.toFile()), limit, tooLarge));
    byte[] head = peek(bytes);
    if (head.length > 1 && head[0] == 0x1F && head[1] == (byte) 0x8B) {
      bytes =
          new BufferedInputStream(new Capped(new GZIPInputStream(bytes, 1 << 16), limit, tooLarge));
      head = peek(bytes);
    }
    Optional<String> format = BinaryFormats.name(head);
    if (format.isPresent()) {
      bytes.close();
      throw new BadInput(file.toString(), "this is " + format.get() + "; " + remedy);
    }
    BufferedReader reader = new BufferedReader(new InputStreamReader(bytes, charset(head)));
    do {
      reader.mark(1);
    } while (reader.read() == BYTE_ORDER_MARK);
    reader.reset();
    return reader;
  }

  static void requireSize(Path file, int megabytes) throws IOException {
    if (Files.size(file) > (long) megabytes * MEGABYTE) {
      throw tooLarge(file, megabytes);
    }
  }

  private static BadInput tooLarge(Path file, int megabytes) {
    return new BadInput(
        file.toString(), "the file is larger than the limit of " + megabytes + " MB");
  }

  private static byte[] peek(InputStream bytes) throws IOException {
    bytes.mark(BinaryFormats.HEAD);
    byte[] head = bytes.readNBytes(BinaryFormats.HEAD);
    bytes.reset();
    return head;
  }

  static BadInput unreadable(Path file, Exception failure) {
    Throwable cause =
        failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
    return new BadInput(
        file.toString(),
        cause instanceof ZipException || cause instanceof EOFException
            ? "the compressed file is damaged or cut short; copy or save it again"
            : "cannot be read: " + failure.getMessage());
  }

  /** Without a mark, the zero bytes around a first character in ASCII tell the encoding. */
  private static Charset charset(byte[] head) {
    if (head.length < 4) {
      return UTF_8;
    }
    if (head[0] == 0 && head[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (head[1] == 0 || (head[0] == (byte) 0xFF && head[1] == (byte) 0xFE)) {
      return head[2] == 0 && head[3] == 0 ? Charset.forName("UTF-32LE") : UTF_16LE;
    }
    return head[0] == 0 || (head[0] == (byte) 0xFE && head[1] == (byte) 0xFF) ? UTF_16BE : UTF_8;
  }

  /** Holds a pipe or a device, whose size is not known beforehand, to the limit too. */
  private static final class Capped extends FilterInputStream {
    private final BadInput tooLarge;
    private long left;

    Capped(InputStream in, long limit, BadInput tooLarge) {
      super(in);
      this.left = limit;
      this.tooLarge = tooLarge;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      left -= Math.max(count, 0);
      if (left < 0) {
        throw tooLarge;
      }
      return count;
    }
  }
}
