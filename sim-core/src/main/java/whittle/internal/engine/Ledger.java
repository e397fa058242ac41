package whittle.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.CostParts;
import whittle.internal.planning.Relaxation;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.Regret;
import whittle.model.Population;

/**
 * The last slot's cost and regret, and each class's totals since the ledger was opened. Totals are
 * doubles, because packets times users times slots overflows a long.
 */
public final class Ledger implements Accounts {
  private final Population population;
  private final Account[] accounts;
  private final double users;
  private final double channels;
  private final Relaxation relaxation;
  private List<Regret> regrets;
  private double price;
  private double cost;
  private double regret;

  /** One class's values by state, and its totals. */
  private static final class Account {
    final double weight;
    final CostParts costs;
    final double[] packets;

    final double[] served;
    double cost;
    double sent;
    double dropped;

    Account(ClassModel model) {
      this.weight = model.weight();
      this.costs = CostParts.of(model);
      this.packets = model.byState(model.arm()::sent);

      this.served = new double[model.states()];
    }
  }

  public Ledger(Setup setup) {
    population = setup.population();
    accounts = new Account[setup.models().size()];
    Arrays.setAll(accounts, k -> new Account(setup.models().get(k)));
    users = (double) setup.population().users();
    channels = (double) setup.population().channels();
    relaxation = setup.relaxation();
    regrets = relaxation.regrets(0);
    price = relaxation.price(0);
  }

  /** Takes the regrets of another slot than the first. In the long run, all are alike. */
  public void turnTo(int slot) {
    regrets = relaxation.regrets(slot);
    price = relaxation.price(slot);
  }

  /** Records a slot from its users and those chosen. An unused channel has its price as regret. */
  public void schedule(Occupancy present, Occupancy chosen) {
    double slotCost = 0;
    double slotRegret = 0;
    double unused = channels;
    for (int k = 0; k < accounts.length; k++) {
      Account account = accounts[k];
      Regret own = regrets.get(k);
      Cells all = present.cells(k);
      Cells served = chosen.cells(k);
      double classCost = 0;
      double sending = 0;
      for (int state = all.bottom(); state <= all.top(); state++) {
        double inCell = all.get(state);
        if (inCell != 0) {
          double active = served.get(state);
          classCost +=
              account.costs.base()[state] * inCell + account.costs.ofActions(state, inCell, active);
          sending += account.packets[state] * active;
          account.served[state] += active;
          unused -= active;
          slotRegret += active * own.ifServed()[state] + (inCell - active) * own.ifIdle()[state];
        }
      }
      account.cost += classCost;
      account.sent += sending;
      slotCost += account.weight * classCost;
    }
    cost = slotCost / users;
    regret = (slotRegret + price * unused) / users;
  }

  public void drop(int userClass, double packets) {
    accounts[userClass].dropped += packets;
  }

  @Override
  public int classes() {
    return accounts.length;
  }

  @Override
  public long users(int userClass) {
    return population.users(userClass);
  }

  @Override
  public double cost() {
    return cost;
  }

  @Override
  public double regret() {
    return regret;
  }

  @Override
  public double classCost(int userClass) {
    return accounts[userClass].cost;
  }

  /** Returns how often a user was served in one of these states. */
  public double served(int userClass, IntPredicate states) {
    double[] served = accounts[userClass].served;
    return IntStream.range(0, served.length)
        .filter(states)
        .mapToDouble(state -> served[state])
        .sum();
  }

  @Override
  public double sent(int userClass) {
    return accounts[userClass].sent;
  }

  @Override
  public double dropped(int userClass) {
    return accounts[userClass].dropped;
  }
}
