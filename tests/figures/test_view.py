"""An explorer's behaviour, driven from the kernel's side."""

import base64
import re

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import epiworkbook as ew
from epiworkbook.figures.kit import Options, Panel, Scene, Slider, Toggle, Typed, explorer
from epiworkbook.formulas import read

pytestmark = pytest.mark.filterwarnings("error")


@explorer(
    "A typed curve.",
    f=Typed("f(t) =", "t^2", symbols=("t",)),
    a=Slider("factor a", 1, 100, 1),
    end=Slider("end", 1, 5, 1, zoom=True),
    sign=Options("sign", {"plus": 1, "minus": -1}),
    dotted=Toggle("dotted"),
)
def graph(f, a, end, sign, dotted):
    t = np.linspace(0, end, 20)
    panel = Panel("t", (0, end), "f", (None, None))
    panel.curve(t, sign * a * read(f).function(("t",))(t), style="dotted" if dotted else "solid")
    panel.handle("a", 0.5, a, along="y")
    return Scene(panel, readouts={"a": a}, note="A note.")


def request(view, action, **details):
    view.plot._handle_custom_msg({"action": action, "with": details}, [])


def readouts(view):
    return dict(view.plot.shown["readouts"])


@pytest.mark.parametrize(
    ("show", "message"),
    [
        (lambda: ew.explore.sir(gamma=1), "sir has no 'gamma'. It takes: beta, alpha, start"),
        (lambda: ew.explore.sir(0.002), "needs a name before each value"),
        (lambda: ew.explore.sir(beta=2), "beta=2: it must be a number from 0.0001 to 0.005"),
        (lambda: ew.explore.sir(alpha=float("nan")), "alpha=nan: it must be a number"),
        (lambda: ew.explore.sir(alpha="0.5"), "it must be a number"),
        (lambda: ew.explore.sir(start=5), "a point is two numbers"),
        (lambda: ew.explore.sir(start=(2000, 1)), "must lie between"),
        (lambda: ew.explore.sir(orbits=(1, 2)), "a list of at most 12 points"),
        (lambda: graph(sign="up"), "one of 'plus', 'minus'"),
        (lambda: graph(dotted="no"), "True or False"),
        (lambda: graph(f=3), "a formula in quotes"),
        (lambda: graph(f="t +"), "cannot start with f='t +'"),
    ],
)
def test_a_bad_starting_value_is_named(show, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        show()


def test_the_output_holds_the_widget_a_small_still_and_text_that_never_changes():
    data, metadata = ew.explore.sir()._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in data
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert len(base64.b64decode(data["image/png"])) < 60_000
    assert data["text/plain"] == f"Explorer: {ew.explore.sir.alt}"
    assert metadata["image/png"]["alt"] == ew.explore.sir.alt


@pytest.fixture
def unhurried(monkeypatch):
    monkeypatch.setattr("epiworkbook.figures.live.view._SECONDS_FOR_A_MOVE", 1000)


def picture_in(shown):
    return {key: value for key, value in shown.items() if key not in ("hand", "at", "ahead")}


def test_the_pictures_drawn_ahead_of_a_slider_are_those_that_it_will_give(unhurried):
    view = ew.explore.sir()
    request(view, "pin")
    slider = view.inputs["alpha"]
    slider.index = 40
    assert view.plot.shown["ahead"] == []
    slider.index = 50
    ahead = view.plot.shown["ahead"]
    assert (view.plot.shown["hand"], view.values["alpha"]) == (1, slider.value)
    for stop, early in zip((57, 60, 63, 66, 69), ahead, strict=True):
        slider.index = stop
        assert early["at"] == [stop] and picture_in(early) == picture_in(view.plot.shown)


def test_the_pictures_drawn_ahead_of_a_ring_are_those_that_it_will_give(unhurried):
    view = ew.explore.sir()
    view.drag("start", 1, 0.9, 0.05)
    view.drag("start", 1, 0.8, 0.1)
    ahead = view.plot.shown["ahead"]
    assert np.allclose([early["at"] for early in ahead[1::3]], [[0.7, 0.15], [0.61, 0.195]])
    for early in ahead:
        view.drag("start", 1, *early["at"])
        assert picture_in(early) == picture_in(view.plot.shown)


def test_nothing_is_drawn_ahead_past_the_end_or_for_other_axes_and_nothing_is_kept(unhurried):
    view = graph()
    for name, stops, count in [("a", (10, 20), 5), ("a", (-9, -1), 0), ("end", (1, 2), 0)]:
        for stop in stops:
            view.inputs[name].value = view.inputs[name].options[stop][1]
        assert len(view.plot.shown.get("ahead", [])) == count
    view.inputs["a"].index = 10
    view.inputs["a"].index = 20
    view.inputs["dotted"].value = True
    assert "ahead" not in view.plot.shown


def test_a_slow_picture_is_not_made_to_wait_for_others(monkeypatch):
    monkeypatch.setattr("epiworkbook.figures.live.view._SECONDS_FOR_A_MOVE", 0)
    view = graph()
    view.inputs["a"].index = 10
    view.inputs["a"].index = 20
    assert view.plot.shown["ahead"] == []


def test_axes_hold_during_a_drag_and_follow_afterwards():
    view = graph()
    before = view.plot.backdrops
    view.inputs["a"].value = 50
    assert view.plot.backdrops == before
    assert view.plot.shown["held"]
    request(view, "settle")
    assert view.frames[0].y.high > 50
    assert not view.plot.shown["held"]
    view.inputs["end"].value = 2
    assert view.frames[0].x.high == 2


def test_a_typo_keeps_the_last_picture_until_it_is_mended():
    view = graph()
    before = view.plot.shown
    view.inputs["f"].value = "t^^2"
    assert "last one that worked" in view.plot.message
    assert view.plot.shown == before
    view.inputs["f"].value = "t^3"
    assert not view.plot.message
    assert view.plot.shown != before


def test_a_handle_moves_its_slider_to_the_nearest_stop():
    view = graph(a=50)
    view.plot.pointer = {"control": "a", "panel": 0, "across": 0.9, "along": "y"} | {
        "up": float(view.frames[0].y.fraction(np.array(20.1)))
    }
    assert view.inputs["a"].value == 20
    assert readouts(view) == {"a": "20"}


def test_pins_stay_in_view_name_their_values_and_go_with_reset():
    view = graph(a=50)
    first = view.plot.shown
    request(view, "pin")
    request(view, "pin")
    view.inputs["a"].value = 2
    view.inputs["sign"].value = "minus"
    assert view.plot.shown["pins"] == ["factor a 50, sign plus"]
    assert view.frames[0].y.high > 50
    assert [line.get_ydata()[-1] for line in view.picture().axes[0].lines[:2]] == [50, -2]
    request(view, "reset")
    assert view.plot.shown == first
    assert view.inputs["a"].value == 50


def test_hidden_readouts_are_neither_sent_nor_drawn():
    view = graph(readouts=False)
    assert (readouts(view), view.plot.shown["note"], view.picture().texts) == ({}, "", [])


def test_sir_without_guides_does_not_give_the_threshold_away():
    shown, hidden = ew.explore.sir.scene(), ew.explore.sir.scene(guides=False)
    assert "ℛ₀" in shown.readouts
    assert "ℛ₀" not in hidden.readouts
    assert {mark.name for mark in shown.panels[1].marks} - {m.name for m in hidden.panels[1].marks} == {"S = α/β"}


def test_sir_readouts_and_clicked_orbits_agree_with_another_solver():
    view = ew.explore.sir(beta=0.0025, alpha=0.5, start=(800, 50))
    request(view, "click", panel=1, across=0.8, up=0.05)
    S, I = solve_ivp(
        lambda t, y: (-0.0025 * y[0] * y[1], 0.0025 * y[0] * y[1] - 0.5 * y[1]),
        (0, 80), (800, 50), rtol=1e-9, atol=1e-9, t_eval=np.linspace(0, 80, 8001),
    ).y  # fmt: skip
    assert readouts(view) == {
        "ℛ₀": "5",
        "largest I": f"{I.max():.0f} at t = {I.argmax() / 100:.1f}",
        "ever infected": f"{850 - S[-1]:.0f}",
        "never infected": f"{S[-1]:.1f}",
        "S, I, R at the start": "800, 50, 150",
    }
    orbit = next(mark for mark in view.scene.panels[1].marks if mark.colour == "purple")
    assert orbit.y == pytest.approx(np.interp(orbit.x, S[::-1], I[::-1]), abs=0.05)


def test_the_start_cannot_be_dragged_out_of_the_town():
    view = ew.explore.sir()
    for across, up, start in [(1, 1, "500, 500, 0"), (1, 0.001, "999, 1, 0"), (0, 0, "0, 0, 1000")]:
        view.drag("start", 1, across, up)
        assert readouts(view)["S, I, R at the start"] == start


def test_a_scene_is_worked_out_only_when_a_value_changes():
    asked = []

    @explorer("A dot.", a=Slider("a", 1, 9, 1))
    def dot(a):
        asked.append(a)
        panel = Panel("x", (0, 9), "y", (0, 9))
        panel.dots(a, a)
        return Scene(panel)

    view = dot()
    request(view, "pin")
    request(view, "settle")
    view.plot.playing = view.plot.narrow = True
    assert asked == [1]
