package whittle.cli.input;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.model.Arm;
import whittle.model.StandardArms;

/** Reads the arms that need no file. */
final class StandardModels {
  static final String FORMS =
      "age:P:CAP, belief:P01:P11:DEPTH, bernoulli:DEPTH or two-state:P01:P11:Q01:Q11";

  private static final Map<String, Integer> ARGUMENTS =
      Map.of("age", 2, "belief", 3, "bernoulli", 1, "two-state", 4);

  private StandardModels() {}

  /** Returns the model that the text names, unless it names none or a file has that name. */
  static Optional<ArmFile> read(Value given) {
    return !ARGUMENTS.containsKey(name(given)) || isFile(given)
        ? Optional.empty()
        : arm(given)
            .map(arm -> new ArmFile(arm, given.text(), names(name(given), arm.states()), true));
  }

  private static String name(Value given) {
    return given.text().split(":", 2)[0].strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns the arm that the text names, if it names one, with no look at any file. */
  static Optional<Arm> arm(Value given) {
    String name = name(given);
    if (!ARGUMENTS.containsKey(name)) {
      return Optional.empty();
    }
    List<Value> words = Arrays.stream(given.text().split(":", -1)).map(given::with).toList();
    if (words.size() != ARGUMENTS.getOrDefault(name, 0) + 1) {
      throw given.refuse("no file has that name; the standard models are " + FORMS);
    }
    IntToDoubleFunction chance = i -> Spelling.number(words.get(i));
    Value size = words.get(words.size() - 1);
    Arm arm =
        Spelling.of(given)
            .blaming(
                () ->
                    switch (name) {
                      case "age" -> StandardArms.age(chance.applyAsDouble(1), size.smallWhole());
                      case "belief" ->
                          StandardArms.belief(
                              chance.applyAsDouble(1), chance.applyAsDouble(2), size.smallWhole());
                      case "bernoulli" -> StandardArms.bernoulli(size.smallWhole());
                      default ->
                          StandardArms.twoState(
                              chance.applyAsDouble(1),
                              chance.applyAsDouble(2),
                              chance.applyAsDouble(3),
                              chance.applyAsDouble(4));
                    });
    return Optional.of(arm);
  }

  private static boolean isFile(Value given) {
    try {
      return Files.isRegularFile(given.base().resolve(given.text()));
    } catch (InvalidPathException noFileHasColonsHere) {
      return false;
    }
  }

  private static List<String> names(String model, int states) {
    IntStream all = IntStream.range(0, states);
    int depth = states / 2;
    Stream<String> names =
        switch (model) {
          case "age" -> all.mapToObj(state -> "age " + (state + 1));
          case "belief" ->
              all.mapToObj(
                  state -> (state < depth ? "bad " : "good ") + (state % depth + 1) + " ago");
          case "bernoulli" ->
              all.boxed()
                  .flatMap(
                      pulls ->
                          IntStream.rangeClosed(0, pulls)
                              .mapToObj(won -> "(" + won + ", " + (pulls - won) + ")"));
          default -> Stream.of("bad", "good");
        };
    return names.limit(states).toList();
  }
}
