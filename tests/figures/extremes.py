"""The values of each control that are most likely to break a picture."""

from epiworkbook.figures.kit import Clicks, Options, Point, Slider, Toggle, Typed


def extremes_of(control):
    match control:
        case Slider(low=low, high=high):
            return [low, high, 0] if low < 0 < high else [low, high]
        case Options():
            return list(control.options)
        case Toggle():
            return [False, True]
        case Typed(symbols=(*_, x)):
            return ["0", "1", f"1/{x}", f"sqrt({x})", f"{x}^3", f"exp(10 {x})"]
        case Point():
            return [(x, y) for x in control.x for y in control.y]
        case Clicks():
            return [()]
    raise TypeError(f"Add the extremes of {type(control).__name__}.")
