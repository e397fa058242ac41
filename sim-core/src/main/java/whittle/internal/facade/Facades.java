package whittle.internal.facade;

/** Reads a {@link Facade}. A method of that class would be inherited, and so be part of the API. */
public final class Facades {
  private Facades() {}

  public static <T> T valueOf(Facade<T> facade) {
    return facade.value;
  }
}
