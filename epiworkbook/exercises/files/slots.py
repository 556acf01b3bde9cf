"""Puts values into text where it says ``{@ ... @}``, written as a person would write them there."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from ...formulas import tree, typeset
from ...formulas.spelling import GREEK
from .arithmetic import decimal, node_of, places_for, rounded, typed, value_of
from .outline import Text
from .values import ROUNDING, Scope, Value

Mode = Literal["words", "maths", "code", "answer"]

_MARK = re.compile(r"\{@(?P<slot>(?:(?!\{@).)*?)@\}|(?P<broken>\{@|@\})|\\[\\$`]|(?P<switch>\$\$?|`+)", re.DOTALL)
_ROW = re.compile(r"(\w+)\[(.+)\]")
_AS_FRACTION = re.compile(r"(.+?)\s+as a fraction")
_WANTS_ARGUMENT = re.compile(r"([\^_]|\\[dt]?frac|\\sqrt|\\mathbf|\\[dt]?frac\{(?:[^{}]|\{[^{}]*\})*\})$")
_EQUALS = re.compile(r"(?<![<>!\\])=\s*(\\mathbf\{?)?$")
_NAMED = rf"\\(?:cdot|times|ln|log|exp|sin|cos|{'|'.join(GREEK)})(?![A-Za-z])"
# What multiplies, divides or negates the value that follows it, and the value before it.
_BINDS_TIGHTLY = re.compile(rf"([-/\d)]|{_NAMED}|(?<![A-Za-z\\])[A-Za-z]|[\^_}}]\{{[^{{}}]*\}})$")
_FACTOR = re.compile(rf"(\s|\\,)*([A-Za-z(/]|{_NAMED}|\\left\(|\\[dt]?frac|\\sqrt|\{{@)")
_USUAL_DIGITS, _MOST_DIGITS, _SMALL = 4, 8, 100


class _Shown(NamedTuple):
    text: str
    op: str
    """What its last operation is, which decides where it needs brackets."""
    is_rounded: bool = False


def fill(text: Text, scope: Scope, mode: Mode = "words") -> str:
    if "@" not in text.text and text.text.count("$") % 2 == 0:
        return text.text
    done, position, opening, now = "", 0, None, mode
    for mark in _MARK.finditer(text.text):
        done += text.text[position : mark.start()]
        position = mark.end()
        if mark["broken"]:
            raise text.piece(mark.start()).fault("A value stands between `{@` and `@}`. One of the two is missing.")
        if mark["slot"] is not None:
            done = _put(done, text.piece(*mark.span("slot")), text.text[position:], scope, now)
            continue
        done += mark[0]
        if mark["switch"] and mode == "words":
            if opening is None:
                opening, now = mark, "maths" if "$" in mark[0] else "code"
            elif mark[0] == opening[0]:
                opening, now = None, mode
    if opening:
        advice = r" For a dollar sign, write `\$`." if now == "maths" else ""
        raise text.piece(opening.start()).fault(f"A {opening[0]} from here on has no partner to close it.{advice}")
    return done + text.text[position:]


def _put(before: str, slot: Text, after: str, scope: Scope, mode: Mode) -> str:
    """`before`, and then the slot's value."""
    rounding, fraction = ROUNDING.fullmatch(slot.text), _AS_FRACTION.fullmatch(slot.text)
    with slot.blamed():
        value = _value(slot.saying(asked[1] if (asked := rounding or fraction) else slot.text), scope)
        if isinstance(value, dict):
            return before + ", ".join(_put("", slot.saying(f"{slot.text}[{row}]"), "", scope, mode) for row in value)
        if isinstance(value, Text):
            return before + fill(value, scope, mode)
        if mode == "answer":
            value = scope.formula(slot) if rounding else value
            return before + (f"({typed(value)})" if value.args else typed(value))
        if tree.names(value) and not (rounding or fraction):
            shown = _Shown(typed(value) if mode == "code" else typeset.latex(value), value.op)
        else:
            shown = _number(
                value_of(value), mode, rounding and (int(rounding[2]), rounding[3]), as_fraction=bool(fraction)
            )
    if mode == "maths":
        return _in_maths(before, shown, after)
    if mode == "words" and not re.fullmatch(r"[\d.]+", shown.text):
        return f"{before}${shown.text}$"
    return before + shown.text


def _value(slot: Text, scope: Scope) -> Value:
    if row := _ROW.fullmatch(slot.text):
        table, key = scope[row[1]], scope.number(slot.saying(row[2]))
        if not isinstance(table, dict) or key not in table:
            raise ValueError(f"`{row[1]}` has no row {key}. Give it an indented line that begins `{key}:`.")
        return table[key]
    return scope[slot.text] if slot.text in scope else scope.formula(slot)


@lru_cache(maxsize=4096)
def _number(value: Fraction, mode: Mode, rounding: tuple[int, str] | None, as_fraction: bool) -> _Shown:
    digits = decimal(value)
    is_short = digits is not None and (value.denominator == 1 or len(digits.strip("-0.")) <= _MOST_DIGITS)
    is_simple = not is_short and not rounding and max(abs(value.numerator), value.denominator) < _SMALL
    if as_fraction or is_simple:
        node = tree.number(value)
        return _Shown(typed(node) if mode == "code" else typeset.latex(node), node.op)
    if rounding:
        places = places_for(value, *rounding)
    else:
        places = len(digits or "") if is_short else max(0, places_for(value, _USUAL_DIGITS, "digit"))
    near = rounded(value, places)
    text = decimal(near) or "" if near == value else f"{float(near):.{max(0, places)}f}"
    if mode == "maths":
        text = re.sub(r"(?<![.\d])\d{5,}", lambda whole: f"{int(whole[0]):,}".replace(",", r"\,"), text)
    return _Shown(text, node_of(near).op, near != value)


def _in_maths(before: str, shown: _Shown, after: str) -> str:
    text, is_negative = shown.text, shown.text.startswith("-")
    if shown.is_rounded:
        before = _EQUALS.sub(r"\\approx \1", before)
    if _WANTS_ARGUMENT.search(before[-200:]):
        return before + (text if len(text) == 1 and before[-1] in "^_" else f"{{{text}}}")
    stem = before.rstrip()
    is_bound = bool(_BINDS_TIGHTLY.search(stem[-30:]))
    is_sum_in_product = shown.op == "add" and (is_bound or _FACTOR.match(after))
    is_base = after.startswith("^") and shown.op not in ("number", "symbol")
    if is_base or is_sum_in_product or (is_negative and is_bound) or (shown.op == "mul" and stem.endswith("/")):
        return before + (rf"\left({text}\right)" if r"\frac" in text else f"({text})")
    if is_negative and stem.endswith("+"):
        before, text = f"{stem[:-1]}- ", text[1:]
    if text in ("1", "-1") and re.match(r"(\\,)?[A-Za-z]", after):
        text = text[:-1]
    elif re.match(r"\d|\\frac", text) and stem[-1:].isdigit():
        text = rf" \cdot {text}"
    # A space keeps a letter from running into the name of a command.
    opening = " " * (before[-1:].isalpha() and text[:1].isalpha())
    closing = " " * bool(after[:1].isalpha() and re.search(r"\\[A-Za-z]+$", text))
    return before + opening + text + closing
