package whittle.cli.command;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import whittle.cli.input.Key;
import whittle.cli.output.GapTexts;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.text.Texts;
import whittle.experiment.ConvergenceResult.Verdict;
import whittle.experiment.GapLaw;
import whittle.stats.Estimate;

/** Each policy's verdict and law, with which converge ends in the long run and in an episode. */
record Conclusions(List<OfPolicy> policies) {
  record OfPolicy(
      String name, Optional<Estimate> slope, Verdict verdict, String reason, GapLaw law) {}

  String text(Measure measure, double bound) {
    StringBuilder text = new StringBuilder();
    for (OfPolicy each : policies) {
      text.append(Texts.printable(each.name)).append(": ").append(words(each.verdict));
      each.slope.ifPresent(slope -> text.append("; distance slope ").append(Texts.interval(slope)));
      text.append("\n  ").append(each.reason).append('\n');
    }
    text.append('\n');
    for (OfPolicy each : policies) {
      text.append(Texts.printable(each.name))
          .append(": the gap's law is ")
          .append(GapTexts.law(each.law, measure, bound))
          .append('\n');
    }
    return text.toString();
  }

  private static String words(Verdict verdict) {
    return switch (verdict) {
      case CONVERGES -> "converges to its fluid limit";
      case DOES_NOT_CONVERGE -> "DOES NOT CONVERGE to the fluid limit";
      case UNDECIDED -> "no verdict";
    };
  }

  void addTo(ObjectNode json) {
    json.set("distance_slope", Json.number(policies.get(0).slope.orElse(Texts.NO_ESTIMATE).mean()));
    ArrayNode verdicts = json.putArray("verdicts");
    ArrayNode laws = json.putArray("laws");
    for (OfPolicy each : policies) {
      verdicts
          .addObject()
          .put("policy", each.name)
          .put("verdict", Key.spell(each.verdict))
          .put("reason", each.reason)
          .set("distance_slope", Json.estimate(each.slope));
      GapTexts.addLaw(laws.addObject().put("policy", each.name), each.law);
    }
  }

  boolean held() {
    return policies.stream().noneMatch(each -> each.verdict == Verdict.DOES_NOT_CONVERGE);
  }
}
