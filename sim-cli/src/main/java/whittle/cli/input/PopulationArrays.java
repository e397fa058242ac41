package whittle.cli.input;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import whittle.cli.text.Texts;
import whittle.internal.guard.Heap;
import whittle.internal.limits.Limits;
import whittle.model.Arm;
import whittle.model.InputException;
import whittle.model.Roster;
import whittle.model.User;

/** Reads a population of arms from arrays whose first axis is the user. */
final class PopulationArrays implements ArrayParts {
  private static final List<String> KEYS =
      List.of("P", "R", "C", "RT", "CT", "STATE", "WEIGHT", "ID");

  /** A number as it is read, and again in its arm. */
  private static final long BYTES_PER_NUMBER = 2 * Double.BYTES;

  private final Path file;
  private final Map<String, String> places = new HashMap<>();
  private final Map<String, NumberArray> arrays = new HashMap<>();
  private List<String> ids = List.of();

  PopulationArrays(Path file) {
    this.file = file;
  }

  @Override
  public String howToSave() {
    return "save the population as CSV, or in Python by numpy.savez(\"users.npz\", P=P, R=R)";
  }

  @Override
  public int mostAxes() {
    return 4;
  }

  @Override
  public int longestAxis() {
    return Limits.ROWS;
  }

  @Override
  public boolean isKey(String key) {
    return KEYS.contains(key);
  }

  @Override
  public boolean isText(String key) {
    return key.equals("ID");
  }

  @Override
  public String declare(String given, String place) {
    String key = given.toUpperCase(Locale.ROOT);
    if (!isKey(key)) {
      throw new BadInput(
          place,
          "unknown key "
              + BadInput.quote(given)
              + "; a population has P, and R or C, and perhaps RT or CT, state, weight and id");
    }
    if (places.put(key, place) != null) {
      throw new BadInput(place, given + " is given twice; keep one");
    }
    if (places.keySet().containsAll(List.of("R", "C"))
        || places.keySet().containsAll(List.of("RT", "CT"))) {
      throw new BadInput(place, "the file has both rewards and costs; give the one or the other");
    }
    return key;
  }

  @Override
  public void requireRoom(String key, String place, long longest, long numbers) {
    if (longest > Limits.ROWS || numbers > Integer.MAX_VALUE / 2) {
      throw new BadInput(
          place, key + " is too large; the limits are 1,000,000 users and 1e9 numbers");
    }
    if (numbers > 0 && Heap.fitting(BYTES_PER_NUMBER * numbers) < 1) {
      throw new BadInput(
          place,
          Heap.refuse(
                  "population", Texts.count(numbers) + " numbers", BYTES_PER_NUMBER * numbers, "")
              .problem());
    }
  }

  @Override
  public void put(String key, NumberArray array) {
    arrays.put(key, array);
  }

  @Override
  public void put(String key, List<String> words) {
    ids = words;
  }

  /** Adds the users, who are weighted by their flag unless the file has weights. */
  void addTo(Roster.Builder roster, BigDecimal weight) {
    NumberArray moves = require("P");
    if (moves.axes() != 4 || moves.length(2) != 2 || moves.length(1) != moves.length(3)) {
      throw refuse("P", "give it four axes, [user][state][action][next], with two actions");
    }
    int users = moves.length(0);
    int states = moves.length(1);
    boolean rewards = !arrays.containsKey("C");
    String letter = rewards ? "R" : "C";
    NumberArray values = require(letter);
    if (!values.hasShape(users, states, 2)
        && !values.hasShape(states, 2)
        && !values.hasShape(states)) {
      throw refuse(
          letter,
          "give it as [user][state][action], [state][action] or [state], with "
              + users
              + " users and "
              + states
              + " states");
    }
    for (String key : List.of("RT", "CT", "STATE", "WEIGHT")) {
      NumberArray given = arrays.get(key);
      boolean byState = key.length() == 2;
      if (given != null
          && !(byState
              ? given.hasShape(users, states) || given.hasShape(states)
              : given.hasShape(users) || given.hasShape(users, 1))) {
        throw refuse(
            key,
            byState
                ? "give it as [user][state] or [state]"
                : "give one for each of the " + users + " users");
      }
    }
    if (!ids.isEmpty() && ids.size() != users) {
      throw new BadInput(
          file.toString(),
          "id has " + ids.size() + " entries; give one for each of the " + users + " users");
    }
    roster.expect(users);
    for (int user = 0; user < users; user++) {
      String id = ids.isEmpty() ? String.valueOf(user + 1) : ids.get(user);
      try {
        roster.add(user(user, arm(user, moves, values, rewards), weight).id(id));
      } catch (InputException refusal) {
        throw PopulationFile.blame(
            file + ": user " + BadInput.quote(id) + ", at index " + user, refusal);
      }
    }
  }

  private Arm arm(int user, NumberArray moves, NumberArray values, boolean rewards) {
    int states = moves.length(1);
    double[][][] matrices = new double[2][states][];
    double[][] byAction = new double[2][];
    for (int action = 0; action < 2; action++) {
      int first = user * moves.stride(0) + action * moves.stride(2);
      Arrays.setAll(
          matrices[action],
          state -> moves.line(first + state * moves.stride(1), moves.stride(3), states));
      byAction[action] =
          switch (values.axes()) {
            case 1 -> values.line(0, 1, states);
            case 2 -> values.line(action * values.stride(1), values.stride(0), states);
            default ->
                values.line(
                    user * values.stride(0) + action * values.stride(2), values.stride(1), states);
          };
    }
    Arm arm =
        rewards
            ? Arm.ofRewards(matrices[0], matrices[1], byAction[0], byAction[1])
            : Arm.ofCosts(matrices[0], matrices[1], byAction[0], byAction[1]);
    NumberArray ending = arrays.getOrDefault("RT", arrays.get("CT"));
    if (ending == null) {
      return arm;
    }
    double[] last =
        ending.axes() == 1
            ? ending.line(0, 1, states)
            : ending.line(user * ending.stride(0), ending.stride(1), states);
    return arrays.containsKey("RT") ? arm.withFinalRewards(last) : arm.withFinalCosts(last);
  }

  private User user(int number, Arm arm, BigDecimal weight) {
    NumberArray weights = arrays.get("WEIGHT");
    NumberArray states = arrays.get("STATE");
    User user =
        weights == null
            ? User.of(arm).weight(weight)
            : User.of(arm).weight(weights.line(number, 1, 1)[0]);
    if (states == null) {
      return user;
    }
    double state = states.line(number, 1, 1)[0];
    if (state % 1 != 0 || state < 0 || state >= arm.states()) {
      throw new InputException(
          "state",
          Texts.number(state)
              + " is not allowed; use a whole number from 0 to "
              + (arm.states() - 1));
    }
    return user.state((int) state);
  }

  private NumberArray require(String key) {
    NumberArray array = arrays.get(key);
    if (array == null) {
      throw new BadInput(file.toString(), key + " is missing; give P, and R or C");
    }
    return array;
  }

  private BadInput refuse(String key, String remedy) {
    return new BadInput(
        places.getOrDefault(key, file.toString()),
        (key.length() > 2 ? key.toLowerCase(Locale.ROOT) : key)
            + " "
            + require(key).describe()
            + "; "
            + remedy);
  }
}
