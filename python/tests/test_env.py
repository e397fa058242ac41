import copy
import sys

import gymnasium
import numpy as np
import pytest
from conftest import CHECKOUT
from gymnasium.utils.env_checker import check_env

import whittle_sim as ws

sys.path.append(str(CHECKOUT / "python" / "benchmarks"))


@pytest.mark.parametrize(
    "keywords",
    [
        dict(users=20),
        dict(users=100, arm="three-states.json", alpha=0.4, horizon=50),
        dict(population="cell.csv", buffer=5, channels=20),
    ],
)
def test_passes_gymnasiums_checks(examples, keywords):
    check_env(ws.Env(**keywords), skip_render_check=True)


def test_serves_the_highest_scores_and_charges_each_user():
    env = ws.Env(users=4, channels=1, weights=[1, 3], horizon=2)
    states, _ = env.reset(seed=1, options={"states": [7, 20, 4, 30]})
    assert states.tolist() == [7, 20, 4, 30] and env.classes.tolist() == [0, 0, 1, 1]
    after, reward, terminated, truncated, info = env.step([0, 900, -5, 2])
    assert info["served"].tolist() == [False, True, False, False]
    assert info["rewards"].tolist() == [-7, -20, -12, -90] and reward == -129 / 4
    assert 15 <= after[1] < 20 and (after >= states)[[0, 2, 3]].all()
    assert (terminated, truncated, env.step(after)[2:4]) == (False, False, (False, True))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(("buffer", "weight"), [(255, 0.5), (256, 0.1), (20_000, 1e-6)])
def test_nothing_is_lost_on_the_way(dtype, buffer, weight):
    users = 70_001
    env = ws.Env(users=users, channels=100, buffer=buffer, weights=[weight] * 2)
    states = np.arange(users) % (buffer + 1)
    env.reset(options={"states": states})
    after, _, _, _, info = env.step(1 + np.arange(users, dtype=dtype) * np.finfo(dtype).eps)
    assert np.flatnonzero(info["served"]).tolist() == list(range(users - 100, users))
    assert info["rewards"].dtype == np.float64 and (info["rewards"] == -weight * states).all()
    assert after.max() == buffer and (after >= states)[:-100].all()


def test_under_at_most_scores_of_zero_stay_idle():
    env = ws.Env(users=4, at_most=True)
    env.reset()
    assert env.step([0, -1, 0.1, 0])[4]["served"].tolist() == [False, False, True, False]


@pytest.mark.parametrize("simulator", ["regret", "reward", "baseline", "baseline's step"])
def test_whittles_index_costs_what_simulate_says(simulator):
    from baseline import Queues

    users, batches = 100, 30
    expected = ws.simulate(users=users, slots=200_000)
    ranks = np.array([each.rank for each in ws.index().classes], np.int16)
    env, queues, costs = ws.Env(users=users), Queues(users), []
    states, _ = env.reset(seed=1)
    for _ in range((batches + 1) * 500):
        if simulator == "baseline":
            costs.append(queues.by_ranks(ranks.ravel()))
        elif simulator == "baseline's step":
            states, reward, _ = queues.step(
                ranks[env.classes, states] + queues.random.random(users)
            )
            costs.append(-reward)
        else:
            states, reward, _, _, info = env.step(ranks[env.classes, states])
            costs.append(expected.bound + info["regret"] if simulator == "regret" else -reward)
    means = np.reshape(costs, (batches + 1, -1)).mean(axis=1)[1:]
    error = np.hypot(means.std(ddof=1) / batches**0.5, expected.gap.stderr)
    assert means.mean() == pytest.approx(expected.bound + expected.gap.mean, abs=4 * error)


def test_a_wrong_action_moves_nobody():
    env, twin = ws.Env(users=4), ws.Env(users=4)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step([0, 1, 2, 3])
    env.reset(seed=3)
    twin.reset(seed=3)
    for action in [1, 2, 3], [1, 2, 3, np.nan], "abcd":
        with pytest.raises(ws.InputError):
            env.step(action)
    with pytest.raises(ws.InputError, match="^states: user 3 has 51"):
        ws.Env(users=4).reset(options={"states": [0, 0, 0, 51]})
    assert env.step([0, 1, 2, 3])[0].tolist() == twin.step([0, 1, 2, 3])[0].tolist()


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({}, "users: missing"),
        (dict(users=4, horizn=3), "horizn: not known here; did you mean horizon"),
        (dict(users=4, horizon=0), "horizon: "),
        (dict(users=10**12), "(users|engine): "),
    ],
)
def test_bad_keywords_are_refused(keywords, message):
    with pytest.raises(ws.InputError, match="^" + message):
        ws.Env(**keywords)


def test_a_reset_brings_back_a_copy_a_closed_one_and_one_whose_java_died():
    env = ws.Env(users=20)

    def first_step(one):
        one.reset(seed=5)
        return one.step(np.arange(20))[0].tolist()

    expected = first_step(env)
    assert first_step(copy.deepcopy(env)) == expected
    env.close()
    assert first_step(env) == expected
    ws._child.current([]).process.kill()
    for message in "killed by signal 9", "call reset":
        with pytest.raises(ws.JavaError, match=message):
            env.step(np.arange(20))
    assert first_step(env) == expected


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("context", ["fork", "spawn"])
def test_runs_in_gymnasiums_workers(context):
    makers = [lambda: ws.Env(users=6)] * 2
    found = []
    for envs in (
        gymnasium.vector.SyncVectorEnv(makers),
        gymnasium.vector.AsyncVectorEnv(makers, context=context),
    ):
        envs.reset(seed=1)
        found.append(envs.step(np.ones((2, 6)))[0].tolist())
        envs.close()
    assert found[0] == found[1]
