"""All that a chapter's figure module needs, in one import. docs/explorers.md is the guide."""

from .controls import Clicks, Options, Point, Slider, Toggle, Typed
from .explorer import explorer, still
from .numerals import number
from .palette import COLOURS
from .picture import Picture
from .scene import Panel, Scene

__all__ = [
    "COLOURS", "Clicks", "Options", "Panel", "Picture", "Point", "Scene", "Slider", "Toggle", "Typed",
    "explorer", "number", "still",
]  # fmt: skip
