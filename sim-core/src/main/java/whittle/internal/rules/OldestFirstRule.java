package whittle.internal.rules;

import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.PacketQueues;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/** The slots for which the user's first packet has waited, from 1; or 0 for an empty queue. */
final class OldestFirstRule implements ScoreRule {
  /** The batches for which each user has room at first. */
  private static final int USUAL_BATCHES = 8;

  @Override
  public String name() {
    return "oldest-first";
  }

  @Override
  public int bytesPerUser() {
    return PacketQueues.bytesPerUser(USUAL_BATCHES) + Short.BYTES;
  }

  @Override
  public void check(Scenario scenario) {
    Priorities.requireQueues(scenario, this);
  }

  /** What a queue holds beyond what service left it has just arrived, so drops are the newest. */
  @Override
  public ScorePolicy start(Context context) {
    Scenario scenario = context.population().scenario();
    Dynamics[] arms =
        ClassRanges.byRange(
            context.population(),
            ClassModel.of(scenario).stream().map(ClassModel::arm).toArray(Dynamics[]::new));
    int[] firsts = ClassRanges.of(context.population());
    short[] couldSend = new short[firsts[arms.length]];
    PacketQueues queues = new PacketQueues(couldSend.length, scenario.buffer(), USUAL_BATCHES);
    return (slot, states, served, scores) -> {
      for (int k = 0; k < arms.length; k++) {
        for (int user = firsts[k]; user < firsts[k + 1]; user++) {
          for (int left = served[user] * couldSend[user]; left > 0; ) {
            left -= queues.takeOldest(user, left);
          }
          queues.fillTo(user, arms[k].level(states[user]), slot - 1);
          couldSend[user] = (short) arms[k].sent(states[user]);
          scores[user] = queues.length(user) == 0 ? 0 : (double) (slot - queues.oldest(user));
        }
      }
    };
  }
}
