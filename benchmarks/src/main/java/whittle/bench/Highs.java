package whittle.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import whittle.cli.output.Json;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.planning.EpisodeProblem;
import whittle.model.Scenario;

/**
 * SciPy's HiGHS in a Python process of its own, holding one episode's linear programme. A solve is
 * one call of linprog.
 */
final class Highs implements AutoCloseable {
  private final Python python;

  /**
   * Builds the programme in which exactly alpha are served. Cells are numbered through the classes.
   *
   * @param occupied the cells that may hold users at slot 0
   * @param finalCosts by class and state
   */
  Highs(Scenario scenario, int slots, double discount, int[] occupied, double[][] finalCosts)
      throws IOException {
    python = new Python("highs.py");
    ObjectNode problem =
        Json.object().put("slots", slots).put("discount", discount).put("alpha", scenario.alpha());
    problem.set("occupied", Json.of(occupied));
    ArrayNode cells = problem.putArray("cells");
    List<ClassModel> models = ClassModel.of(scenario);
    for (int k = 0; k < models.size(); k++) {
      int first = cells.size();
      for (int state = 0; state < models.get(k).states(); state++) {
        cells
            .addObject()
            .put("final", finalCosts[k][state])
            .putArray("actions")
            .add(action(models.get(k), state, false, first))
            .add(action(models.get(k), state, true, first));
      }
    }
    python.send(problem);
  }

  /** Builds an episode's programme. */
  static Highs of(Scenario scenario, EpisodeProblem episode) throws IOException {
    double[] all = Arrays.stream(episode.start()).flatMapToDouble(Arrays::stream).toArray();
    int[] occupied = IntStream.range(0, all.length).filter(cell -> all[cell] > 0).toArray();
    return new Highs(scenario, episode.slots(), episode.discount(), occupied, episode.finalCosts());
  }

  /** Returns the masses of an episode's occupied cells. */
  static double[] start(EpisodeProblem episode) {
    return Arrays.stream(episode.start())
        .flatMapToDouble(Arrays::stream)
        .filter(mass -> mass > 0)
        .toArray();
  }

  private static JsonNode action(ClassModel model, int state, boolean served, int firstCell) {
    Dynamics arm = model.arm();
    double[] chances = arm.chances(arm.postDecision(state, served));
    ObjectNode action = Json.object().put("cost", model.weight() * arm.cost(state, served));
    action.set(
        "to",
        Json.of(Arrays.stream(arm.successors(state, served)).map(to -> firstCell + to).toArray()));
    return action.set(
        "chances", Json.of(Arrays.stream(chances).filter(chance -> chance > 0).toArray()));
  }

  /**
   * Returns the least cost from these masses of the occupied cells, and then those served at slot
   * 0.
   */
  double[] solve(double[] masses) throws IOException {
    return python.ask(Json.of(masses));
  }

  /** Throws unless HiGHS's number is ours, within its own tolerance. */
  static void requireSame(double theirs, double ours) {
    if (!(Math.abs(theirs - ours) <= 1e-6 * Math.max(1, Math.abs(ours)))) {
      throw new IllegalStateException("HiGHS finds " + theirs + ", and whittle " + ours);
    }
  }

  @Override
  public void close() {
    python.close();
  }
}
