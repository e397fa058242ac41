package whittle.cli.text;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Names things by their content. Stored studies depend on this, so it must never change. */
public final class Digest {
  private static final int BYTES = 16;

  private Digest() {}

  /** Returns the first 128 bits of the text's SHA-256, in hexadecimal. */
  public static String of(String text) {
    MessageDigest hash = sha256();
    hash.update(text.getBytes(StandardCharsets.UTF_8));
    return finish(hash);
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("every JVM has SHA-256", impossible);
    }
  }

  public static String finish(MessageDigest hash) {
    return HexFormat.of().formatHex(hash.digest(), 0, BYTES);
  }
}
