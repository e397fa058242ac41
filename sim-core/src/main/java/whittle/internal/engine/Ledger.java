package whittle.internal.engine;

import whittle.internal.selection.Occupancy;
import whittle.internal.theory.QueueModel;
import whittle.internal.theory.Regret;

/**
 * The last slot's cost and regret, and each class's packets since the ledger was opened. Totals are
 * doubles, because packets times users times slots overflows a long.
 */
public final class Ledger {
  private final QueueModel[] models;
  private final Regret[] regrets;
  private final double users;
  private final double[] waiting;
  private final double[] sent;
  private final double[] dropped;
  private double cost;
  private double regret;
  private double served;

  public Ledger(Setup setup) {
    models = setup.models().toArray(QueueModel[]::new);
    regrets = setup.regrets().toArray(Regret[]::new);
    users = (double) setup.population().users();
    waiting = new double[models.length];
    sent = new double[models.length];
    dropped = new double[models.length];
  }

  /** Records a slot from its queues and the users chosen among them. */
  public void schedule(Occupancy present, Occupancy chosen) {
    double slotCost = 0;
    double slotRegret = 0;
    double slotServed = 0;
    for (int k = 0; k < models.length; k++) {
      double[] all = present.row(k);
      double[] active = chosen.row(k);
      double packets = 0;
      double sending = 0;
      for (int queue = present.bottom(k); queue <= present.top(k); queue++) {
        packets += queue * all[queue];
        sending += (queue - models[k].afterService(queue)) * active[queue];
        slotServed += active[queue];
        slotRegret +=
            active[queue] * regrets[k].ifServed()[queue]
                + (all[queue] - active[queue]) * regrets[k].ifIdle()[queue];
      }
      waiting[k] += packets;
      sent[k] += sending;
      slotCost += models[k].weight() * packets;
    }
    cost = slotCost / users;
    regret = slotRegret / users;
    served = slotServed;
  }

  public void drop(int userClass, double packets) {
    dropped[userClass] += packets;
  }

  /** Returns the last slot's cost per user. */
  public double cost() {
    return cost;
  }

  /** Returns the last slot's regret per user. */
  public double regret() {
    return regret;
  }

  /** Returns the users served in the last slot. */
  public double served() {
    return served;
  }

  /** Returns the class's queue lengths, summed over users and slots. */
  public double waiting(int userClass) {
    return waiting[userClass];
  }

  public double sent(int userClass) {
    return sent[userClass];
  }

  /** Returns the class's drops, apart from {@link QueueModel#foldedPackets}. */
  public double dropped(int userClass) {
    return dropped[userClass];
  }
}
