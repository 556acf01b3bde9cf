"""An exercise, as its file gives it: a question and a solution for each choice of its numbers."""

import keyword
import math
import re
from functools import lru_cache
from pathlib import Path

from .files.asking import Asking, letters_of
from .files.outline import Section, Text, list_items, read_sections, split_code
from .files.parts import kind_setting, read_part
from .files.slots import fill
from .files.values import Scope, check_names
from .files.variants import Numbers, Variants
from .question import Deferred, Question, Solution, paragraphs

FORMAT = 1
ID = re.compile(r"[a-z0-9]+(-[a-z0-9]+)*")
LEVELS = ("core", "warm-up", "challenge")
_SETTINGS = ("format", "title", "level", "problem", "numbers", "only if", "hidden", "values", "words", "letters")


class Entry:
    """Reading the file runs no code. The Python beside it, if any, runs when a question first needs it."""

    def __init__(self, path: Path) -> None:
        self.path, self.id = path, path.stem
        self.file = file = read_sections(path)
        settings = file.settings
        if not ID.fullmatch(self.id):
            raise file.heading.fault("The file's name is the id. Use small letters and hyphens, as in `days-ill.md`.")
        if not settings.inner:
            raise file.heading.fault("Begin the file with a line `---`, a line `title: ...`, and another `---`.")
        if (version := settings.get("format")) and version.single.text != str(FORMAT):
            raise version.value.fault(f"This epiworkbook reads format {FORMAT} only. A later file needs an upgrade.")
        settings.allow(_SETTINGS)
        check_names(settings)
        file.allow(["Part", "Hints", "Solution"])
        self.title = settings.need("title", "How long an illness lasts").single.text
        self.level = settings.one_of("level", *LEVELS)
        self.problem = settings.text("problem")
        self.variants = Variants(self.id, settings)
        self.parts = _parts(file)
        self._rights = {name: kind_setting(section) for name, section in self.parts.items()}
        letters = [name for section in self.parts.values() for name in letters_of(section.settings)]
        self._hints = _hints(file.only("Hints"))
        self._working = _working(file.only("Solution"))
        # For some numbers there is one scope, so a solution finds the question's values worked out.
        self._scope = lru_cache(maxsize=512)(lambda *numbers: Scope(settings, dict(numbers), letters))
        self._question = lru_cache(maxsize=512)(self._new_question)
        self._solution = lru_cache(maxsize=512)(self._new_solution)

    @property
    def varies(self) -> bool:
        return bool(self.variants.choices)

    def numbered(self, variant: int) -> Numbers:
        return self.variants.numbered(variant)

    def asking(self, name: str, scope: Scope) -> Asking:
        return Asking(self.parts[name], self._rights[name], scope)

    def question(self, numbers: Numbers | None = None) -> Question:
        """The question with these numbers, or with the workbook's own."""
        return self._question(self.scope(numbers))

    def solution(self, numbers: Numbers | None = None) -> Solution:
        return self._solution(self.scope(numbers))

    def scope(self, numbers: Numbers | None = None) -> Scope:
        for name, value in (numbers or {}).items():
            if name not in self.variants.own:
                raise ValueError(f"Exercise {self.id!r} has no number called {name}.")
            if not isinstance(value, int | float) or not math.isfinite(value):
                raise ValueError(f"In exercise {self.id!r}, {name} must be a number, and not {value!r}.")
        return self._scope(*{**self.variants.own, **(numbers or {})}.items())

    def _new_question(self, scope: Scope) -> Question:
        prompt = fill(self.file.body, scope)
        parts = {name: read_part(self.asking(name, scope)) for name in self.parts}
        hints = Deferred(lambda: [fill(hint, scope) for hint in self._hints])
        if scope.numbers == self.variants.own:  # with these all is read, so that a fault is found at once
            for deferred in (*(part.kind.mistakes for part in parts.values()), hints):
                len(deferred)
        return Question(prompt, parts, hints)

    def _new_solution(self, scope: Scope) -> Solution:
        text = paragraphs(*(fill(body, scope) for when, body in self._working if not when.text or scope.holds(when)))
        code = ""
        if any(right.key == "function" for right in self._rights.values()):
            text, code = (piece.text for piece in split_code(self.file.heading.saying(text)))
        return Solution(scope.numbers, self._question(scope), text, code)


def _parts(file: Section) -> dict[str, Section]:
    parts: dict[str, Section] = {}
    for name, section in file.each("Part"):
        if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) or keyword.iskeyword(name) or name in parts:
            raise section.heading.fault(
                "Give each part a name of its own, as in `## Part peak_day`: one word, and none that Python keeps."
            )
        parts[name] = section
    if not parts:
        raise file.body.fault("Nothing is asked. After the prompt, add a heading such as `## Part days`.")
    return parts


def _hints(section: Section | None) -> list[Text]:
    if section is None:
        return []
    section.allow([])
    section.settings.allow([])
    before, items = list_items(section.body, r"(\d+[.)]|[-*])")
    if before.text:
        raise before.fault("Number the hints, each on a line of its own: `1. ...`, `2. ...`")
    return [text for _, text in items]


def _working(section: Section | None) -> list[tuple[Text, Text]]:
    """Each piece of the solution, after the condition on which it is shown. That may be empty."""
    if section is None:
        return []
    section.allow(["If", "In every case"])
    conditions = {piece.heading: condition for condition, piece in section.each("If")}
    pieces = [section, *section.inner]
    for piece in pieces:
        piece.settings.allow([])
    return [(piece.heading.saying(conditions.get(piece.heading, "")), piece.body) for piece in pieces]
