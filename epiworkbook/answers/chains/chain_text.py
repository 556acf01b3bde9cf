"""A chain as people write it, cut into its expressions. Numbers of lines and remarks are left out."""

import re
from difflib import get_close_matches

from ...formulas import Unreadable, read
from ...formulas.plain import restore_backslashes
from ...formulas.spelling import FUNCTIONS, GREEK

Row = list[tuple[int, str]]
"""What stands between the equals signs of one row, each piece with the number of the line on which it begins."""

_LAYOUT = re.compile(r"\\(?:begin|end)\{[a-z]+\*?\}|\\[\[\]()]|\\q?quad\b|[$&]|#.*|(?i:\bq\.?e\.?d\b\.?)|[∎□■✓✔]")
_NUMBER = re.compile(r"(?i)\s*(?:(?:step|line) ?(\d\d?)[.:)]?|\((\d\d?)\)(?=\s)|(\d\d?)(?:\.?\)|\.(?!\d)|:\s))(?=.*\S)")
_LINKS = "so|then|thus|hence|therefore|and|now|but|because|since|as|by|using|use|from|with|where|for|put|which"
_LEAD = re.compile(rf"(?i)\s*(?:(?:{_LINKS})\b,?\s+|<?=+>\s*|->\s*|[⇒⟹⇔→∴]\s*)*")
_WORD = re.compile(r"(?<![\w\\])(?!d[A-Zt]\b)[^\W\d_]{2,}(?![\w'(])")
_SETS_OFF = re.compile(r"[,;]\s|\s(?://|--+|<-+|->|←|→|\.\.\.|…|\|\s)|\\text\w*\s*\{|(?<=[\w)'])\s{2,}(?=\w)")
_EQUALS = re.compile(r"(?<![<>!])=+(?!>)")


def rows(text: str, symbols: tuple[str, ...]) -> list[Row]:
    """Lines are counted as the form counts its boxes: from 1, and without the blank ones."""
    lines = [line for line in restore_backslashes(text, symbols).splitlines() if line.strip()]
    numbers = [_NUMBER.match(line) for line in lines]
    counted = {int(found[found.lastindex or 0]) for found in numbers if found}
    if len(counted) > 1 or counted == {1}:  # a lone (2) may be a factor
        lines = [line[found.end() :] if found else line for line, found in zip(lines, numbers, strict=True)]
    elif all(re.match(r"\s*[a-h]\)", line) for line in lines):
        lines = [line.partition(")")[2] for line in lines]
    found_rows: list[Row] = []
    for number, line in enumerate(lines, 1):
        for part in re.split(r"\\\\(?![A-Za-z])|\\\s*$", line):
            if not (part := _without_words(_LAYOUT.sub(" ", part), symbols).strip()):
                continue
            row = [(number, piece.strip().rstrip(",;")) for piece in _EQUALS.split(part)]
            began, before = found_rows[-1][-1] if found_rows else (0, "")
            if before and row[0][1] and (part[0] in "+*/)" or re.search(r"(?:[-+/(]| \*)$", before)):
                found_rows[-1][-1:] = [(began, f"{before} {row[0][1]}"), *row[1:]]
            else:
                found_rows.append(row)
    return found_rows


def _without_words(line: str, symbols: tuple[str, ...]) -> str:
    """A remark must be unmistakable, since a mistyped factor that was taken for one would change the line."""
    words = [word for word in _WORD.finditer(line) if _is_prose(word[0], symbols)]
    begin = lead.end() if (lead := _LEAD.match(line)) else 0
    if words and not re.search(r"[-+*/^=\d]", line) and len(line.split()) > 1:
        first = next(iter(line[begin:].split()), "?")
        if not _is_mathematics(first, symbols) and (len(words) > 1 or len(line.split()) > 2):
            return ""  # a sentence on a line of its own
    if words and not line[: words[0].start()].strip() and ": " in line:
        begin = line.index(": ") + 1
    words = [word for word in words if word.start() >= begin]
    end = words[0].start() if words else len(line)
    for place in range(begin + 1, end):
        # A bracket that holds words or an equation, or one of the given equations after a comma.
        if line[place] in "([" and line[begin:place].strip():
            inside = _bracket(line, place)
            has_words = place + len(inside) > end and line[place - 1].isspace()
            if has_words or ("=" in inside and inside[-1] in ")]"):
                return line[begin:place]
        elif (recalled := re.match(r"[,;|]\s+(\S+)\s*=", line[place:])) and recalled[1] in symbols:
            return line[begin:place]
    if not words or not (head := line[begin:end]).strip():
        return line[begin:]
    if marks := list(_SETS_OFF.finditer(head + "x")):
        return head[: marks[-1].start()]
    is_sentence = len(words) > 1 or re.fullmatch(_LINKS, words[0][0].lower())
    return head.rstrip(" -–—:") if is_sentence and head.rstrip()[-1] not in "+*/^(=" else line[begin:]


def _bracket(line: str, start: int) -> str:
    depth = 0
    for place in range(start, len(line)):
        depth += (line[place] in "([") - (line[place] in ")]")
        if not depth:
            return line[start : place + 1]
    return line[start:] + " "


def _is_mathematics(word: str, symbols: tuple[str, ...]) -> bool:
    try:
        read(word, symbols)
    except Unreadable:
        return False
    return True


def _is_prose(word: str, symbols: tuple[str, ...]) -> bool:
    """Whether a word is neither mathematics nor a slip for it, as `alpah` and `bSI` are."""
    if _is_mathematics(word, symbols):
        return False
    word, names = word.lower()[:40], [name.lower() for name in symbols]
    if re.fullmatch(f"{_LINKS}|the|all|out|sum|add|sub|we|it|is|in|of|to", word):
        return True
    holds_a_name = any(name in word for name in names if len(name) > 3 or len(word) < 4)
    is_near = get_close_matches(word, [*names, *FUNCTIONS], 1, 0.7)
    return not (holds_a_name or is_near or word in GREEK or re.search("[α-ω]", word))
