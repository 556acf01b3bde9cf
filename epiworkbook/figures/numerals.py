"""Numbers as a reader would write them, for ticks, sliders and readouts."""

import math

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """`value` to some significant digits: 0.0025, 478, 12345, −2×10⁶. Whole numbers are never rounded."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if value == 0:
        return "0"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if -5 < int(power) < 6:
        text = _trim(f"{value:.{max(0, digits - 1 - int(power))}f}")
    else:
        text = f"{_trim(mantissa)}×10{str(int(power)).translate(_RAISED)}"
        text = text.replace("1×", "") if _trim(mantissa) in ("1", "-1") else text
    return text.replace("-", "−")


def _trim(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def round_step(at_most: float) -> float:
    """The largest of ..., 0.1, 0.2, 0.5, 1, 2, 5, ... that does not exceed `at_most`."""
    power = math.floor(math.log10(at_most) + 1e-9)
    return next(step for m in (5, 2, 1) if (step := float(f"{m}e{power}")) <= at_most * (1 + 1e-8))
