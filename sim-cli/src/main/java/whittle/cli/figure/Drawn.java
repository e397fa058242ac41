package whittle.cli.figure;

import java.util.List;

/** A result that has charts, which Python plots one at a time. */
public interface Drawn {
  /** Returns them with the usual one first. */
  List<Chart> charts();
}
