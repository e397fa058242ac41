package whittle.internal.markov;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds the sets of states that can be entered but not left, by Tarjan's algorithm for strongly
 * connected components (1972).
 */
public final class ClosedSets {
  private static final int UNSEEN = -2;
  private static final int OPEN = -3;

  private final int[][] arcs;
  private final int[] set;
  private final int[] order;
  private final int[] low;
  private final int[] nextArc;
  private final Deque<Integer> open = new ArrayDeque<>();
  private int seen;
  private int sets;

  private ClosedSets(int states, IntFunction<int[]> successors) {
    arcs = IntStream.range(0, states).mapToObj(successors).toArray(int[][]::new);
    set = new int[states];
    order = new int[states];
    low = new int[states];
    nextArc = new int[states];
    Arrays.fill(set, UNSEEN);
  }

  /** Returns each state's closed communicating set, numbered from 0, or -1 if it is transient. */
  public static int[] of(int states, IntFunction<int[]> successors) {
    ClosedSets search = new ClosedSets(states, successors);
    for (int root = 0; root < states; root++) {
      if (search.set[root] == UNSEEN) {
        search.explore(root);
      }
    }
    return search.set;
  }

  /** Returns the states that can be reached from these, themselves included. */
  public static BitSet reachable(IntStream roots, IntFunction<int[]> successors) {
    BitSet reached = new BitSet();
    Deque<Integer> todo = new ArrayDeque<>();
    IntConsumer visit =
        state -> {
          if (!reached.get(state)) {
            reached.set(state);
            todo.push(state);
          }
        };
    roots.forEach(visit);
    while (!todo.isEmpty()) {
      Arrays.stream(successors.apply(todo.pop())).forEach(visit);
    }
    return reached;
  }

  private void explore(int root) {
    Deque<Integer> path = new ArrayDeque<>(List.of(root));
    while (!path.isEmpty()) {
      int state = path.getFirst();
      if (set[state] == UNSEEN) {
        set[state] = OPEN;
        order[state] = seen;
        low[state] = seen++;
        open.push(state);
      }
      int[] out = arcs[state];
      for (; nextArc[state] < out.length && set[out[nextArc[state]]] != UNSEEN; nextArc[state]++) {
        int next = out[nextArc[state]];
        low[state] = set[next] == OPEN ? Math.min(low[state], low[next]) : low[state];
      }
      if (nextArc[state] < out.length) {
        path.push(out[nextArc[state]]);
      } else if (low[path.pop()] == order[state]) {
        close(state);
      }
    }
  }

  private void close(int root) {
    List<Integer> members = new ArrayList<>();
    boolean closed = true;
    do {
      members.add(open.getFirst());
      closed &= Arrays.stream(arcs[open.getFirst()]).allMatch(next -> set[next] == OPEN);
    } while (open.pop() != root);
    int number = closed ? sets++ : -1;
    members.forEach(member -> set[member] = number);
  }
}
