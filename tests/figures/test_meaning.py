"""What each figure draws, against a route of its own. meaning.py says how to write the truth of a new figure."""

import ast
import random
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import epiworkbook as ew
from epiworkbook.figures.kit import Clicks, Panel, Point, Scene, Slider, Typed
from tests.figures.extremes import extremes_of
from tests.figures.meaning import between, faults, levels, numbers_in, orbit, pointing

FIGURES = {name: getattr(gallery, name) for gallery in (ew.explore, ew.draw) for name in dir(gallery)}


def positions(figure):
    """The start and three random settings, in which choices take turns."""
    controls, chance = figure.controls, random.Random(figure.name)

    def pick(control, turn):
        if isinstance(control, Slider):
            return chance.choice(control.positions())
        if isinstance(control, Point):
            return chance.uniform(*control.x), chance.uniform(*control.y)
        if isinstance(control, Typed | Clicks):
            return control.value
        return extremes_of(control)[turn % len(extremes_of(control))]

    return [{}] + [{name: pick(c, turn) for name, c in controls.items()} for turn in (1, 2, 3) if controls]


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_shows_what_is_true(name):
    figure = FIGURES[name]
    chapter = figure.function.__module__.split(".")[-2].partition("_")[0]
    truth = getattr(import_module(f"tests.figures.truths.{chapter}"), name, None)
    assert truth, f"Write the truth of {name} in tests/figures/truths/{chapter}.py."
    for changes in [*positions(figure), *getattr(truth, "also", ())]:
        values = figure.starting_values(**changes)
        with np.errstate(all="ignore"):
            scene = figure.scene(**values)
            found = list(faults(scene, truth(**values)))
        assert not found, "\n".join([f"At {values}:", *found])


def test_the_truths_borrow_nothing_from_the_workbook_but_its_data():
    for path in Path(__file__).with_name("truths").glob("*.py"):
        imports = [n for n in ast.walk(ast.parse(path.read_bytes())) if isinstance(n, ast.Import | ast.ImportFrom)]
        ours = {line for line in map(ast.unparse, imports) if "epiworkbook" in line}
        assert ours <= {"from epiworkbook import load_outbreak"}, path.name


X = np.linspace(0, 1, 1001)


@pytest.mark.parametrize(
    ("draw", "right", "wrong"),
    [
        (lambda p: p.vline(0.5, "a"), 0.5, 0.51),
        (lambda p: p.vline(0.5, "a"), [0.5], []),
        (lambda p: p.curve(X, X**2, "a"), np.square, lambda x: 1.01 * x**2),
        (lambda p: p.curve(X, X**2, "a"), orbit(X, X**2), orbit(X[::-1], X[::-1] ** 2)),
        (lambda p: p.curve(X / 2, 0.5, "a"), orbit(X / 2, 0.5), orbit(X, 0.5)),
        (lambda p: p.curve(X, 0.5, "a"), levels(lambda x, y: y, [0.5, 7]), levels(lambda x, y: y, [0.5, 0.7])),
        (lambda p: p.dots(0.5, 0.5, "a"), (0.5, 0.5), (0.5, np.nan)),
        (lambda p: p.band(X, 0, X, "a"), between(np.zeros_like, abs), between(np.zeros_like, lambda x: x + 0.03)),
        (lambda p: p.field(X, X, 1, X, "a"), pointing(lambda x, y: (2, 2 * x)), pointing(lambda x, y: (-1, -x))),
    ],
)
def test_each_rule_tells_right_from_wrong(draw, right, wrong):
    panel = Panel("x", (0, 1), "y", (0, 1))
    draw(panel)
    assert [len(list(faults(Scene(panel), [{"a": true}, {}]))) for true in (right, wrong)] == [0, 1]


def test_numbers_are_read_back_as_they_are_shown():
    assert list(numbers_in("−0.5 ± 12i, 2.5×10⁶, 10⁻⁹ and 10")) == [-0.5, 12, 2.5e6, 1e-9, 10]
