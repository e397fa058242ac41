package whittle.internal.tail;

/** A condition of the method does not hold. The message says which, in the user's terms. */
public final class Unmet extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Unmet(String reason) {
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
