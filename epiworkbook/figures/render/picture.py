"""A matplotlib figure that shows itself in a notebook as a small, sharp picture with alt text."""

import base64
import io
import threading
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from PIL import Image

# Widget messages can arrive on another thread than running cells, and matplotlib is not thread-safe.
DRAWING = threading.RLock()
POINTS_PER_INCH = 72  # so that a size in points is a size in pixels


class Picture(Figure):
    """A figure `width` by `height` pixels. It needs no pyplot, and is freed like any other object."""

    def __init__(self, width: float = 640, height: float = 340, alt: str = "") -> None:
        size = (width / POINTS_PER_INCH, height / POINTS_PER_INCH)
        super().__init__(figsize=size, dpi=2 * POINTS_PER_INCH, facecolor="white")
        self.set_layout_engine("none")
        self.alt = alt

    def to_bytes(self, format: str) -> bytes:
        """The contents of a "png", "svg" or "rgba" file."""
        file = io.BytesIO()
        # A reader's own setting could crop the axes, and so shift them under the curves.
        with DRAWING, rc_context({"savefig.bbox": None}):
            self.savefig(file, format=format, dpi=self.dpi, metadata={"Date": None} if format == "svg" else None)
        return file.getvalue()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict, dict]:
        width, height = self.canvas.get_width_height(physical=True)
        image = Image.frombytes("RGBA", (width, height), self.to_bytes("rgba")).convert("RGB")
        file = io.BytesIO()
        # A palette makes the file a third of the size, and notebooks hold many of these.
        image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "png")
        data: dict[str, Any] = {"image/png": base64.b64encode(file.getvalue()).decode(), "text/plain": repr(self)}
        # For the JupyterLab extension, which gives the picture its alt text and a dark theme.
        data["application/vnd.epiworkbook.picture+json"] = {"alt": self.alt}
        return data, {"image/png": {"width": width // 2, "alt": self.alt}}

    def __repr__(self) -> str:
        return f"Figure: {self.alt}"
