package whittle.model;

/** An input that is not allowed. The message gives the value and what is allowed. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String parameter;
  private final String problem;

  /** Blames the named parameter for the problem. */
  public InputException(String parameter, String problem) {
    super(parameter + ": " + problem);
    this.parameter = parameter;
    this.problem = problem;
  }

  /** Returns the input at fault, named as the command line's flag is, without dashes. */
  public String parameter() {
    return parameter;
  }

  /** Returns the message without the parameter's name. */
  public String problem() {
    return problem;
  }
}
