package whittle.model;

import org.agrona.collections.IntArrayList;

/** The rows' ids, end to end. */
final class Ids {
  private static final int LONGEST_SHOWN = 60;

  private final StringBuilder text = new StringBuilder();
  private final IntArrayList ends = new IntArrayList();

  void add(String id) {
    ends.addInt(text.append(id).length());
  }

  String get(int row) {
    return text.substring(row == 0 ? 0 : ends.getInt(row - 1), ends.getInt(row));
  }

  /** Returns about the heap that they take. */
  long bytes() {
    return (long) Character.BYTES * text.length() + (long) Integer.BYTES * ends.size();
  }

  /** Returns an id for a message. */
  static String quote(String id) {
    return '"' + (id.length() > LONGEST_SHOWN ? id.substring(0, LONGEST_SHOWN) + "..." : id) + '"';
  }
}
