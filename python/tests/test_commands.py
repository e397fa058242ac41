import inspect
import io
import json
import math
import pickle
import re
import time
import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import command_line, untimed

import whittle_sim as ws

SAME = [
    ("simulate", dict(users=10_000, rates=[5, 10], seed=-(2**63), slots=500, delays=True)),
    ("simulate", dict(users=1e12, engine="counts", policy=["whittle", "random"], slots=300)),
    ("simulate", dict(users=50, arm="three-states.json", horizon=8, at_most=True, alpha=0.9)),
    ("simulate", dict(users=100, policy="java:MyPolicy.java", slots=300)),
    ("simulate", dict(population="cell.csv", buffer=10, channels=20, slots=400)),
    ("simulate", dict(scenario="scenario.toml", users=100, slots=200)),
    ("converge", dict(users=[100, 10_000], slots=300, replications=2)),
    ("gap", dict(users=[100, 10**9], slots=500)),
    ("index", dict(arm="three-states.json", discount=0.9)),
    ("index", dict(arm="not-indexable.json")),
    ("index", dict(fading="on-off:0.1:0.3", buffer=12)),
    ("bound", dict(alpha=0.1 + 0.2)),
    ("bound", dict(arm="three-states.json", horizon=math.inf, discount=0.5)),
    ("fluid", dict(start="full")),
    ("optimal", dict(users=2, channels=1, buffer=12)),
    ("schedule", dict(population="calls.csv", channels=30)),
    ("channels", dict(users=20, mean_delay=3, slots=4000)),
    ("trace", dict(path="link.down", time=1, time_unit="ms", slot="1ms")),
]


def as_flags(keywords):
    for name, value in keywords.items():
        text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
        flag = "--" + name.replace("_", "-")
        yield text if name == "path" else flag if value is True else f"{flag}={text}"


@pytest.mark.parametrize(("command", "keywords"), SAME)
def test_gives_the_command_lines_numbers_to_the_bit(examples, command, keywords):
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        result = getattr(ws, command)(**keywords)
    printed = command_line(command, *as_flags(keywords), "--format=json")
    assert untimed(result.to_dict()) == untimed(json.loads(printed.stdout))
    assert result.held == (printed.returncode == 0)
    assert [f"whittle: warning: {each.message}" for each in warned] == printed.stderr.splitlines()
    assert {(each.category, each.filename) for each in warned} <= {(ws.WhittleWarning, __file__)}


def test_prints_the_table_and_frames_the_csv():
    result = ws.bound(alpha=0.6)
    assert f"{result}\n" == command_line("bound", "--alpha=0.6").stdout
    csv = command_line("bound", "--alpha=0.6", "--format=csv").stdout
    expected = pd.read_csv(io.StringIO(csv))
    pd.testing.assert_frame_equal(result.to_pandas(), expected, rtol=1e-15, atol=0)
    assert f"{ws.bound(alpha=0.6, format='csv')}\n" == csv


def test_no_command_or_flag_is_missing():
    listed = command_line("--help").stdout.split("Commands:")[1].split("Example:")[0]
    commands = set(re.findall(r"^  ([a-z]+) ", listed, re.MULTILINE)) - {"completion"}
    assert len(commands) >= 13
    for command in commands:
        text = command_line(command, "--help").stdout
        flags = re.findall(r"^ {6}--([a-z0-9-]+)", text, re.MULTILINE)
        keywords = set(inspect.signature(getattr(ws, command)).parameters) - {"path", "progress"}
        assert keywords == {flag.replace("-", "_") for flag in flags}
        assert command in ws.__all__


def test_fields_are_attributes_and_lists_of_numbers_are_arrays():
    index = ws.index().classes[0]
    assert (index.index.dtype, index.rank.dtype, index.index.shape) == (float, np.int64, (51,))
    result = pickle.loads(pickle.dumps(ws.simulate(users=10**6, engine="counts", slots=2000)))
    assert result.bound == result["bound"] == pytest.approx(4.55)
    assert math.isnan(result.gap.mean) and result.gap.resolved is False
    assert "cost" in dir(result)
    with pytest.raises(AttributeError, match="no field 'costs' here; there are .*cost"):
        _ = result.costs


def test_numbers_of_any_type_mean_the_same():
    expected = ws.bound(users=1000, rates="5,10", alpha="0.6").to_dict()
    for given in (
        dict(users=1e3, rates=np.array([5.0, 10.0]), alpha=np.float32(0.6)),
        dict(users=np.array(1000), rates=range(5, 11, 5), alpha=Fraction(3, 5)),
        dict(users=np.int16(1000), rates=pd.Series([5, 10]), alpha=0.6, at_most=False),
    ):
        assert ws.bound(**given).to_dict() == expected


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        (dict(alpha=2), "alpha: "),
        (dict(alpha=math.nan), 'alpha: "nan" is not allowed'),
        (dict(users=10.5), "users: .* one whole number"),
        (dict(users=[10, 20]), "users: .* give one value"),
        (dict(users=True), 'users: "true" is not allowed'),
        (dict(delay_users=-1), "delay_users: "),
        (dict(rates=np.ones((2, 2))), r"rates: type ndarray of shape \(2, 2\) is not allowed"),
        (dict(rates=[[5], [10]]), r"rates\[0\]: type list is not allowed"),
        (dict(arm=[]), "arm: the list is empty"),
        (dict(policy="witle"), 'policy: "witle" is not allowed; use whittle'),
        (dict(policy=len), "policy: decorate len"),
        (dict(scenario="absent.toml"), ".*absent.toml"),
        (dict(population=np.ones(3)), "population: type ndarray is not allowed"),
    ],
)
def test_bad_input_is_a_value_error_that_names_its_keyword(keywords, message):
    with pytest.raises(ValueError, match="^" + message) as raised:
        ws.simulate(**keywords)
    assert raised.type is ws.InputError


def test_a_study_is_written_where_python_works_now(tmp_path, monkeypatch):
    ws.bound()
    monkeypatch.chdir(tmp_path)
    Path("my study é.toml").write_text("users = [10, 100]\nslots = 20000\n")
    assert ws.sweep(Path("my study é.toml"), out="out put").ran == 2
    assert set(ws.report("out put").to_pandas()["users"]) == {10, 100}
    assert (tmp_path / "out put" / "report.html").exists()
    with pytest.raises(ws.InputError, match="^policy: a study keeps each policy's text"):
        ws.sweep("my study é.toml", out="other", policy=ws.on_users(lambda t, states, _: states))
    assert not Path("other").exists()


def test_a_validation_that_fails_is_not_held():
    with pytest.warns(ws.WhittleWarning, match="precision was not reached"):
        assert not ws.simulate(users=10, precision=1e-12).held


def test_only_long_work_shows_progress(capsys):
    ws.simulate(users=100, slots=20_000, progress=True)
    assert capsys.readouterr() == ("", "")

    @ws.on_users
    def slow(slot, states, served):
        time.sleep(1.2 * (slot == 0))
        return states

    ws.simulate(users=100, slots=20_000, policy=slow, progress=True)
    assert re.search(r"\rsimulate +\d+% \[=.*\r +\r$", capsys.readouterr().err)
