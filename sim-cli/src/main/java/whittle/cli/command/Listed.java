package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.IntFunction;
import whittle.cli.output.Json;
import whittle.cli.output.Row;
import whittle.model.Roster;
import whittle.model.Scenario;

/** The entries of a result by class: the classes themselves, or else a population's rows. */
record Listed(Scenario scenario) {
  int size() {
    return scenario.roster().map(Roster::rows).orElse(scenario.classes().size());
  }

  int userClass(int entry) {
    return scenario.roster().map(roster -> roster.userClass(roster.firstUser(entry))).orElse(entry);
  }

  /** Returns a row's id as a column; or no column for a class. */
  Row id(int entry) {
    return scenario
        .roster()
        .map(roster -> new Row().with("id", roster.rowId(entry)))
        .orElseGet(Row::new);
  }

  /** Returns an array that is made as it is written, from each class's fields. */
  Iterable<JsonNode> json(IntFunction<ObjectNode> byClass) {
    return Json.lazily(
        size(),
        entry ->
            scenario
                .roster()
                .map(
                    roster ->
                        id(entry)
                            .with("class", userClass(entry) + 1)
                            .with("count", roster.firstUser(entry + 1) - roster.firstUser(entry)))
                .orElseGet(Row::new)
                .json()
                .setAll(byClass.apply(userClass(entry))));
  }
}
