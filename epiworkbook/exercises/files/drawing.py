"""From a ``## Part`` section to the arguments of a sketch."""

import re
from typing import Any

from ...answers import Ends, Passes, Peak, Steepest
from ...answers.sketch.features import Feature
from .asking import Arguments, Asking
from .outline import Text

_FEATURES: dict[str, Any] = {"Peak": Peak, "Ends": Ends, "Passes": Passes, "Steepest": Steepest}
SKETCH_SETTINGS = ("axes", "labels", "start", "through", "stationary", "within", "shown")
SKETCH_HEADINGS = (*_FEATURES, "Feedback")


def sketch(asked: Asking) -> Arguments:
    settings = asked.settings
    axes = asked.spans("axes")
    if len(axes) != 2 or not all(isinstance(span, tuple) for span in axes.values()):
        raise asked.right.value.fault("A sketch needs two `axes`, such as `t: 0 to 4` and under it `X: -3 to 3`.")
    labels = [label.text for label in settings.listed("labels")]
    if len(labels) not in (0, 2):
        raise settings.need("labels", "").value.fault("Give two labels: `across | up`.")
    if (within := settings.get("within")) and not within.single.text.endswith("%"):
        raise within.value.fault("Give a share of the frame, such as `10%`.")
    return _curves(asked, *axes) | {
        "axes": axes,
        "start": [_point(asked, text) for text in settings.listed("start")],
        "through": [_point(asked, text) for text in settings.listed("through")],
        "stationary": settings.says_yes("stationary"),
        "features": _features(asked, *axes),
        "feedback": {check: asked.feedback(section) for check, section in asked.section.each("Feedback")},
        "within": within and asked.number(within.value),
        "shown": [asked.answer(text) for text in settings.listed("shown")],
        "labels": tuple(labels) or None,
    }


def _curves(asked: Asking, across: str, up: str) -> Arguments:
    """What the curves obey: X' = ..., or that for both axes, or X = ..."""
    sides = {}
    for text in asked.settings.listed("sketch"):
        left, _, formula = text.text.partition("=")
        sides[left.strip().replace("′", "'")] = asked.answer(text.saying(formula.strip()))
    if sides.keys() == {f"{across}'", f"{up}'"}:
        return {"system": (sides[f"{across}'"], sides[f"{up}'"])}
    if sides.keys() in ({f"{up}'"}, {up}):
        return {"graph": sides[up]} if up in sides else {"equation": sides[f"{up}'"]}
    raise asked.right.value.fault(f"Write `{up}' = ...`, or `{across}' = ... | {up}' = ...`, or a graph `{up} = ...`.")


def _point(asked: Asking, text: Text) -> tuple[float, float]:
    if (found := re.fullmatch(r"\(([^,;]+)[,;]([^,;]+)\)", text.text)) is None:
        raise text.fault("Write a point as `(0, 1)`, with ` | ` between two points.")
    return asked.number(text.saying(found[1])), asked.number(text.saying(found[2]))


def _features(asked: Asking, across: str, up: str) -> list[Feature]:
    found = [(kind, *titled) for word, kind in _FEATURES.items() for titled in asked.section.each(word)]
    features = []
    for kind, name, section in sorted(found, key=lambda one: one[2].heading.line):
        if not asked.applies(section, [across, up, "curve"]):
            continue
        places: dict[str, Any] = {}
        for axis, key in (("x", across), ("y", up)):
            if place := section.settings.get(key):
                places[axis] = (asked.span if " to " in place.single.text else asked.number)(place.value)
        if not places:
            raise section.heading.fault(f"Say where, in a ```yaml block with `{across}: ...`, `{up}: ...` or both.")
        curve = int(asked.number(setting.single)) if (setting := section.settings.get("curve")) else 1
        features.append(kind(**places, curve=curve - 1, name=name, feedback=asked.feedback(section)))
    return features
