"""The plain English and Czech that people put around mathematics."""

import re

from ...formulas import Unreadable, read

_NUMERALS = "zero one two three four five six seven eight nine ten eleven twelve"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_SPELLED = {
    **{word: str(value) for value, word in enumerate(_NUMERALS.split())},
    **{word: str(10 * value) for value, word in enumerate(_TENS.split(), 2)},
    "nula": "0", "half": "(1/2)", "minus": "-", "mínus": "-", "plus": "+", "times": "*", "krát": "*", "squared": "^2",
    "cubed": "^3", "out of": "/", "thousand": "*1000", "tisíc": "*1000", "million": "*10^6", "milion": "*10^6",
}  # fmt: skip
_SPELLED_WORD = re.compile(rf"(?i)(?<![^\s(;,])(?:(?:an?|one) (?=half\b))?({'|'.join(_SPELLED)})\b")
_MORE = r"(?:more|greater|larger|bigger|higher) than|v[íi]ce? ne[žz]|v[ěe]t[šs][íi] ne[žz]"
_LESS = r"(?:less|fewer|smaller|lower) than|m[ée]n[ěe] ne[žz]|men[šs][íi] ne[žz]"
_BOUNDS = [
    (re.compile(rf"(?i)(?:\b(?:is|are|je|(?:must|has to) be) )?\b(?:{words})\b"), sign)
    for words, sign in (
        (rf"(?:{_MORE}) or equal to|at least|a[sl]e?s?po[ňn]|nejm[ée]n[ěe]|minim[áa]ln[ěe]", ">="),
        (rf"(?:{_LESS}) or equal to|at most|up to|nejv[ýy][šs]e|maxim[áa]ln[ěe]", "<="),
        (rf"{_MORE}|above|exceeds|nad|^over|(?<=is )over", ">"),
        (rf"{_LESS}|below|under|pod", "<"),
    )
]
_NOT = r"(?:(?:is|are|je|must) )?(?:not?|never|cannot|ne|nen[íi]|nikdy)(?: be)?"
# The < of "not <1; 2>" opens an interval.
_DENIED = re.compile(rf"(?i)\b{_NOT} (?!<[^ =].*[,;].*[][)>⟩])([<>]=?|[≤≥])")
_OPPOSITE = {"<": ">=", "<=": ">", "≤": ">", ">": "<=", ">=": "<", "≥": "<"}
_OR_MORE = re.compile(r"(?i)([^<>]+?) (?:or|and) (?:(more|above|greater|higher|larger)|less|fewer|below|lower)\.?\s*")
_NEXT_CLAUSE = re.compile(r"( (?:or|and|nebo) |[;,] (?=\w+ ?=))")
_LEAD = re.compile(
    r"(?i)^\s*(?:(?:(?!(?:can)?not |never )[^\W\d]+[ ,]+){0,8}(?:is|are|equals|be|je|jsou)\s"
    r"|[^\W\d]{4,}(?: [^\W\d]+){0,4}:\s"
    r"|\w{1,2}(?:\(t\))? (?:tends|goes|converges|approaches)\s"
    r"|(?:the|it|so|only|just|exactly|about|approx\.?|approximately|roughly|around|nearly|almost|tends|goes|converges"
    r"|approaches|point|bod|age|to|towards|at|on|in|after|by|for|when|every|asi|cca\.?|zhruba|p[řr]ibli[žz]n[ěe]|za|po|pro|jen|ke)\s|~)\s*"
)
_TAIL = re.compile(
    r"(?i)(?<=\S) +\(?(?:only|exactly|approx\.?|approximately|roughly|rounded|on average|in total|in all"
    r"|is (?:a )?(?:constant|conserved)"
    r"|of (?:the |all )?(?:population|town|city|school|people|babies|newborns|patients|pupils|them))\)?\.?\s*$"
)
_IN_THE_LIMIT = re.compile(
    r"(?i)(?<=\S),? \(?(?:as|for|when|pro) [a-z] ?(?:→|-+>|tends to) ?\+?(?:0|∞|inf\w*)\)?\.?\s*$"
)
_REMARK = re.compile(r"(?<=[^-+*/^ ]) +([^\W\d_]{2,})(?= \S)|(?<=[\d)]) *(?:[.:|&∧@]|--)? +([^\W\d_])\s*$")
_SO = re.compile(r"=+>|[⇒⟹⇔∴]|\\(?:Rightarrow|implies)|\n|\b(?:so|thus|hence|therefore|gives|tedy|tak[žz]e)\b")
_CONCLUSION = re.compile(rf"{_SO.pattern}|[;,] (?=\w+ ?=)")
_WORD = re.compile(r"(?<![\w\\.])[^\W\d_]{2,}(?![\w'(])")


def with_signs(text: str, of_a_set: bool = False) -> str:
    """The text with > for "more than", and so on, and without a closing "as t → ∞"."""

    def put_before(value: str, sign: str) -> str:
        if not of_a_set:
            return f"{sign} {_CONCLUSION.split(value)[-1]}"
        # In "x = 1 or x = 3 or more", the sign takes the place of the last label.
        *earlier, last = _NEXT_CLAUSE.split(value)
        return f"{''.join(earlier)}{sign} {last.rpartition('=')[2]}"

    if not re.search(r"[^\W\d]{2} ", text):
        return text
    text = _IN_THE_LIMIT.sub("", text)
    if found := _OR_MORE.fullmatch(text):
        return put_before(found[1], ">=" if found[2] else "<=")
    for words, sign in _BOUNDS:
        found = words.search(text)
        if found and not text[found.end() :].strip(" ."):  # as in "140 at most"
            return put_before(text[: found.start()], sign)
        text = words.sub(sign, text)
    return _DENIED.sub(lambda denied: _OPPOSITE[denied[1]], text)


def without_filler(text: str, symbols: tuple[str, ...]) -> str:
    """The text without such words as "it tends to" and "on average", and with digits for "six" and "thousand"."""
    while (found := _LEAD.match(text)) and not is_known(found[0].strip(" :"), symbols):
        text = text[found.end() :]
    return _SPELLED_WORD.sub(lambda word: _SPELLED.get(word[1].lower(), word[1]), _TAIL.sub("", text)).strip()


def is_known(word: str, symbols: tuple[str, ...]) -> bool:
    """Whether a word is mathematics: symbols, a constant or a function."""
    try:
        read(f"{word}(1)", symbols)
    except Unreadable:
        return False
    return True


def before_words(text: str, symbols: tuple[str, ...]) -> str:
    """The value before a remark, as in "3 when X" or "3. X". Nothing, if no remark follows it."""
    return next(
        (text[: at.start()].strip() for at in _REMARK.finditer(text) if not is_known(at[1] or at[2], symbols)), ""
    )


def guesses(text: str, symbols: tuple[str, ...], keep: tuple[str, ...] = ("and", "or", "nebo")) -> list[str]:
    """What may be the answer in a text that holds working, or words that we do not know. The student must say."""
    *working, last = _SO.split(text.strip())
    if working and re.search("[=<>≤≥]", working[0]):
        return [last.strip()]
    if solved := re.fullmatch(r"[^=]*[-+*/^][^=]*=.*[,;] ?(\w+ ?=[^=]+)", text):
        return [solved[1]]
    prose = [word for word in _WORD.finditer(text) if word[0] not in keep and not is_known(word[0], symbols)]
    if any(len(word[0]) > 2 for word in prose) and " " in text.strip():
        ends = [0, *(end for word in prose for end in word.span()), len(text)]
        pieces = [text[start:end] for start, end in zip(ends[::2], ends[1::2], strict=True)]
        # A word in the midst of a formula is a misspelt symbol, and no remark.
        if not any(re.search(r"[-+*/^]\s*$|^\s*[+*/^]", piece) for piece in pieces):
            return [re.sub(r"^[\s,;:.)]+|[\s,;:.(]+$", "", piece) for piece in pieces if re.search(r"\w", piece)][:4]
    shorter = re.sub(r"=(?:[^=,;]|,(?=\d))*(?=[=≈])|(?<=[<>≤≥] )[^=,;<>]+= ", "", text)
    return [shorter] if shorter != text else []
