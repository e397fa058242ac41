package whittle.cli.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;

/** Turns each run of spaces between cells into a tab. */
final class SpacesAsTabs extends Reader {
  private final BufferedReader text;
  private int titlesLeft;
  private boolean owesTab;
  private boolean rowNames;
  private boolean inRow;
  private boolean inQuotes;
  private boolean inComment;
  private int last;
  private final char[] raw = new char[1 << 12];

  /** Each character may bring a tab before it. */
  private final CharBuffer ready = CharBuffer.allocate(2 * raw.length).limit(0);

  SpacesAsTabs(BufferedReader text, int titleLines, boolean rowNames) {
    this.text = text;
    this.titlesLeft = titleLines;
    this.rowNames = rowNames;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!ready.hasRemaining()) {
      int count = text.read(raw);
      if (count < 0) {
        return -1;
      }
      ready.clear();
      for (int i = 0; i < count; i++) {
        put(raw[i]);
      }
      ready.flip();
    }
    int count = Math.min(length, ready.remaining());
    ready.get(into, offset, count);
    return count;
  }

  private void put(char next) {
    if (next == '\n' || next == '\r') {
      titlesLeft -= titlesLeft > 0 && !(next == '\n' && last == '\r') ? 1 : 0;
      inRow = false;
      inComment = false;
      owesTab = false;
    } else if (titlesLeft == 0 && !inComment) {
      if (!inQuotes && (next == '\t' || Character.isSpaceChar(next))) {
        owesTab = inRow;
        return;
      }
      if (owesTab || rowNames) {
        ready.put('\t');
      }
      inComment = next == '#' && !inRow;
      inQuotes ^= next == '"';
      inRow = true;
      owesTab = false;
      rowNames = false;
    }
    last = next;
    ready.put(next);
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
