package whittle.cli.input;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import whittle.model.Bursts;
import whittle.model.Fading;

/** Reads models of fading and of bursts as they are typed. */
final class Links {
  /** A comma separates models only if one begins after it. */
  private static final String SEPARATOR =
      "(?i),\\s*(?=none\\s*(,|$)|(on[-_]off|iid|markov|trace):)";

  private static final String FADING =
      "use none, on-off:P:Q, iid:RATE=PROBABILITY,..., markov:RATES/ROW/... or trace:FILE[:COLUMN]";
  private static final String BURSTS = "use none, on-off:P:Q or trace:FILE[:COLUMN]";

  private Links() {}

  static Fading[] fading(Value value, Consumer<String> warnings) {
    return each(
            value,
            model ->
                switch (model.form()) {
                  case "none" -> Fading.none();
                  case "on-off:" ->
                      Fading.onOff(
                          Spelling.number(model.ofTwo(0, FADING)),
                          Spelling.number(model.ofTwo(1, FADING)));
                  case "iid:" -> iid(model);
                  case "markov:" -> markov(model.rest().split("/"));
                  case "trace:" -> {
                    Fading.Fit fit = Fading.fit();
                    yield Column.parse(model.rest())
                        .read(Column.Content.RATES, warnings, fit::add, fit::build);
                  }
                  default -> throw model.whole().refuse(FADING);
                })
        .toArray(Fading[]::new);
  }

  static Bursts[] bursts(Value value, Consumer<String> warnings) {
    return each(
            value,
            model ->
                switch (model.form()) {
                  case "none" -> Bursts.none();
                  case "on-off:" ->
                      Bursts.onOff(
                          Spelling.number(model.ofTwo(0, BURSTS)),
                          Spelling.number(model.ofTwo(1, BURSTS)));
                  case "trace:" -> {
                    Bursts.Fit fit = Bursts.fit();
                    yield Column.parse(model.rest())
                        .read(Column.Content.PACKETS, warnings, fit::add, fit::build);
                  }
                  default -> throw model.whole().refuse(BURSTS);
                })
        .toArray(Bursts[]::new);
  }

  /** Reads each class's model, and blames that one's text for any fault in it. */
  private static <T> Stream<T> each(Value value, Function<Spelling, T> reader) {
    return value.split(SEPARATOR).stream()
        .map(Spelling::of)
        .map(model -> model.blaming(() -> reader.apply(model)));
  }

  private static Fading iid(Spelling model) {
    List<List<Value>> pairs =
        Spelling.terms(model.rest()).stream().map(term -> term.split("=")).toList();
    if (pairs.stream().anyMatch(pair -> pair.size() != 2)) {
      throw model.whole().refuse(FADING);
    }
    return Fading.iid(
        pairs.stream().mapToInt(pair -> pair.get(0).smallWhole()).toArray(),
        pairs.stream().mapToDouble(pair -> Spelling.number(pair.get(1))).toArray());
  }

  private static Fading markov(List<Value> lists) {
    return Fading.markov(
        Spelling.terms(lists.get(0)).stream().mapToInt(Value::smallWhole).toArray(),
        lists.stream().skip(1).map(Spelling::numbers).toArray(double[][]::new));
  }
}
