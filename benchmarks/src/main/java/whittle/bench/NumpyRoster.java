package whittle.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import whittle.cli.output.Json;
import whittle.experiment.Analysis;
import whittle.model.Population;

/** The same two-state users in Python: a vectorised NumPy slot, and markovianbandit's indices. */
final class NumpyRoster implements AutoCloseable {
  private final Python python = new Python("two_state.py");

  /** Hands over the users' chances, as {@link Rosters#twoState} has them, and our indices. */
  NumpyRoster(double[][] chances, Population population) throws IOException {
    ObjectNode users = Json.object().put("channels", population.channels());
    users.set("chances", Json.of(chances));
    users.set("indices", Json.of(Analysis.index(population.scenario())));
    python.send(users);
  }

  /** Runs a slot, and returns its cost. */
  double slot() throws IOException {
    return python.ask(Json.of("slot"))[0];
  }

  /** Has each user's index computed, and throws unless all are ours. */
  double indices() throws IOException {
    double difference = python.ask(Json.of("indices"))[0];
    if (!(difference <= 1e-6)) {
      throw new IllegalStateException(
          "markovianbandit's indices differ from ours by " + difference);
    }
    return difference;
  }

  @Override
  public void close() {
    python.close();
  }
}
