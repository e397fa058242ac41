import re

import nbformat
import pytest
from conftest import CHECKOUT, EXAMPLES
from nbclient import NotebookClient


@pytest.mark.filterwarnings("ignore")
def test_the_notebook_goes_from_arrays_to_a_figure(tmp_path):
    notebook = nbformat.read(EXAMPLES / "own_policy.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert (tmp_path / "gap.pdf").read_bytes().startswith(b"%PDF")
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 1
    assert any("% [=" in output.get("text", "") for output in outputs)
    assert not [output for output in outputs if output.get("name") == "stderr"]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "python/README.md"])
def test_the_manuals_code_runs_and_prints_what_it_shows(script, page):
    text = (CHECKOUT / page).read_text()
    blocks = re.findall(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", text, re.DOTALL)
    python = script("\n".join(code for code, _ in blocks), MPLBACKEND="Agg")
    printed = python.communicate()[0]
    assert blocks and python.returncode == 0 and "Warning" not in printed, printed
    for _, shown in blocks:
        assert shown in printed
