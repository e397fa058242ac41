import functools
import gc
import weakref

import numpy as np
import pytest
from conftest import untimed

import whittle_sim as ws

pytestmark = pytest.mark.filterwarnings("ignore::whittle_sim.WhittleWarning")

SHORT = dict(users=40, slots=300, warmup=0)
TWO_SIZES = ["two-state:0.1:0.5:0.4:0.9", "three-states.json"]


@ws.on_counts(memoryless=True)
def longest(slot, counts, channels):
    waiting = counts[::-1].T.ravel()[::-1]
    served = np.clip(channels - (waiting.cumsum() - waiting), 0, waiting)
    return served[::-1].reshape(counts.T.shape).T[::-1]


@ws.on_users
class Patient:
    """The policy of MyPolicy.java."""

    def __init__(self, context, bonus=4):
        self.index, self.classes, self.bonus = context.index(), context.classes, bonus
        self.waited = np.zeros(context.users)

    def __call__(self, slot, states, served):
        self.waited = np.where(served | (states == 0), 0, self.waited + 1)
        return self.index[self.classes, states] + self.bonus * self.waited


def figures(result):
    return untimed({**result.to_dict(), "inputs": None, "warnings": None})


@pytest.mark.parametrize(
    ("command", "keywords"),
    [
        (ws.simulate, dict(users=10**12, engine="counts", slots=200)),
        (ws.simulate, dict(users=30, slots=200, replications=3, threads=2)),
        (ws.fluid, {}),
    ],
)
def test_a_policy_on_counts_is_its_twin_in_java_to_the_bit(examples, command, keywords):
    twin = command(policy="java:LongestFirst.java", **keywords)
    assert figures(command(policy=longest, **keywords)) == figures(twin)


@pytest.mark.parametrize("threads", [None, 2])
def test_a_class_on_users_is_its_twin_in_java_to_the_bit(examples, threads):
    keywords = dict(SHORT, replications=4, threads=threads)
    twin = ws.simulate(policy="java:MyPolicy.java", **keywords)
    assert figures(ws.simulate(policy=Patient, **keywords)) == figures(twin)


def test_arrays_larger_than_the_pipe_arrive_whole():
    keywords = dict(users=300_001, slots=20, warmup=0)
    by_queue = ws.on_users(lambda slot, states, served: states)
    result = ws.simulate(policy=["max-weight", by_queue], engine="users", **keywords)
    ours, theirs = (each.cost.mean for each in result.policies)
    # They draw ties differently. A user's mean cost has a deviation below 3.
    assert ours == pytest.approx(theirs, abs=4 * 3 * (2 / 300_001) ** 0.5)


def test_a_memoryless_policy_has_an_exact_cost(examples):
    costs = ws.optimal(buffer=12, policy=[longest, "java:LongestFirst.java"]).policies
    assert costs.longest == costs["java:LongestFirst.java"]


def test_policies_are_named_by_themselves_and_never_alike():
    whittle = ws.on_users(lambda slot, states, served: states, name="whittle")
    policies = ["whittle", whittle, Patient, Patient, functools.partial(Patient, bonus=0.5)]
    result = ws.simulate(policy=policies, **SHORT)
    names = ["whittle", "whittle 2", "Patient", "Patient 2", "Patient(bonus=0.5)"]
    assert [each.policy for each in result.policies] == names
    costs = [each.cost.mean for each in result.policies]
    assert costs[2] == costs[3] != costs[4]


def test_an_instance_is_refused_since_replications_would_share_it():
    with pytest.raises(ws.InputError, match="give the class Patient itself"):
        ws.simulate(policy=object.__new__(Patient))


def test_counts_are_padded_with_zeros(examples):
    def check(slot, counts, channels):
        assert (counts.dtype, counts.shape, counts[0, 2], channels) == (np.int64, (2, 3), 0, 20)
        assert counts.sum(axis=1).tolist() == [20, 20]
        return longest(slot, counts, channels).astype(float)

    assert ws.simulate(arm=TWO_SIZES, policy=ws.on_counts(check), **SHORT).slots == 300
    with pytest.raises(ws.InputError, match=r"slot 0.*\[0, 2\] is padding"):
        ws.simulate(arm=TWO_SIZES, policy=ws.on_counts(lambda *_: [[20, 0, 1], [0] * 3]), **SHORT)


def test_the_context_tells_of_the_bound_and_seeds_each_replication(examples):
    system = dict(arm="three-states.json", users=10, horizon=3, discount=0.9)
    prices, draws = ws.bound(**system).prices, []

    @ws.on_users
    class Curious:
        def __init__(self, told):
            self.told = told
            draws.append(told.random.random())
            assert (told.users, told.channels, told.horizon, told.discount) == (10, 5, 3, 0.9)
            assert told.distribution().sum() == pytest.approx(1)

        def __call__(self, slot, states, served):
            assert self.told.price(slot) == prices[slot]
            assert self.told.service_chances(slot).shape == (1, 3)
            return self.told.advantages(slot)[0, states]

    for seed in 1, 1, 2:
        ws.simulate(policy=Curious, replications=4, seed=seed, **system)
    first, again, other = np.split(np.array(draws), 3)
    assert first.tolist() == again.tolist() and len({*first, *other}) == 2 * len(first)


def test_instances_are_dropped_while_many_episodes_run():
    live, most = weakref.WeakSet(), []

    @ws.on_users
    class Large:
        def __init__(self):
            live.add(self)
            most.append(len(live))

        def __call__(self, slot, states, served):
            return states

    ws.simulate(users=200_000, horizon=1, replications=1000, policy=Large)
    gc.collect()
    assert len(most) >= 1000 and max(most) < 1000 and not live


def test_users_at_or_below_a_score_stay_idle():
    lazy = ws.on_users(lambda slot, states, served: 0 * states, idle_at_or_below=0)
    result = ws.simulate(policy=lazy, at_most=True, start="full", **SHORT)
    assert result.cost.mean == 50


def test_a_policy_may_call_the_package_and_print(capsys):
    @ws.on_users
    def nested(slot, states, served):
        if slot == 1:
            print("bound", round(ws.bound().bound, 2), ws.simulate(policy=Patient, **SHORT).users)
        return states

    ws.simulate(policy=nested, replications=2, threads=2, **SHORT)
    assert capsys.readouterr().out == "bound 4.55 40\n" * 2


def test_what_a_policy_in_java_prints_goes_to_standard_error(tmp_path, capsys):
    source = tmp_path / "Loud.java"
    source.write_text(
        """public class Loud implements whittle.spi.ScorePolicy {
          public void score(long slot, int[] states, byte[] served, double[] scores) {
            if (slot == 0) System.out.println("hello");
          }
        }"""
    )
    ws.simulate(policy=f"java:{source}", **SHORT)
    assert capsys.readouterr() == ("", "hello\n")


@pytest.mark.parametrize("decorator", [ws.on_counts, ws.on_users])
@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_reaches_the_caller_as_itself(decorator, threads):
    mine = KeyError("mine")

    def fails(*arguments):
        raise mine

    class Unmade:
        __init__ = fails

    process = ws._child.current([]).process
    for policy in fails, Unmade:
        with pytest.raises(KeyError) as raised:
            ws.simulate(policy=decorator(policy), replications=4, threads=threads, **SHORT)
        assert raised.value is mine and raised.traceback[-1].name == "fails"
    assert ws.bound().bound == pytest.approx(4.55)
    assert ws._child.current([]).process is process


@pytest.mark.parametrize(
    ("decorator", "answer", "message"),
    [
        (ws.on_users, None, r"scores is None; give an array of real numbers of shape \(40,\)"),
        (ws.on_users, np.zeros((40, 1)), r"scores has shape \(40, 1\)"),
        (ws.on_users, 1.0, r"scores has shape \(\)"),
        (ws.on_users, np.zeros(40, complex), "scores has type complex128"),
        (ws.on_users, ["a"] * 40, "scores has type <U1"),
        (ws.on_users, np.full(40, np.nan), r"scores\[0\] is NaN"),
        (ws.on_counts, np.zeros((51, 2), int), r"served has shape \(51, 2\)"),
        (ws.on_counts, [[1], [1, 2]], "served has rows of several lengths"),
        (ws.on_counts, np.full((2, 51), 0.5), r"served\[0, 0\] is 0.5; give whole numbers"),
        (ws.on_counts, np.full((2, 51), np.inf), r"served\[0, 0\] is inf"),
        (ws.on_counts, np.zeros((2, 51), int), ".*20"),
        (ws.on_counts, np.full((2, 51), -1), ".*-1"),
    ],
)
def test_a_wrong_answer_names_the_policy_and_the_slot(decorator, answer, message):
    with pytest.raises(ws.InputError, match=f"^policy: mine, in slot 0: {message}"):
        ws.simulate(policy=decorator(lambda *_: answer, name="mine"), **SHORT)
