import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.text import Text

import whittle_sim as ws

pytestmark = pytest.mark.filterwarnings("ignore::whittle_sim.WhittleWarning")

ARM = dict(arm="three-states.json", alpha=0.4)
RESULTS = [
    (ws.converge, dict(users=[100, 10**4, 10**5, 10**9], slots=2000, replications=2)),
    (ws.converge, dict(ARM, users=[10, 100, 1000], horizon=10, replications=300)),
    (ws.gap, dict(users=[1000, 10**4, 10**5, 10**6, 10**9], paths=2000)),
    (ws.simulate, dict(users=100, slots=2000, policy=["whittle", "max-weight", "round-robin"])),
    (ws.simulate, dict(users=100, horizon=12, start="full", policy=["whittle", "myopic"])),
    (ws.simulate, dict(population="cell.csv", buffer=10, channels=20, slots=2000)),
    (ws.index, {}),
    (ws.index, dict(fading="on-off:0.1:0.3", buffer=20)),
    (ws.index, dict(population="calls.csv")),
    (ws.bound, {}),
    (ws.bound, dict(ARM, horizon=10)),
    (ws.fluid, dict(start="full")),
    (ws.optimal, dict(buffer=12)),
    (ws.schedule, dict(population="calls.csv", channels=30)),
    (ws.channels, dict(users=40, mean_delay=2, slots=8000)),
    (ws.trace, dict(path="link.down", time=1, time_unit="ms", slot="1ms")),
]


@pytest.fixture(autouse=True)
def no_figures_left():
    yield
    pyplot.close("all")


@pytest.mark.parametrize(("command", "keywords"), RESULTS)
def test_every_plot_is_one_legible_panel_in_a_column(examples, command, keywords):
    result = command(**keywords)
    assert result.plots and len(set(result.plots)) == len(result.plots)
    for name in result.plots:
        axes = result.plot(name)
        figure = axes.figure
        figure.draw_without_rendering()
        assert figure.axes == [axes] and figure.get_figwidth() <= 3.5 and axes.get_xlabel()
        assert min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text()) >= 7
        drawn = figure.get_tightbbox()
        assert all(figure.bbox_inches.contains(x, y) for x, y in drawn.corners())


def test_points_and_bars_are_the_results():
    result = ws.converge(users=[100, 1000], policy="whittle", slots=2000, replications=2)
    _, own = pyplot.subplots()
    assert result.plot("gap", ax=own) is own and own.get_yscale() == "log"
    line, _, (bars,) = own.containers[0]
    gaps = [row.gap for row in result.rows]
    np.testing.assert_allclose(
        line.get_xydata().astype(float), [[100, gaps[0].mean], [1000, gaps[1].mean]]
    )
    np.testing.assert_allclose(
        np.array(bars.get_segments())[:, :, 1], [[g.low, g.high] for g in gaps]
    )


def test_names_stay_text_and_fonts_are_true_type(tmp_path):
    odd = ws.on_users(lambda slot, states, served: states, name=r"_a $\b$")
    figure = ws.converge(users=[10, 20], policy=odd, slots=200).plot("cost").figure
    figure.savefig(tmp_path / "cost.pdf")
    assert r"_a \$\b\$" in [text.get_text() for text in figure.legends[0].get_texts()]
    assert b"/Type3" not in (tmp_path / "cost.pdf").read_bytes()


def test_an_unknown_plot_lists_the_others():
    with pytest.raises(ws.InputError, match="nothing to plot as gap; use one of index"):
        ws.index().plot("gap")
