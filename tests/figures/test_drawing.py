"""From marks to pixels: numbers, slider stops, frames, the SVG overlay and the still picture."""

import io
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import rc_context
from PIL import Image

from epiworkbook import figures
from epiworkbook.figures.kit import Panel, Scene, Slider, number
from epiworkbook.figures.palette import COLOURS, colours_for
from epiworkbook.figures.render.frame import frames_for
from epiworkbook.figures.render.overlay import overlay, thin, tracks
from epiworkbook.figures.render.paper import backdrop, picture_of

pytestmark = pytest.mark.filterwarnings("error")


def frame_of(panel):
    return frames_for(Scene(panel))[0]


def strokes(panel):
    """The pieces of the first path, each an array of pixels."""
    svg = ElementTree.fromstring(f"<g>{overlay(panel.marks, frame_of(panel))}</g>")
    pieces = next(svg.iter("path")).get("d").split("M")[1:]
    return [np.array(piece.replace("h0", "").split(), float).reshape(-1, 2) for piece in pieces]


def colour_at(panel, x, y):
    image = Image.open(io.BytesIO(picture_of(Scene(panel), "").to_bytes("png"))).convert("RGB")
    across, down = frame_of(panel).pixels(np.array([x]), np.array([y]))
    return "#" + bytes(image.getpixel((round(2 * across[0]), round(2 * down[0])))).hex()


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.0025, "0.0025"), (478.13, "478"), (12345.6, "12346"), (100, "100"), (-1.5, "−1.5"), (0.99999, "1"),
     (2.5e6, "2.5×10⁶"), (1e-9, "10⁻⁹"), (-1e7, "−10⁷"), (1.1e7, "1.1×10⁷"), (-0.0, "0"), (np.inf, "∞"),
     (np.nan, "undefined")],
)  # fmt: skip
def test_numbers_read_as_on_paper(value, text):
    assert number(value) == text


def test_sliders_stop_at_round_numbers_and_at_their_own_values():
    assert {-1, 0, 0.3, 0.123, 2} <= set(Slider("a", -1, 2, 0.123).positions())
    assert {0.0001, 0.001, 0.0025, 0.005, 0.01} <= set(Slider("β", 0.0001, 0.01, 0.002, log=True).positions())
    assert Slider("n", 1, 4, 2, integer=True).positions() == [1, 2, 3, 4]
    assert Slider("x", 0, 0.3, 0.1 + 0.1, step=0.1).positions() == [0, 0.1, 0.2, 0.3]
    for slider in (Slider("n", 1, 10**6, 7, log=True, integer=True), Slider("h", 1e-12, 1, 0.5, log=True)):
        stops = slider.positions()
        assert 50 < len(stops) < 250
        assert (np.diff(stops) > 0).all()


@pytest.mark.parametrize("options", [{}, {"xlog": True, "ylog": True}, {"equal": True}])
def test_the_overlay_puts_a_point_where_matplotlib_does(options):
    panel = Panel("x", (1, 50), "y", (2, 30), **options)
    panel.dots(7, 11, colour="red")
    picture = picture_of(Scene(panel), "")
    across, up = picture.axes[0].transData.transform((7, 11)) / 2
    assert strokes(panel)[0][0] == pytest.approx([across, frame_of(panel).height - up], abs=0.06)


def test_equal_axes_draw_a_round_circle():
    panel = Panel("x", (-3, 3), "y", (-1, 1), equal=True)
    angle = np.linspace(0, 2 * np.pi, 81)
    panel.curve(np.cos(angle), np.sin(angle))
    width, height = np.ptp(strokes(panel)[0], axis=0)
    assert width == pytest.approx(height, abs=0.2)


def test_a_curve_breaks_at_nan_and_leaves_the_frame_in_the_right_direction():
    panel = Panel("x", (0, 1), "y", (0, 1))
    panel.curve([0, 0.1, np.nan, 0.2, 0.3, 0.4, 0, 1e200], [0, 0.1, 0, 0.2, 0.3, np.inf, 0, 0.5e200], width=3)
    *near, far = strokes(panel)
    assert [len(piece) for piece in near] == [2, 2]
    across, down = far[1] - far[0]
    *_, width, height = frame_of(panel).box
    assert -down / across == pytest.approx(0.5 * height / width, rel=0.02)
    assert colour_at(panel, 0.5, 0.25) == COLOURS["ink"]


def test_thinning_keeps_the_shape_a_spike_and_a_gap():
    x = np.linspace(0, 400, 4001)
    y = 100 * np.sin(x / 40)
    y[1001], y[3001] = 250, np.nan
    kept_x, kept_y = thin(x, y)
    assert len(kept_x) < 600
    assert np.isnan(kept_y).sum() == 1
    known = ~np.isnan(kept_y)
    assert np.nanmax(abs(np.interp(x, kept_x[known], kept_y[known]) - y)) < 0.6


def test_a_region_keeps_its_hole():
    x, y = np.meshgrid(np.linspace(-2, 2, 40), np.linspace(-2, 2, 40))
    panel = Panel("x", (-2, 2), "y", (-2, 2))
    panel.region(x, y, x**2 + y**2 - 1, colour="green", opacity=1)
    assert (colour_at(panel, 0.2, 0.3), colour_at(panel, 1.3, 1.3)) == ("#ffffff", COLOURS["green"])


def test_a_field_is_tangent_to_solutions_on_unequal_and_log_axes():
    panel = Panel("t", (0, 10), "X", (1, 1000), ylog=True)
    panel.field(2, np.exp(2), 1, np.exp(2))
    panel.curve([1, 3], np.exp([1, 3]))
    arrow = np.diff(strokes(panel)[0], axis=0)[0]
    del panel.marks[0]
    solution = np.diff(strokes(panel)[0], axis=0)[0]
    assert arrow / np.hypot(*arrow) == pytest.approx(solution / np.hypot(*solution), abs=0.02)


def test_a_label_stays_text_and_inside_the_axes():
    panel = Panel("x", (0, 1), "y", (0, 1))
    panel.label(1, 1, "<b>S & $I</b>")
    frame = frame_of(panel)
    text = ElementTree.fromstring(f"<g>{overlay(panel.marks, frame)}</g>").find("text")
    assert text.text == "<b>S & $I</b>"
    picture = picture_of(Scene(panel), "")
    picture.to_bytes("png")
    assert picture.axes[0].texts[0].get_window_extent().x1 <= picture.axes[0].bbox.x1


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("y", [[0, 0], [5, 5], [np.nan, np.inf], [1e-30, 3e-30], [1, 1e140], [1e9, 1e9 + 1e-6]])
def test_limits_fit_any_marks(y, log):
    panel = Panel("x", (0, 1), "y", (None, None), ylog=log)
    panel.curve([0, 1], y)
    frame = frame_of(panel)
    assert all(frame.y.low < value < frame.y.high for value in y if 0 < value < np.inf)
    assert ElementTree.fromstring(backdrop(frame)).tag.endswith("svg")


def test_a_readers_setting_for_saved_figures_moves_no_axes():
    panel = Panel("x", (0, 1), "y", (0, 1))
    usual = backdrop.__wrapped__(frame_of(panel)), picture_of(Scene(panel), "")._repr_mimebundle_()
    with rc_context({"savefig.bbox": "tight"}):
        assert (backdrop.__wrapped__(frame_of(panel)), picture_of(Scene(panel), "")._repr_mimebundle_()) == usual


@pytest.mark.parametrize("names", [["S"], ["_first", "a much longer name", "$x^2$", "WWW", "and another long one"]])
def test_a_legend_names_every_mark_and_fits_under_the_axes(names):
    panel = Panel("x", (0, 1), "y", (0, 1))
    for name in names * 2:
        panel.curve([0, 1], [0, 1], name)
    picture = picture_of(Scene(panel), "", frames_for(Scene(panel), narrow=True))
    picture.to_bytes("png")
    legend, label = picture.axes[0].get_legend(), picture.axes[0].xaxis.label
    assert [text.get_text() for text in legend.texts] == names
    assert all(picture.bbox.contains(*corner) for corner in legend.get_window_extent().corners())
    assert not legend.get_window_extent().overlaps(label.get_window_extent())


def test_tracks_run_forward_in_time_and_vanish_outside_the_frame():
    panel = Panel("x", (0, 1), "y", (0, 1))
    panel.curve([2, 1, np.nan, 0], [0, 0, 0, 0], time=[2, 1, np.nan, 0])
    [track] = tracks(panel.marks, frame_of(panel))
    assert track["times"] == [0, 1, 2]
    assert [point is None for point in track["points"]] == [False, False, True]


def test_the_style_sheet_and_the_palette_agree():
    css = (Path(figures.__file__).parent / "live" / "widget.css").read_text(encoding="utf-8")
    light = dict(re.findall(r"--ew-(\w+): (.*);", css.partition("}")[0]))
    assert light.keys() == COLOURS.keys()
    assert all(COLOURS[name] in light[name] for name in COLOURS if name != "grid")


def test_other_compartments_never_take_the_colours_of_s_i_r_and_e():
    colours = colours_for(["V", "S", "E", "I", "Q", "R", "D"])
    assert [colours[name] for name in "SIRE"] == ["blue", "red", "green", "orange"]
    assert len(set(colours.values())) == 7
