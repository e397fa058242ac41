import os
import subprocess
import sys
import textwrap
from pathlib import Path

import matplotlib
import pytest

import whittle_sim as ws

matplotlib.use("Agg")

CHECKOUT = Path(__file__).resolve().parents[2]
EXAMPLES = CHECKOUT / "docs" / "examples"
JARS = Path(ws.__file__).parent / "jars"


def command_line(*words):
    """Returns what the command prints, from the package's own jars."""
    environment = {**os.environ, "WHITTLE_CLASSPATH": str(JARS / "*"), "WHITTLE_CACHE": ""}
    launcher = CHECKOUT / "sim-cli" / "src" / "dist" / "bin" / "whittle"
    return subprocess.run(
        [launcher, *words], env=environment, capture_output=True, text=True, check=False
    )


def untimed(fields):
    if isinstance(fields, dict):
        return {name: untimed(value) for name, value in fields.items() if name != "timing"}
    return [untimed(each) for each in fields] if isinstance(fields, list) else fields


@pytest.fixture
def examples(monkeypatch):
    monkeypatch.chdir(EXAMPLES)


@pytest.fixture
def script(tmp_path):
    """Starts a program of its own, in a directory of its own."""
    started = []

    def start(text, **environment):
        file = tmp_path / "program.py"
        file.write_text("import whittle_sim as ws\n" + textwrap.dedent(text))
        started.append(
            subprocess.Popen(
                [sys.executable, "-u", file],
                cwd=tmp_path,
                env={k: v for k, v in {**os.environ, **environment}.items() if v is not None},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                start_new_session=True,
            )
        )
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()
