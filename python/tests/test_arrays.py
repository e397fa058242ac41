import json
import tempfile

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES

import whittle_sim as ws

pytestmark = pytest.mark.filterwarnings("ignore::whittle_sim.WhittleWarning")

KEYS = json.loads((EXAMPLES / "three-states.json").read_text())
P0, P1, R0, R1 = (np.array(KEYS[key]) for key in ("P0", "P1", "R0", "R1"))


@pytest.mark.parametrize(
    "arm",
    [
        ws.Arm(P0=P0, P1=P1, R0=R0, R1=R1),
        ws.Arm(P=np.stack([P0, P1]), R=np.stack([R0, R1], 1), states=["a", "b", "c"]),
        ws.Arm(P0=np.asfortranarray(P0), P1=pd.DataFrame(P1), C0=0, C1=-R1.astype(">f8")),
        ws.Arm(P0=P0.astype(object), P1=np.repeat(P1, 2, 1)[:, ::2], R0=0, R1=list(R1)),
        KEYS,
    ],
)
def test_an_arm_is_its_file_however_its_arrays_lie(arm):
    expected = ws.index(arm=EXAMPLES / "three-states.json").classes[0].index
    assert ws.index(arm=arm).classes[0].index.tolist() == expected.tolist()


def test_arms_and_standard_models_make_classes():
    found = ws.index(arm=[KEYS, "two-state:0.1:0.5:0.4:0.9"]).classes
    assert [len(each.index) for each in found] == [3, 2]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(P0=P0[:2]), r"arm\[1\]: P0"),
        (dict(P1=2 * P1), r"arm\[1\]: P1"),
        (dict(R1=R1[:2]), r"arm\[1\]: R1"),
        (dict(R1=R1 * np.nan), r"arm\[1\]: R1"),
        (dict(P0=P0 + 0j), r"arm\[1\]: P0.*give integers, or floats"),
        (dict(P0=[[1], [0, 1]]), r"arm\[1\]: P0: give an array of numbers"),
        (dict(P0="text"), r"arm\[1\]: P0"),
    ],
)
def test_a_wrong_array_is_named_and_no_file_stays(change, message, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(ws.InputError, match="^" + message):
        ws.index(arm=[KEYS, {**KEYS, **change}])
    assert not list(tmp_path.iterdir())


def test_a_temporary_directory_that_is_gone_costs_only_that_call(tmp_path, monkeypatch):
    ws.bound()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(ws.JavaError, match="temporary file cannot be written"):
        ws.index(arm=[KEYS, KEYS])
    assert ws.bound().bound == pytest.approx(4.55)


def test_a_frame_is_its_file():
    file = EXAMPLES / "calls.csv"
    expected = ws.schedule(population=file, channels=30).to_dict()
    frame = pd.read_csv(file)
    for given in (
        frame,
        frame.set_index("id"),
        frame.convert_dtypes(),
        frame.assign(seen=pd.Timestamp(0), notes=[["a", "b"]] * len(frame)),
        frame.astype({"state": float, "arm": "category"}),
        frame.to_dict("list"),
    ):
        found = ws.schedule(population=given, channels=30).to_dict()
        assert found["rows"] == expected["rows"]


def test_cells_keep_their_meaning():
    ids = ["007", "#1", 'a,"b"', "=1+1", "é;ü", "NA"]
    weights = [1.125, 2.25, 3.375, 4.125, np.nan, 6.625]
    frame = pd.DataFrame({"id": ids, "rate": 5.0, "weight": weights, "queue": 3})
    classes = ws.index(population=frame).classes
    assert [each.id for each in classes] == ids
    assert [each.weight for each in classes] == [1.125, 2.25, 3.375, 4.125, 1, 6.625]
    assert classes[1].class_ == 2
    assert list(
        ws.schedule(population=frame, channels=6).to_pandas()["id"].sort_values()
    ) == sorted(ids)


def test_arrays_by_user_are_a_population():
    P = np.tile(np.stack([P0, P1], 1), (4, 1, 1, 1))
    users = dict(P=P, R=np.stack([R0, R1], 1), state=[2, 0, 1, 2], id=list("abcd"))
    best = ws.index(arm=KEYS).classes[0].index.argmax()
    assert ws.schedule(population=users, channels=1).served == ["abcd"[users["state"].index(best)]]


def test_a_bad_row_is_named_by_its_id():
    with pytest.raises(ws.InputError, match='^population.*"?b"?.*rate'):
        ws.bound(population={"id": ["a", "b"], "rate": [5, -1]})
    with pytest.raises(ws.InputError, match="lengths differ: id 2, rate 1"):
        ws.bound(population={"id": ["a", "b"], "rate": [5]})
