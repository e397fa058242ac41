package whittle.cli.input;

import java.util.List;
import whittle.model.InitialState;
import whittle.model.Start;

/** Reads starts as they are typed. */
public final class StartLists {
  /** A comma separates starts only if a word follows it, since a mix has commas of its own. */
  private static final String SEPARATOR = "(?i),\\s*(?=[a-z])";

  private static final String FORMS = "use empty, full, fixed-point, state:I or mix:W0,W1,...";

  private StartLists() {}

  /** Reads one start for all classes, or one per class. */
  public static InitialState byClass(Value value) {
    return InitialState.byClass(list(value).toArray(InitialState[]::new));
  }

  /** Reads a study's starts: a list of those for all classes, or a list of lists by class. */
  public static List<InitialState> swept(Value value) {
    return value.alternatives().isEmpty()
        ? list(value)
        : value.alternatives().stream().map(StartLists::byClass).toList();
  }

  private static List<InitialState> list(Value value) {
    return value.split(SEPARATOR).stream().map(StartLists::one).toList();
  }

  private static InitialState one(Value start) {
    Spelling spelling = Spelling.of(start);
    return spelling.blaming(
        () ->
            switch (spelling.form()) {
              case "state:" -> InitialState.state(spelling.rest().smallWhole());
              case "mix:" -> InitialState.mix(Spelling.numbers(spelling.rest()));
              default ->
                  InitialState.of(
                      Key.find(Start.class, start.text()).orElseThrow(() -> start.refuse(FORMS)));
            });
  }
}
