package whittle.cli.python;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.model.InputException;
import whittle.policy.Policy;
import whittle.spi.Context;
import whittle.spi.MemorylessPolicy;
import whittle.spi.ScorePolicy;

/** One request's policies, which live in Python. One thread at a time puts a question to them. */
final class PythonPolicies implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();

  private final Pipe pipe;
  private final Consumer<Pipe.Frame> server;

  /** A policy is not told when its replication ends, so the collector says what Python may drop. */
  private final Queue<Integer> unused = new ConcurrentLinkedQueue<>();

  private int handles;
  private boolean stopped;

  /** Takes who serves the requests that a policy makes while it is being asked. */
  PythonPolicies(Pipe pipe, Consumer<Pipe.Frame> server) {
    this.pipe = pipe;
    this.server = server;
  }

  /** Returns the policies by the words that stand for them in the flag. */
  synchronized Map<String, Policy> of(Request request) {
    Map<String, Policy> policies = new HashMap<>();
    for (JsonNode given : request.json().path("policies")) {
      int number = handles++;
      String name = given.path("name").asText();
      request.alias(given.path("word").asText(), name);
      policies.put(
          given.path("word").asText(),
          given.path("on_users").asBoolean()
              ? Policy.ofScores(name, context -> new OnUsers(number, given, context))
              : given.path("memoryless").asBoolean()
                  ? Policy.ofMemoryless(name, context -> new OnCounts(number, given, context))
                  : Policy.ofCounts(name, context -> new OnCounts(number, given, context)));
    }
    return policies;
  }

  @Override
  public synchronized void close() {
    stopped = true;
  }

  /** A function has its policy's number as its handle, and each instance of a class has its own. */
  private class Instance {
    final Context context;
    private final int handle;

    Instance(int number, JsonNode given, Context context) {
      this.context = context;
      synchronized (PythonPolicies.this) {
        boolean fresh = given.path("fresh").asBoolean();
        handle = fresh ? handles++ : number;
        if (fresh) {
          int[] dropped =
              Stream.generate(unused::poll)
                  .takeWhile(Objects::nonNull)
                  .mapToInt(Integer::intValue)
                  .toArray();
          ask(Kind.START, () -> {}, new int[] {number}, dropped);
          int own = handle;
          Queue<Integer> queue = unused;
          CLEANER.register(this, () -> queue.add(own));
        }
      }
    }

    final void ask(Kind question, Runnable readAnswer, Object... arrays) {
      synchronized (PythonPolicies.this) {
        if (!stopped) {
          pipe.send(question, handle, arrays);
          stopped = !awaitAnswer();
        }
        if (stopped) {
          throw new IllegalStateException("the policy has raised an exception, which Python holds");
        }
        try {
          readAnswer.run();
        } finally {
          Reference.reachabilityFence(this);
        }
      }
    }

    private boolean awaitAnswer() {
      while (true) {
        Pipe.Frame frame = pipe.next();
        switch (frame.kind()) {
          case ANSWER, RAISED -> {
            return frame.kind() == Kind.ANSWER;
          }
          case QUERY -> {
            String query = new String(pipe.readAll(frame), StandardCharsets.UTF_8);
            Server.answer(pipe, UnaryOperator.identity(), () -> Queries.answer(context, query));
          }
          default -> server.accept(frame);
        }
      }
    }
  }

  /** Tables travel padded with zeros to the largest class's states. */
  private final class OnCounts extends Instance implements MemorylessPolicy {
    private final int width;
    private final long[] table;

    OnCounts(int number, JsonNode given, Context context) {
      super(number, given, context);
      var scenario = context.population().scenario();
      width =
          IntStream.range(0, scenario.classes().size()).map(scenario::states).max().orElseThrow();
      table = new long[Math.multiplyExact(width, scenario.classes().size())];
    }

    @Override
    public void serve(long slot, long channels, long[][] counts, long[][] served) {
      for (int k = 0; k < counts.length; k++) {
        System.arraycopy(counts[k], 0, table, k * width, counts[k].length);
      }
      ask(
          Kind.COUNTS,
          () -> pipe.read(table),
          new long[] {slot, channels, counts.length, width},
          table);
      for (int k = 0; k < served.length; k++) {
        System.arraycopy(table, k * width, served[k], 0, served[k].length);
        for (int state = served[k].length; state < width; state++) {
          if (table[k * width + state] != 0) {
            throw new InputException(
                "served", "[" + k + ", " + state + "] is padding, where nobody can be served");
          }
        }
      }
    }
  }

  private final class OnUsers extends Instance implements ScorePolicy {
    private final double idleAtOrBelow;

    OnUsers(int number, JsonNode given, Context context) {
      super(number, given, context);
      idleAtOrBelow = given.path("idle_at_or_below").asDouble(Double.NEGATIVE_INFINITY);
    }

    @Override
    public void score(long slot, int[] states, byte[] served, double[] scores) {
      ask(Kind.SCORES, () -> pipe.read(scores), new long[] {slot, states.length}, states, served);
    }

    @Override
    public double idleAtOrBelow() {
      return idleAtOrBelow;
    }
  }
}
