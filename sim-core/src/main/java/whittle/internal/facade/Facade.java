package whittle.internal.facade;

/**
 * The base of an API class that stands for an internal value. Lower packages take this type, so
 * they need not import the API that calls them.
 *
 * @param <T> the value
 */
public abstract class Facade<T> {
  final T value;

  protected Facade(T value) {
    this.value = value;
  }
}
