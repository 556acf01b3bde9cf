"""Every figure of every chapter, driven to the ends of its controls."""

import base64
import itertools
import random
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.font_manager import findfont, get_font

import epiworkbook as ew
from epiworkbook.figures.controls import Clicks, Slider, Typed
from epiworkbook.figures.marks import Area, Grip, Guide, Label
from epiworkbook.figures.render.frame import frames_for, text_width
from epiworkbook.figures.render.overlay import overlay, tracks
from epiworkbook.figures.render.shapes import plain_marks
from tests.figures.extremes import extremes_of
from tests.figures.meaning import faults

pytestmark = pytest.mark.filterwarnings("error")
MOST_CORNERS = 16
LETTERS = set(map(chr, get_font(findfont("DejaVu Sans")).get_charmap())) | {"\n"}


@pytest.fixture(params=dir(ew.explore))
def explorer(request):
    return getattr(ew.explore, request.param)


def positions(explorer):
    """The start, each control alone at each extreme, and corners of them all but the typed ones."""
    extremes = {name: extremes_of(control) for name, control in explorer.controls.items()}
    first = explorer.scene()
    for panel, frame in zip(first.panels, frames_for(first), strict=True):
        if panel.clicks:
            xs, ys = (scale.value(np.array([0, 0.5, 1])).tolist() for scale in (frame.x, frame.y))
            extremes[panel.clicks] = [(), tuple(itertools.product(xs, ys))]
    alone = [{name: value} for name, values in extremes.items() for value in values]
    moved = {n: v for n, v in extremes.items() if not isinstance(explorer.controls[n], Typed | Clicks)}
    corners = [dict(zip(moved, values, strict=True)) for values in itertools.product(*moved.values())]
    return [{}, *alone, *random.Random(0).sample(corners, min(len(corners), MOST_CORNERS))]


def is_blank(panel, frame):
    for mark in plain_marks([m for m in panel.marks if not isinstance(m, Guide | Grip | Label)], frame):
        x, y = frame.pixels(mark.x, mark.y)
        between = [(x[1:] * s + x[:-1] * (1 - s), y[1:] * s + y[:-1] * (1 - s)) for s in (0.25, 0.5, 0.75)]
        if any(frame.holds(*points).any() for points in [(x, y), *between]):
            return False
        if isinstance(mark, Area) and np.isfinite(x + y).any():
            return False
    return True


def texts_of(scene):
    yield from [scene.note, *scene.readouts, *scene.readouts.values()]
    for panel in scene.panels:
        yield from [panel.title, panel.x.label, panel.y.label]
        yield from (mark.text if isinstance(mark, Label) else mark.name for mark in panel.marks)


def test_every_position_gives_a_picture(explorer):
    for changes in positions(explorer):
        typed = any(isinstance(explorer.controls[name], Typed) for name in changes)
        try:
            scene = explorer.scene(**explorer.starting_values(**changes))
        except ValueError:
            if typed:  # the reader sees the message, and keeps the last picture
                continue
            raise
        for panel, frame in zip(scene.panels, frames_for(scene), strict=True):
            assert not re.search(r"\b(nan|inf)\b", overlay(panel.marks, frame)), changes
            assert typed or not is_blank(panel, frame), f"{panel.y.label!r} is blank at {changes}"
            assert all(np.isfinite(track["times"]).all() for track in tracks(panel.marks[-3:], frame))
        text = " ".join(texts_of(scene))
        assert not re.search(r"\b(nan|inf)\b", text), changes
        assert set(text) <= LETTERS, "matplotlib's font cannot draw these"


def test_a_small_move_changes_the_picture_and_redraws_no_axes(explorer):
    def picture(scene, frames):
        marks = [overlay(p.marks, f) for p, f in zip(scene.panels, frames, strict=True)]
        grips = [(m.x[0], m.y[0]) for p in scene.panels for m in p.marks if isinstance(m, Grip)]
        return marks, grips, scene.readouts, scene.note

    first = explorer.scene()
    frames = frames_for(first)
    moved = []
    for name, control in explorer.controls.items():
        if isinstance(control, Slider) and not control.zoom:
            stops = control.positions()
            scene = explorer.scene(**{name: stops[abs(stops.index(control.value) - 1)]})
            held = [new.held_at(old) for new, old in zip(frames_for(scene), frames, strict=True)]
            for new, old in zip(held, frames, strict=True):
                slow = f"{name} changes a title, an axis label or a legend, which makes every move slow"
                assert new == old or len(new.legend) > len(old.legend), slow
            moved.append(picture(scene, frames) != picture(first, frames))
    assert any(moved) or not moved


def test_the_words_fit_and_the_handles_lead_somewhere(explorer):
    scene = explorer.scene()
    assert len(explorer.alt) > 20
    for panel, frame in zip(scene.panels, frames_for(scene, narrow=True), strict=True):
        assert panel.x.label or panel.x.ticks is not None
        for text in [panel.title, panel.x.label, *(key.name for key in frame.legend)]:
            assert text_width(text) < frame.width - 45, text
        assert text_width(panel.y.label) < frame.box[3] + 30, panel.y.label
        assert {mark.control for mark in panel.marks if isinstance(mark, Grip)} <= set(explorer.controls)
        assert not panel.clicks or isinstance(explorer.controls[panel.clicks], Clicks)


@pytest.mark.parametrize("name", dir(ew.draw))
def test_every_still_is_a_small_picture_with_alt_text(name):
    data, metadata = getattr(ew.draw, name)()._repr_mimebundle_()
    assert 2_000 < len(base64.b64decode(data["image/png"])) < 90_000
    assert len(metadata["image/png"]["alt"]) > 20
    assert data["text/plain"] == f"Figure: {metadata['image/png']['alt']}"


def test_the_example_in_the_guide_works():
    guide = (Path(__file__).parents[2] / "docs" / "explorers.md").read_text(encoding="utf-8")
    module = {}
    figure, truth = re.findall(r"```python\n(.*?)```", guide, re.DOTALL)
    exec(figure, module)
    scene = module["chord"].scene(a=1, h=0.5)
    exec(truth, module)
    assert list(faults(scene, module["chord"](a=1, h=0.5))) == []
