package whittle.cli.input;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.Scenario;

/**
 * Arrivals, fading or bursts, once read.
 *
 * @param models each as the command line spells it, with what came from a file written out
 * @param setting gives them to a scenario
 */
public record Traffic(List<String> models, Consumer<Scenario.Builder> setting) {
  static Traffic read(Key key, Value value, Consumer<String> warnings) {
    if (key == Key.ARRIVALS) {
      ArrivalLaw[] laws = Laws.read(value, warnings);
      return new Traffic(
          Stream.of(laws).map(Object::toString).toList(), builder -> builder.arrivals(laws));
    }
    if (key == Key.FADING) {
      Fading[] fading = Links.fading(value, warnings);
      return new Traffic(
          Stream.of(fading).map(Object::toString).toList(), builder -> builder.fading(fading));
    }
    Bursts[] bursts = Links.bursts(value, warnings);
    return new Traffic(
        Stream.of(bursts)
            .map(each -> each + each.whileOn().map(law -> " " + law).orElse(""))
            .toList(),
        builder -> builder.bursts(bursts));
  }
}
