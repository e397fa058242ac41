package whittle.cli.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import whittle.cli.output.Json;

/** Names JSON by its content. Stored studies depend on this, so it must never change. */
final class Digest {
  private static final int BYTES = 16;

  private Digest() {}

  /** Returns the first 128 bits of the compact text's SHA-256, in hexadecimal. */
  static String of(JsonNode node) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(Json.compact(node).getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, BYTES);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("every JVM has SHA-256", impossible);
    }
  }
}
