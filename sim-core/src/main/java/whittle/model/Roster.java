package whittle.model;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.ObjDoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import whittle.internal.limits.HeapLimit;
import whittle.internal.limits.Limits;
import whittle.internal.lists.Interner;
import whittle.internal.lists.LazyList;
import whittle.internal.markov.Link;

/**
 * Users who may all differ, as rows in order. Users are numbered from 0 through the rows. Those who
 * are alike but for their ids and starts form one class, and share their theory; classes are
 * numbered as they first appear. Immutable.
 */
public final class Roster {
  /** A row's start is its state, or this, or this less 1 less its queue length. */
  private static final int NO_START = -1;

  private final ClassTable table;
  private final List<UserClass> classes;
  private final Ids ids;
  private final int buffer;
  private final boolean atMost;

  // By row. The first has one more entry, which is N.
  private final int[] firstUsers;
  private final int[] classOfRow;
  private final int[] starts;

  private Roster(Builder given) {
    table = given.table;
    ids = given.ids;
    classes = LazyList.of(table.count(), table::get, given.threads, given.progress, given.bytes());
    buffer = given.queues ? given.buffer : 0;
    atMost = given.atMost;
    firstUsers = given.firstUsers.toIntArray();
    classOfRow = given.classOfRow.toIntArray();
    starts = given.starts.toIntArray();
  }

  /** Returns a builder with no users. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns these users with M channels. */
  public Population population(long channels) {
    Checks.within("channels", channels, 1, users());
    return new Population(
        this, new Scenario(classes, buffer, BigDecimal.valueOf(channels), atMost, this), channels);
  }

  /** Returns these users with alpha times as many channels, rounded down. */
  public Population population(BigDecimal alpha) {
    return population(Population.channels(users(), Checks.alpha(alpha), BigDecimal.ONE));
  }

  /** Returns N. */
  public int users() {
    return firstUsers[rows()];
  }

  /** Returns the number of rows. */
  public int rows() {
    return classOfRow.length;
  }

  /** Returns the number of a row's first user; after the last row, N. */
  public int firstUser(int row) {
    return firstUsers[row];
  }

  /** Returns a row's id. */
  public String rowId(int row) {
    return ids.get(row);
  }

  /** Returns a user's id. */
  public String id(int user) {
    int row = row(user);
    return ids.get(row)
        + (firstUsers[row + 1] - firstUsers[row] > 1 ? "#" + (user - firstUsers[row] + 1) : "");
  }

  /** Returns what messages call a user. */
  public String nameOfUser(int user) {
    return "user " + Ids.quote(id(user));
  }

  /** Returns a user's class, counted from 0. */
  public int userClass(int user) {
    return classOfRow[row(user)];
  }

  /** Returns the state in which a user starts, if it was given in full. */
  public OptionalInt state(int user) {
    int start = starts[row(user)];
    return start > NO_START ? OptionalInt.of(start) : OptionalInt.empty();
  }

  /** Returns the packets with which a queue starts, if its link is left to its stationary law. */
  public OptionalInt queue(int user) {
    int start = starts[row(user)];
    return start < NO_START ? OptionalInt.of(NO_START - 1 - start) : OptionalInt.empty();
  }

  /** Returns whether some user has a start of its own. */
  public boolean hasStarts() {
    return Arrays.stream(starts).anyMatch(start -> start != NO_START);
  }

  private int row(int user) {
    Objects.checkIndex(user, users());
    int found = rows() == users() ? user : Arrays.binarySearch(firstUsers, user);
    return found < 0 ? -found - 2 : found;
  }

  int usersOf(int userClass) {
    return table.size(userClass);
  }

  int states(int userClass) {
    return table.states(userClass);
  }

  String nameOf(int userClass) {
    return "user " + Ids.quote(ids.get(table.firstRow(userClass)));
  }

  /** Collects up to a million rows, which are all queues or all arms. It builds one roster. */
  public static final class Builder {
    private static final long BYTES_PER_ROW = 3 * Integer.BYTES;

    /** A run takes about so many times the heap of its roster. */
    private static final double RUN_OVER_ROSTER = 1.6;

    private static final Pattern NUMBERED = Pattern.compile("(?s)(.*)#([1-9]\\d{0,8})");

    private final ClassTable table = new ClassTable();
    private final Ids ids = new Ids();
    private final Interner seenClasses = new Interner();
    private final Interner seenIds = new Interner();
    private final IntArrayList firstUsers = new IntArrayList(new int[] {0}, 1, Integer.MIN_VALUE);
    private final IntArrayList classOfRow = new IntArrayList();
    private final IntArrayList starts = new IntArrayList();
    private int buffer = 50;
    private boolean atMost;
    private boolean queues;
    private boolean built;
    private long expected;
    private int threads = Runtime.getRuntime().availableProcessors();
    private ObjDoubleConsumer<String> progress = (task, fraction) -> {};

    private Builder() {}

    /** Sets the buffer of every queue, before the first is added. The default is 50. */
    public Builder buffer(int packets) {
      if (!classOfRow.isEmpty()) {
        throw new IllegalStateException("set the buffer before adding users");
      }
      Checks.within("buffer", packets, 1, Limits.BUFFER);
      buffer = packets;
      return this;
    }

    /** Sets whether a channel may stay unused. By default, exactly M users are served. */
    public Builder atMost(boolean unused) {
      atMost = unused;
      return this;
    }

    /** Sets the most threads that theory uses. The default is one per processor. */
    public Builder threads(int most) {
      Checks.within("threads", most, 1, Limits.THREADS);
      threads = most;
      return this;
    }

    /**
     * Sets who hears the name of each pass over the classes, and its fraction done, on any thread.
     */
    public Builder progress(ObjDoubleConsumer<String> listener) {
      progress = listener;
      return this;
    }

    /**
     * Says about how many rows will come, so that a refusal can name a heap that holds them all.
     */
    public Builder expect(long rows) {
      expected = rows;
      return this;
    }

    /**
     * Adds a row.
     *
     * @throws InputException if it is not allowed, or passes a limit or the heap; it is then left
     *     out
     */
    public Builder add(User user) {
      if (built) {
        throw new IllegalStateException("the roster has been built");
      }
      int row = classOfRow.size();
      requireRoom(row, user.count);
      UserClass kind = user.kind;
      boolean queue = kind.arm().isEmpty();
      if (row > 0 && queue != queues) {
        throw new InputException(
            "arm", "queues and arms cannot be mixed; make every user the one or the other");
      }
      if (queue) {
        kind = Scenario.Builder.queue(kind.share(), kind.weight(), kind.traffic(), buffer);
      }
      int start = start(kind, user.place);
      String id = user.id.isEmpty() ? String.valueOf(row + 1) : user.id;
      int first = seenIds.intern(id.hashCode(), other -> ids.get(other).equals(id), row);
      if (first != row) {
        throw new InputException(
            "id", "row " + (first + 1) + " has this id too; give each user its own");
      }
      queues = queue;
      ids.add(id);
      starts.addInt(start);
      classOfRow.addInt(table.add(kind, kind.states(buffer), user.count, row, seenClasses));
      firstUsers.addInt(firstUsers.getInt(row) + user.count);
      return this;
    }

    private void requireRoom(int row, int count) {
      if (row == Limits.ROWS || firstUsers.getInt(row) + count > Limits.ROSTER_USERS) {
        throw new InputException(
            "population",
            "the limits are 1,000,000 rows and 100,000,000 users; give larger groups of equal users"
                + " as classes");
      }
      if (row > 0 && HeapLimit.fitting(bytes(), 0) < 1) {
        long rows = Math.max(row, expected);
        throw new InputException(
            "population",
            HeapLimit.notFitting(
                String.format(Locale.ROOT, "%,d rows like these", rows),
                (long) (RUN_OVER_ROSTER * (double) bytes() / row * (double) rows)));
      }
    }

    private long bytes() {
      return table.bytes() + ids.bytes() + BYTES_PER_ROW * classOfRow.size();
    }

    private int start(UserClass kind, User.Place place) {
      boolean byLink = place.rate() != User.UNSET || place.on() != User.UNSET;
      if (place.queue() == User.UNSET && !byLink) {
        Checks.within("state", Math.max(0, place.state()), 0, kind.states(buffer) - 1);
        return place.state() == User.UNSET ? NO_START : place.state();
      }
      if (kind.arm().isPresent() || place.state() != User.UNSET || place.queue() == User.UNSET) {
        throw new InputException(
            "queue",
            kind.arm().isPresent()
                ? "an arm has no queue or link; give its state"
                : "give either the state, or the queue and perhaps rate_now and on");
      }
      Checks.within("queue", place.queue(), 0, buffer);
      Link link = kind.link();
      if (!byLink && link.phases() > 1) {
        return NO_START - 1 - place.queue();
      }
      return place.queue() * link.phases() + phase(kind, link, place);
    }

    private static int phase(UserClass kind, Link link, User.Place place) {
      int[] phases =
          IntStream.range(0, link.phases())
              .filter(each -> place.rate() == User.UNSET || link.rate(each) == place.rate())
              .toArray();
      if (phases.length == 0) {
        throw new InputException(
            "rate_now",
            place.rate()
                + " is not allowed; use one of its channel's rates, "
                + Arrays.toString(kind.fading().rates(kind.rate())));
      }
      phases =
          Arrays.stream(phases)
              .filter(each -> place.on() == User.UNSET || link.isOn(each) == (place.on() == 1))
              .toArray();
      if (phases.length == 0) {
        throw new InputException("on", "its source has no bursts, so it is never off");
      }
      if (phases.length > 1) {
        throw new InputException(
            place.on() == User.UNSET ? "on" : "rate_now",
            "missing; with fading and bursts, give both rate_now and on, or neither");
      }
      return phases[0];
    }

    /**
     * Returns the roster.
     *
     * @throws InputException if it has no user, or an id is also that of one of a row's several
     */
    public Roster build() {
      if (classOfRow.isEmpty()) {
        throw new InputException("population", "it has no users; give a row for each");
      }
      for (int row = 0;
          row < classOfRow.size() && classOfRow.size() < firstUsers.getInt(classOfRow.size());
          row++) {
        Matcher numbered = NUMBERED.matcher(ids.get(row));
        if (count(row) == 1 && numbered.matches()) {
          String stem = numbered.group(1);
          int other = seenIds.find(stem.hashCode(), each -> ids.get(each).equals(stem));
          if (other >= 0 && count(other) >= Math.max(2, Integer.parseInt(numbered.group(2)))) {
            throw new InputException(
                "population",
                "the id "
                    + Ids.quote(ids.get(row))
                    + " is also that of one of the users of "
                    + Ids.quote(stem)
                    + "; give each user its own");
          }
        }
      }
      built = true;
      return new Roster(this);
    }

    private int count(int row) {
      return firstUsers.getInt(row + 1) - firstUsers.getInt(row);
    }
  }
}
