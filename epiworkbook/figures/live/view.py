"""A live explorer: its controls, its pinned curves, and what it tells widget.js to show."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from copy import copy
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import anywidget
import ipywidgets
import numpy as np
import traitlets

from ..controls import MOST_CLICKS, Clicks, Control, Point
from ..marks import Dots, Grip, Line
from ..palette import themed
from ..render.frame import Frame, frames_for
from ..render.overlay import overlay, tracks
from ..render.paper import backdrop, picture_of
from ..render.picture import Picture
from ..scene import Panel, Scene
from .inputs import StopSlider, widget_for

MOST_PINS = 4
# Messages cost more than pictures. So each answer also has the pictures for where the hand will be while the next
# message travels: this many of its last steps further on.
_LEADS = (0.7, 1, 1.3, 1.6, 1.9)
_SECONDS_FOR_A_MOVE = 0.04  # after which no further picture is begun


class Plot(anywidget.AnyWidget):
    # Text, not paths: anywidget would start a thread to watch a path for edits.
    _esm = Path(__file__).with_name("widget.js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("widget.css").read_text(encoding="utf-8")

    about = traitlets.Dict().tag(sync=True)
    backdrops: traitlets.List[dict[str, Any]] = traitlets.List().tag(sync=True)
    shown = traitlets.Dict().tag(sync=True)
    message = traitlets.Unicode().tag(sync=True)
    # A trait, not a message: while the kernel is busy, the browser keeps only the latest position.
    pointer = traitlets.Dict().tag(sync=True, echo_update=False)
    playing = traitlets.Bool().tag(sync=True)
    narrow = traitlets.Bool().tag(sync=True)


class Pin(NamedTuple):
    values: dict[str, Any]
    panels: list[Panel]


class View(ipywidgets.VBox):
    def __init__(
        self, name: str, alt: str, controls: dict[str, Control], scene_at: Callable[..., Scene],
        values: dict[str, Any], readouts: bool,
    ) -> None:  # fmt: skip
        self.name, self.alt, self.controls, self._scene_at = name, alt, controls, scene_at
        self.start, self.values, self.readouts = values, values, readouts
        self.frames: list[Frame] = []
        self.pins: list[Pin] = []
        self._moving_several = False
        self.plot = Plot(about={"name": name, "alt": alt})
        on_the_plot = Point | Clicks
        self.inputs = {k: widget_for(c, values[k]) for k, c in controls.items() if not isinstance(c, on_the_plot)}
        for name, widget in self.inputs.items():
            widget.observe(partial(self._on_input, name), "value")
        self.plot.observe(lambda change: self.drag(**change.new), "pointer")
        self.plot.observe(lambda _: self._show(), ["playing", "narrow"])
        self.plot.on_msg(self._on_request)
        self._show()
        box = ipywidgets.Box(list(self.inputs.values()), _dom_classes=["ew-controls"])
        super().__init__([self.plot, box], _dom_classes=["ew-explorer"])

    # What the reader does

    def _on_input(self, name: str, change: traitlets.Bunch) -> None:
        if self._moving_several:
            return
        sliders = [one for one in self.inputs.values() if isinstance(one, StopSlider)]
        if change.owner in sliders:
            self._follow(name, sliders.index(change.owner), (change.owner.index,), change.owner.value_at)
        else:
            self._change({name: change.new})

    def _on_request(self, _: Plot, request: dict[str, Any], buffers: list) -> None:
        actions: dict[str, Any] = {
            "click": self.click, "pin": self.pin, "clear": self.clear, "reset": self.reset,
            "type": self._type, "save": self._save, "settle": self._show,
        }  # fmt: skip
        if request.get("action") in actions:
            actions[request["action"]](**request.get("with", {}))

    def _point(self, panel: int, across: float, up: float) -> tuple[float, float]:
        frame = self.frames[panel]
        return float(frame.x.value(np.array(across))), float(frame.y.value(np.array(up)))

    def drag(self, control: str, panel: int, across: float, up: float, along: str = "x", move: int = 0) -> None:
        """Take a handle to a place, given as fractions of the axes. `move` only tells drags apart."""
        dragged = self.controls[control]

        def value_at(across: float, up: float) -> Any:
            if isinstance(dragged, Point):
                return dragged.nearest(self._point(panel, across, up))
            stops = getattr(self.frames[panel], along).fraction(self.inputs[control].stops)
            return self.inputs[control].value_at(abs(stops - (across if along == "x" else up)).argmin())

        if control in self.inputs:
            with self._quietly():
                self.inputs[control].value = value_at(across, up)
        self._follow(control, control, (across, up), value_at)

    def click(self, panel: int, across: float, up: float) -> None:
        name = self.scene.panels[panel].clicks
        self._change({name: (*self.values[name], self._point(panel, across, up))[-MOST_CLICKS:]})

    def pin(self) -> None:
        others = [pin for pin in self.pins if pin.values != self.values]
        self.pins = [*others, Pin(self.values, list(map(_faded, self.scene.panels)))][-MOST_PINS:]
        self._show()

    def clear(self) -> None:
        self.pins = []
        self._change({panel.clicks: () for panel in self.scene.panels if panel.clicks})

    def reset(self) -> None:
        self.pins = []
        self._set(self.start)

    def _type(self, position: int, text: str) -> None:
        """A number typed over the readout of a slider."""
        name, slider = list(self.inputs.items())[position]
        try:
            value = slider.read(text)
        except ValueError as error:
            self.plot.message = f"{slider.description} cannot be {text[:40]!r}: {error}."
        else:
            self._set({name: value})

    def _set(self, values: dict[str, Any]) -> None:
        """Move several controls, and draw once."""
        with self._quietly():
            for name, widget in self.inputs.items():
                if name in values and isinstance(widget, StopSlider):
                    widget.go_to(values[name])
                elif name in values:
                    widget.value = values[name]
        self._change(values)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        self._moving_several = True
        yield
        self._moving_several = False

    def _save(self, format: str) -> None:
        self.plot.send({"file": f"{self.name}.{format}"}, [self.picture().to_bytes(format)])

    def _follow(self, name: str, hand: int | str, place: tuple[float, ...], value_at: Callable[..., Any]) -> None:
        """Draw for a hand that has come to `place`: on the slider of that number, or on that control's ring."""
        if getattr(self.controls[name], "zoom", False):
            return self._change({name: value_at(*place)})
        deadline, last = time.perf_counter() + _SECONDS_FOR_A_MOVE, self.plot.shown
        step = np.subtract(place, last["at"] if last.get("hand") == hand else place)
        with self.plot.hold_sync():
            self._change({name: value_at(*place)}, hold=True)
            if self.plot.message:
                return
            ahead, drawn = [], [self.values]
            for further in (place + lead * step for lead in _LEADS):
                values = self.values | {name: value_at(*further)}
                if values not in drawn and time.perf_counter() < deadline:
                    drawn.append(values)
                    with suppress(ValueError):
                        frames, shown = self._drawn(self._scene_at(**values), values, hold=True)
                        if frames == self.frames:
                            ahead.append(shown | {"at": further.tolist()})
            self.plot.shown = self.plot.shown | {"hand": hand, "at": place, "ahead": ahead}

    def _change(self, changes: dict[str, Any], hold: bool = False) -> None:
        values = self.values | {name: widget.value for name, widget in self.inputs.items()} | changes
        with self.plot.hold_sync():
            try:
                self._show(values, hold)
                self.plot.message = ""
            except ValueError as error:
                self.plot.message = f"{error}\nThe picture is still the last one that worked."

    # What the reader sees

    def _show(self, values: dict[str, Any] | None = None, hold: bool = False) -> None:
        """The picture for new values, or else the present one afresh."""
        values = values or self.values
        scene = self._scene_at(**values)
        frames, shown = self._drawn(scene, values, hold)
        with self.plot.hold_sync():
            if frames != self.frames:
                self.plot.backdrops = [
                    {"svg": themed(backdrop(f)), "size": [f.width, f.height], "box": list(f.box)} for f in frames
                ]
            self.values, self.scene, self.frames, self.plot.shown = values, scene, frames, shown

    def _with_pins(self, scene: Scene) -> Scene:
        panels = [copy(panel) for panel in scene.panels]
        for pin in self.pins:
            for panel, pinned in zip(panels, pin.panels, strict=False):
                if panel.x.measures_like(pinned.x) and panel.y.measures_like(pinned.y):
                    panel.marks = pinned.marks + panel.marks
        return Scene(*panels, readouts=scene.readouts, note=scene.note) if self.readouts else Scene(*panels)

    def _drawn(self, scene: Scene, values: dict[str, Any], hold: bool) -> tuple[list[Frame], dict[str, Any]]:
        """The axes, and all that lies on and under them.

        With `hold` the axes stay as they are, and the browser asks for new ones when the hand rests.
        """
        scene = self._with_pins(scene)
        frames = wanted = frames_for(scene, self.plot.narrow)
        if hold and len(wanted) == len(self.frames):
            frames = list(map(Frame.held_at, wanted, self.frames))
        return frames, {
            "panels": list(map(self._panel, scene.panels, frames)),
            "readouts": list(scene.readouts.items()),
            "note": scene.note,
            "pins": [self._describe(pin, values) for pin in self.pins],
            "held": frames != wanted,
            "clearable": bool(self.pins) or any(values[panel.clicks] for panel in scene.panels if panel.clicks),
            "playable": any(isinstance(m, Line) and m.time is not None for p in scene.panels for m in p.marks),
        }

    def _panel(self, panel: Panel, frame: Frame) -> dict[str, Any]:
        return {
            "svg": themed(overlay(panel.marks, frame)),
            "grips": [self._grip(m, frame) for m in panel.marks if isinstance(m, Grip) and np.isfinite(m.x + m.y)],
            "clicks": self.controls[panel.clicks].label if panel.clicks else "",
            "tracks": tracks(panel.marks, frame) if self.plot.playing else [],
        }

    def _grip(self, grip: Grip, frame: Frame) -> dict[str, Any]:
        control = self.controls[grip.control]
        across, up = (float(np.clip(s.fraction(v)[0], 0, 1)) for s, v in ((frame.x, grip.x), (frame.y, grip.y)))
        key_step = 0.01
        if slider := self.inputs.get(grip.control):  # a key must take it as far as the next stop
            nearby = slider.stops[max(0, slider.index - 1) : slider.index + 2]
            key_step = float(abs(np.diff(getattr(frame, grip.along).fraction(nearby))).max())
        return {
            "control": grip.control, "label": control.label, "colour": grip.colour, "along": grip.along,
            "across": across, "up": up, "step": key_step,
        }  # fmt: skip

    def _describe(self, pin: Pin, values: dict[str, Any]) -> str:
        """The values that set a pinned picture apart from the present one."""
        changed = {k: c for k, c in self.controls.items() if pin.values[k] != values[k] and not isinstance(c, Clicks)}
        return ", ".join(f"{c.label} {c.text(pin.values[k])}" for k, c in changed.items()) or "this picture"

    def picture(self) -> Picture:
        """What is on show, as a matplotlib figure."""
        return picture_of(self._with_pins(self.scene), self.alt, self.frames)

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict, dict]:
        still, metadata = self.picture()._repr_mimebundle_()
        return super()._repr_mimebundle_(**kwargs) | still | {"text/plain": repr(self)}, metadata

    def __repr__(self) -> str:
        return f"Explorer: {self.alt}"


def _faded(panel: Panel) -> Panel:
    """Only the curves and dots, faint and still."""
    curves = [mark for mark in panel.marks if type(mark) in (Line, Dots)]
    untimed = [replace(mark, time=None, arrow=False) if isinstance(mark, Line) else mark for mark in curves]
    faded = copy(panel)
    faded.marks = [replace(mark, name="", opacity=0.35 * mark.opacity) for mark in untimed]
    return faded
