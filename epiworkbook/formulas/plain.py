"""Unicode, LaTeX and Python spellings, brought to one plain form that remembers where it came from."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from .spelling import FUNCTIONS, GREEK

BREAK = "\u2063"
"""Ends a name or a number without counting as a space."""


class Plain(NamedTuple):
    typed: str
    text: str
    places: list[int]
    """For each character of `text`, and for its end, the position in `typed`."""

    def after(self, end: int) -> int:
        """Where in `typed` the piece of `text` that stops at `end` is over."""
        last = self.places[end - 1]
        return self.places[end] if self.places[end] > last else next(p for p in self.places[end:] if p > last)


_SIGNS = {
    "-": "−–—‐‑‒﹣", "*": "·⋅×∙•∗⋆✕", "/": "÷⁄∕", "'": "′’‘´ʹ", "''": "″", "<=": "≤⩽≦", ">=": "≥⩾≧",
    "!=": "≠", "⟨": "〈〈‹", "⟩": "〉〉›", "∅": "Øø⌀", "|": "∣│", "^": "ˆ", "∈": "∊", "ℝ": "ℝ",
    "Δ": "∆", "α": "ɑ⍺", "β": "ßꞵ", "∪": "⋃", "∩": "⋂", "": "\u200b\u200c\u200d\u2060\ufeff\u00ad\ufe0f",
    BREAK: "\u2061\u2062",
}  # fmt: skip
_LETTERS = {letter: sign for sign, letters in _SIGNS.items() for letter in letters}
_COMMANDS = {
    **GREEK,
    **{name: name + BREAK for name in FUNCTIONS},
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "bigg", "Bigg"), ""),
    **dict.fromkeys(("biggl", "biggr", "Biggl", "Biggr", "middle", "displaystyle", "textstyle", "rm"), ""),
    **dict.fromkeys(("vert", "lvert", "rvert", "mid"), "|"),
    **dict.fromkeys(("cdot", "times", "ast", "star"), "*"),
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), "⌿"),
    "varepsilon": "ε", "varphi": "φ", "vartheta": "θ", "varrho": "ρ", "varkappa": "κ", "div": "/",
    "infty": "∞", "le": "<=", "leq": "<=", "leqslant": "<=", "ge": ">=", "geq": ">=", "geqslant": ">=",
    "lt": "<", "gt": ">", "ne": "!=", "neq": "!=", "approx": "≈", "doteq": "≈", "cup": "∪", "cap": "∩",
    "setminus": "∖", "backslash": "∖", "in": "∈", "notin": "∉", "emptyset": "∅", "varnothing": "∅",
    "langle": "⟨", "rangle": "⟩", "lbrace": "{", "rbrace": "}", "lbrack": "[", "rbrack": "]", "land": "∧",
    "wedge": "∧", "lor": "∨", "vee": "∨", "neg": "¬", "lnot": "¬", "pm": "±", "mp": "∓", "prime": "'",
    "quad": " ", "qquad": " ", "colon": ":", "R": "ℝ", "equiv": "≡", "to": "→", "rightarrow": "→",
    "Rightarrow": "⇒", "implies": "⇒",
}  # fmt: skip
_FONTS = "mathrm|mathit|mathbf|mathcal|mathscr|mathsf|boldsymbol|operatorname|textrm|textit|text|mbox"

# In a Python string without the r prefix, the start of \frac, \alpha or \beta is a control character.
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\v": "v", "\t": "t", "\r": "r", "\n": "n"}
_KNOWN = {*_COMMANDS, *_FONTS.split("|"), "begin", "boxed"}


def restore_backslashes(text: str) -> str:
    """Undo what Python did to LaTeX pasted into an ordinary string."""

    def restore(match: re.Match[str]) -> str:
        command = _ESCAPES[match[1]] + match[2]
        starts_a_line = command == "ne" and match.string[match.end() :].lstrip().startswith(("^", "*"))
        return "\\" + command if command in _KNOWN and not starts_a_line else match[0]

    return re.sub("([\a\b\f\v\t\r\n])([A-Za-z]+)", restore, text)


def _letter(match: re.Match[str]) -> str:
    letter = match[0]
    if letter in _LETTERS:
        return _LETTERS[letter]
    folded = unicodedata.normalize("NFKC", letter)
    return f"({folded.replace('⁄', '/')})" if "⁄" in folded else folded


def _subscript(text: str) -> str:
    text = text.replace(BREAK, "").replace(" ", "")
    return f"_{text}{BREAK}" if re.fullmatch(r"[\w∞]+", text) else f"_({text})"


def _command(match: re.Match[str]) -> str:
    if match[1] not in _COMMANDS:
        return match[0]
    # TeX needs the space in "\beta S" to end the command, so it does not set the two apart.
    return _COMMANDS[match[1]] + (BREAK if match[2] and match[1] in GREEK else match[2])


_Rules = tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...]

_UNICODE: _Rules = (
    (r"[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵃᵇᵏᵗˣʸᵝ]+", lambda match: f"^({unicodedata.normalize('NFKC', match[0])})"),
    (r"[₀-₉₊₋ₐ-ₜᵢ]+", lambda match: _subscript(unicodedata.normalize("NFKC", match[0]))),
    (r"[^\x00-\x7f]", _letter),
)
_LATEX: _Rules = (
    (r"\\(?:begin|end)\{[a-z]+\*?\}|\\\\(?![A-Za-z{}])|\\(?:left|right)\.", " "),
    (r"\\\\", "\\\\"),
    (r"\\(?=\{[^\\]*$)", "∖"),
    (r"(?<=[,;])\s*\\ |\\ (?!\s*[\[\](⟨<{]|\s*\\\{)", " "),
    (r"^[\s$]*\\[(\[]|\\[)\]][\s$.]*$", " "),
    (r"\\mathbb\s*(?:\{\s*R\s*\}|R)", "ℝ"),
    (rf"\\(?:{_FONTS})\s*(?:\{{([^{{}}]*)\}}|\s(\w))", r"\1\2"),
    (r"\\boxed(?![A-Za-z])", ""),
    (r"\\([A-Za-z]+)( ?)", _command),
    (r"\\dot\s*(?:\{(\w+)\}|(\w))", r"\1\2'"),
    (r"⌿\s*\{\s*d\s*(\w*)\s*\}\s*\{\s*d\s*(\w)\s*\}", rf"{BREAK}d\1/d\2{BREAK}"),
    (r"\^\s*(?:\{\s*('+)\s*\}|('+))", r"\1\2"),
    (r"\\[,;:]|~", " "),
    (r"\\!", ""),
    (r"\\%", "%"),
)
_ALWAYS: _Rules = (
    (r"\$", " "),
    (r"(?<=\d)\{[,.]\}(?=\d)", "."),
    (r"_\s*\{([^{}]*)\}", lambda match: _subscript(match[1])),
    (r"\b(?:np|numpy|math|sympy|sp)\.(?=[A-Za-z])", ""),
    (r"""\bfloat\(['"](-?)inf['"]\)""", r"\1inf"),
    (r"\.\s*$(?<!\.\.)", ""),
)


def simplify(typed: str) -> Plain:
    typed = unicodedata.normalize("NFC", restore_backslashes(typed))
    text, places = typed, list(range(len(typed) + 1))
    rules = (() if text.isascii() else _UNICODE) + (_LATEX if "\\" in text else ()) + _ALWAYS
    for pattern, replacement in rules:
        for match in reversed(list(re.finditer(pattern, text))):
            new = match.expand(replacement) if isinstance(replacement, str) else replacement(match)
            start, end = match.span()
            text = text[:start] + new + text[end:]
            places[start:end] = [places[start]] * len(new)
    return Plain(typed, text, places)
