package whittle.internal.tail;

/** A condition of the method does not hold. The message says which, in the user's terms. */
public final class Unmet extends RuntimeException {
  /** The reason when the steps ran out, which says nothing against the law. */
  public static final String TOO_SLOW =
      "disturbances of the bound's fixed point die out too slowly to be followed";

  private static final long serialVersionUID = 1L;

  Unmet(String reason) {
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
