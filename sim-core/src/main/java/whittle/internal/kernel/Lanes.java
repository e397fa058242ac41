package whittle.internal.kernel;

import java.util.Arrays;

/**
 * How users are packed into 64-bit words, lowest bits first. Each lane's top bit stays clear, so
 * one addition or subtraction works on a whole word without a carry between users (SWAR).
 */
public record Lanes(int bits, long ones) {
  public static final Lanes BYTES = new Lanes(Byte.SIZE, 0x0101_0101_0101_0101L);
  public static final Lanes SHORTS = new Lanes(Short.SIZE, 0x0001_0001_0001_0001L);

  /** Returns the narrowest lanes that hold this value. */
  public static Lanes holding(int largest) {
    return largest <= Byte.MAX_VALUE ? BYTES : SHORTS;
  }

  public int perWord() {
    return bits == Byte.SIZE ? 8 : 4;
  }

  /** Returns the words for so many users, padded to whole groups. */
  public int wordsFor(int users) {
    int perGroup = Kernel.GROUP * perWord();
    return ((users - 1) / perGroup + 1) * Kernel.GROUP;
  }

  public int mask() {
    return (1 << bits) - 1;
  }

  public int get(long[] words, int user) {
    int bit = user * bits;
    return (int) (words[bit >>> 6] >>> bit) & mask();
  }

  public int get(Span words, int user) {
    int bit = user * bits;
    return (int) (words.get(bit >>> 6) >>> bit) & mask();
  }

  /** Returns the first of some words in which a top bit is set, or else their end. */
  public int firstWithTopBit(long[] words, int from, int to) {
    long tops = tops();
    for (int word = from; word < to; word++) {
      if ((words[word] & tops) != 0) {
        return word;
      }
    }
    return to;
  }

  /** Subtracts lane by lane, stopping at 0: a lane's top bit survives unless it had to borrow. */
  public static long lessOrZero(long from, long amounts, long tops, int down) {
    long difference = (from | tops) - amounts;
    long kept = difference & tops;
    return difference & (kept - (kept >>> down));
  }

  /** Adds up a word's two halves. */
  public static long sumHalves(long word) {
    return (word & 0xFFFF_FFFFL) + (word >>> Integer.SIZE);
  }

  /** Clears the lanes of so many words that come after those of the users. */
  public void clearSpare(long[] words, int from, int length, int users) {
    int usedBits = users * bits;
    if (usedBits < length * Long.SIZE) {
      words[from + (usedBits >>> 6)] &= (1L << usedBits) - 1;
      Arrays.fill(words, from + (usedBits >>> 6) + 1, from + length, 0);
    }
  }

  /** Spreads the first lanes into ints. Constant shifts make this much faster than {@link #get}. */
  public void unpack(Span words, int users, int[] out, int first) {
    long[] array = words.array();
    int from = words.from();
    int whole = users / perWord();
    if (bits == Byte.SIZE) {
      for (int i = 0; i < whole; i++) {
        long word = array[from + i];
        for (int lane = 0; lane < 8; lane++) {
          out[first + 8 * i + lane] = (int) (word >>> (8 * lane)) & 0xFF;
        }
      }
    } else {
      for (int i = 0; i < whole; i++) {
        long word = array[from + i];
        for (int lane = 0; lane < 4; lane++) {
          out[first + 4 * i + lane] = (int) (word >>> (16 * lane)) & 0xFFFF;
        }
      }
    }
    for (int user = whole * perWord(); user < users; user++) {
      out[first + user] = get(words, user);
    }
  }

  public void set(long[] words, int user, int value) {
    set(words, (user * bits) >>> 6, user * bits, value);
  }

  public void set(Span words, int user, int value) {
    set(words.array(), words.from() + ((user * bits) >>> 6), user * bits, value);
  }

  private void set(long[] words, int word, int bit, int value) {
    words[word] = (words[word] & ~((long) mask() << bit)) | (long) value << bit;
  }

  /** Returns the value in every lane. */
  public long broadcast(int value) {
    return ones * value;
  }

  /** Returns the top bit of every lane. */
  public long tops() {
    return ones << (bits - 1);
  }

  /** Returns what to add to a word to set the top bit of just the lanes at the limit or above. */
  public long reaching(int limit) {
    return tops() - broadcast(limit);
  }

  /** Returns the lower half of each double lane. */
  long evenLanes() {
    return bits == Byte.SIZE ? 0x00FF_00FF_00FF_00FFL : 0x0000_FFFF_0000_FFFFL;
  }

  /** Returns the lower half of each fourfold lane. */
  long evenPairs() {
    return bits == Byte.SIZE ? 0x0000_FFFF_0000_FFFFL : 0x0000_0000_FFFF_FFFFL;
  }

  /** Returns the bitwise or of a word's lanes. */
  int union(long word) {
    long folded = word | word >>> 32;
    folded |= folded >>> 16;
    return (int) (bits == Byte.SIZE ? folded | folded >>> 8 : folded) & mask();
  }
}
