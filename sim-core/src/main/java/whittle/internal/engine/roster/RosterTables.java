package whittle.internal.engine.roster;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.agrona.collections.IntArrayList;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.guard.Heap;
import whittle.internal.lists.Interner;
import whittle.internal.lists.LazyList;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.threads.Cancellation;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.Scenario;

/**
 * How each user of a roster moves and what it costs, in flat arrays that replications share.
 *
 * <p>A <em>row</em> is twice a state, plus 1 if served. A class's <em>shape</em> says where its
 * rows lead, and is shared by all classes that have the same; so are costs. Only the chances are
 * each class's own.
 */
final class RosterTables {
  // A shape begins with these for each row: where its law begins among the class's tails, its
  // outcomes, where they begin in the shape, and the packets sent.
  static final int LAW = 0;
  static final int OUTCOMES = 1;
  static final int TARGETS = 2;
  static final int SENT = 3;
  static final int PER_ROW = 4;

  /** An outcome is the next state, with the packets dropped above so many bits. */
  static final int STATE_BITS = 16;

  /** The bits of a tail below its leading 16. */
  static final int FINE_BITS = Long.SIZE - 1 - Character.SIZE;

  /** Entries are held twice while their array grows, and a tail has its leading bits beside it. */
  private static final int BYTES_PER_ENTRY = 20;

  final boolean hasPackets;
  final int[] shapes;

  /** Before the weight, by row. */
  final double[] costs;

  /** Of {@link DiscreteLaw#tails}, without each law's last. */
  final long[] tails;

  final char[] leadingBits;

  // By user: where its class's entries begin.
  final int[] shapeAt;
  final int[] costsAt;
  final int[] tailsAt;

  final UserConstants constants;

  private RosterTables(Population population) {
    Scenario scenario = population.scenario();
    Roster roster = population.roster().orElseThrow();
    List<ClassModel> models = ClassModel.inTurn(scenario);
    hasPackets = scenario.hasQueues();
    int[][] places = new int[3][models.size()];
    double[][] numbers = new double[2][models.size()];
    Pool shapePool = new Pool();
    Pool costPool = new Pool();
    LongStream.Builder allTails = LongStream.builder();
    int tailCount = 0;
    for (int k = 0; k < models.size(); k++) {
      Cancellation.check();
      ClassModel model = models.get(k);
      Layout layout = new Layout(model.arm());
      places[0][k] = shapePool.place(layout.shape);
      places[1][k] = costPool.place(costBits(model.arm())) / 2;
      places[2][k] = tailCount;
      for (long[] law : layout.laws) {
        Arrays.stream(law, 0, law.length - 1).forEach(allTails);
        tailCount += law.length - 1;
      }
      numbers[0][k] = model.weight();
      numbers[1][k] = model.arm().foldedPackets();
      requireRoom(
          population,
          (long) tailCount + shapePool.entries.size() + costPool.entries.size(),
          (k + 1.0) / models.size());
    }
    shapes = shapePool.entries.toIntArray();
    ByteBuffer costBytes = ByteBuffer.allocate(Integer.BYTES * costPool.entries.size());
    costPool.entries.forEachInt(costBytes::putInt);
    costs = new double[costPool.entries.size() / 2];
    costBytes.flip().asDoubleBuffer().get(costs);
    tails = allTails.build().toArray();
    leadingBits = new char[tails.length];
    for (int i = 0; i < tails.length; i++) {
      leadingBits[i] = (char) (tails[i] >>> FINE_BITS);
    }
    shapeAt = byUser(roster, places[0]);
    costsAt = byUser(roster, places[1]);
    tailsAt = byUser(roster, places[2]);
    constants =
        new UserConstants(
            Arrays.stream(numbers[0]).allMatch(weight -> weight == 1)
                ? new double[0]
                : byUser(roster, numbers[0]),
            hasPackets ? byUser(roster, numbers[1]) : new double[0]);
  }

  static RosterTables of(Population population) {
    return LazyList.kept(
        population.scenario().classes(),
        RosterTables.class,
        "",
        () -> new RosterTables(population));
  }

  /** Returns a user's cost before its weight; for a queue, its length. */
  double cost(int user, int state, int action) {
    return costs[costsAt[user] + 2 * state + action];
  }

  /** Returns the limit below which a draw of 63 bits takes a user of two states to state 1. */
  long limitOfState1(int user, int row) {
    int at = shapeAt[user] + PER_ROW * row;
    return shapes[at + OUTCOMES] > 1
        ? tails[tailsAt[user] + shapes[at + LAW]]
        : shapes[shapeAt[user] + shapes[at + TARGETS]] * Long.MAX_VALUE;
  }

  int sent(int user, int state) {
    return shapes[shapeAt[user] + PER_ROW * (2 * state + 1) + SENT];
  }

  /** Only making the tables shows their size, so they are refused as soon as they pass the heap. */
  private static void requireRoom(Population population, long entries, double share) {
    long roster = LazyList.bytes(population.scenario().classes());
    if (entries > Integer.MAX_VALUE / 2) {
      throw new InputException(
          "population",
          "its users have over 1e9 different moves; use fewer users or a smaller buffer");
    }
    if (Heap.fitting(roster + BYTES_PER_ENTRY * entries) < 1) {
      throw Heap.refuse(
          "population",
          "the users' moves",
          roster + (long) (BYTES_PER_ENTRY * entries / share),
          "");
    }
  }

  private static int[] byUser(Roster roster, int[] byClass) {
    return IntStream.range(0, roster.users())
        .map(user -> byClass[roster.userClass(user)])
        .toArray();
  }

  private static double[] byUser(Roster roster, double[] byClass) {
    return IntStream.range(0, roster.users())
        .mapToDouble(user -> byClass[roster.userClass(user)])
        .toArray();
  }

  /** Returns the costs by row, each as two halves, so that one kind of pool serves. */
  private static int[] costBits(Dynamics arm) {
    int[] halves = new int[4 * arm.states()];
    for (int row = 0; row < 2 * arm.states(); row++) {
      long bits = Double.doubleToLongBits(arm.cost(row / 2, row % 2 == 1));
      halves[2 * row] = (int) (bits >>> Integer.SIZE);
      halves[2 * row + 1] = (int) bits;
    }
    return halves;
  }

  /** One class's shape and laws. */
  private static final class Layout {
    final int[] shape;
    final List<long[]> laws = new ArrayList<>();

    Layout(Dynamics arm) {
      int rows = 2 * arm.states();
      int[] targetsAt = new int[arm.postDecisionStates() + 1];
      targetsAt[0] = PER_ROW * rows;
      for (int post = 0; post < arm.postDecisionStates(); post++) {
        targetsAt[post + 1] = targetsAt[post] + arm.chances(post).length;
      }
      shape = new int[targetsAt[arm.postDecisionStates()]];
      int[] targets = new int[arm.mostOutcomes()];
      for (int post = 0; post < arm.postDecisionStates(); post++) {
        arm.targets(post, targets);
        for (int i = 0; i < arm.chances(post).length; i++) {
          shape[targetsAt[post] + i] = arm.dropped(post, i) << STATE_BITS | targets[i];
        }
      }
      IdentityHashMap<double[], Integer> lawsAt = new IdentityHashMap<>(rows);
      int tailCount = 0;
      for (int row = 0; row < rows; row++) {
        int post = arm.postDecision(row / 2, row % 2 == 1);
        double[] chances = arm.chances(post);
        Integer earlier = lawsAt.putIfAbsent(chances, tailCount);
        shape[PER_ROW * row + LAW] = earlier == null ? tailCount : earlier;
        shape[PER_ROW * row + OUTCOMES] = chances.length;
        shape[PER_ROW * row + TARGETS] = targetsAt[post];
        shape[PER_ROW * row + SENT] = row % 2 * arm.sent(row / 2);
        if (earlier == null) {
          laws.add(DiscreteLaw.tails(chances));
          tailCount += chances.length - 1;
        }
      }
    }
  }

  /** Arrays end to end, with each different one just once. */
  private static final class Pool {
    final IntArrayList entries = new IntArrayList();
    private final Interner seen = new Interner();

    /** Returns where the array begins. */
    int place(int[] array) {
      int end = entries.size();
      int at = seen.intern(Arrays.hashCode(array), from -> begins(from, array), end);
      if (at == end) {
        Arrays.stream(array).forEach(entries::addInt);
      }
      return at;
    }

    private boolean begins(int from, int[] array) {
      int same = 0;
      while (same < array.length
          && from + same < entries.size()
          && entries.getInt(from + same) == array[same]) {
        same++;
      }
      return same == array.length;
    }
  }
}
