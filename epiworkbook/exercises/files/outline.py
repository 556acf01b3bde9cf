"""A file as sections and settings, each of which knows its line.

Settings look like YAML, but every value is plain text to the end of its line. YAML itself would make false of
``no``, and refuse ``[5, 7)``.
"""

import codecs
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

_FENCE = r"[^\S\n]*(?P<fence>`{3,}|~{3,})[^\S\n]*(?P<language>\S*)"
_HEADING_OR_FENCE = re.compile(rf"(?:\A|\n)(?:(?P<level>###?)(?!#)(?P<title>.*\S.*)|{_FENCE})")
_SETTING = re.compile(r"-(?:\s+(?P<item>.*))?|(?P<key>[^:]+?)\s*:(?:\s+(?P<text>.*))?")
_COMMENT = re.compile(r"(^|\s)#(\s.*)?$")
_ITEM = "-"


class Fault(ValueError):
    """Something wrong in a file, with its line and the mend."""


class Text(NamedTuple):
    """Some of a file's text, and the line on which it begins."""

    text: str
    path: Path
    line: int

    def fault(self, message: str) -> Fault:
        return Fault(f"{self.path.name}, line {self.line}: {message}")

    def piece(self, start: int, end: int | None = None) -> "Text":
        """A part of the text, without the white space around it."""
        text = self.text[start:end]
        start += len(text) - len(text.lstrip())
        return Text(text.strip(), self.path, self.line + self.text.count("\n", 0, start))

    def saying(self, text: str) -> "Text":
        return Text(text, self.path, self.line)

    def split(self, marks: Iterable[re.Match[str]]) -> tuple["Text", list[tuple[re.Match[str], "Text"]]]:
        """What stands before the first of these marks, and each mark with what follows it."""
        marks = list(marks)
        first, *ends = [mark.start() for mark in marks] + [len(self.text)]
        return self.piece(0, first), [
            (mark, self.piece(mark.end(), end)) for mark, end in zip(marks, ends, strict=True)
        ]

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Puts this line on an error that has none yet."""
        try:
            yield
        except Fault:
            raise
        except ValueError as error:
            raise self.fault(str(error)) from None


def suggestion(word: str, known: Iterable[str], kind: str) -> str:
    known = list(known)
    if near := get_close_matches(word.casefold(), {name.casefold() for name in known}, 1):
        return f"Did you mean `{next(name for name in known if name.casefold() == near[0])}`?"
    return f"The {kind} are {', '.join(f'`{name}`' for name in known)}." if known else ""


@dataclass(frozen=True)
class Setting:
    """A ``key: value`` line with those indented under it. A whole block of settings is one with no key."""

    key: str
    value: Text
    inner: list["Setting"] = field(default_factory=list)

    def get(self, key: str) -> "Setting | None":
        return next((setting for setting in self.inner if setting.key == key), None)

    def need(self, key: str, example: str) -> "Setting":
        if (setting := self.get(key)) is None:
            raise self.value.fault(f"`{key}` is missing. Add a setting such as `{key}: {example}`.")
        return setting

    def allow(self, keys: Collection[str]) -> None:
        for setting in self.inner:
            if setting.key not in keys:
                advice = suggestion(setting.key, keys, "settings") or "This section takes none."
                raise setting.value.fault(f"There is no setting `{setting.key}` here. {advice}")

    @property
    def single(self) -> Text:
        if self.inner or not self.value.text:
            raise self.value.fault(f"`{self.key}` needs one value, on its own line after the colon.")
        return self.value

    def text(self, key: str) -> str:
        return setting.single.text if (setting := self.get(key)) else ""

    def one_of(self, key: str, *options: str) -> str:
        """The first option stands in for a setting that is left out."""
        if (setting := self.get(key)) is None:
            return options[0]
        if setting.single.text.lower() not in options:
            raise setting.value.fault(f"`{key}` must be {' or '.join(f'`{option}`' for option in options)}.")
        return setting.value.text.lower()

    def says_yes(self, key: str) -> bool:
        return self.one_of(key, "no", "yes") == "yes"

    def names(self, key: str) -> list[str]:
        return self.text(key).replace(",", " ").split()

    def listed(self, key: str) -> list[Text]:
        """The items of a list: ``- `` lines, or one line with `` | `` between them."""
        if (setting := self.get(key)) is None:
            return []
        if not setting.inner:
            return [setting.value.saying(_unquoted(item.strip())) for item in setting.single.text.split(" | ")]
        for item in setting.inner:
            if item.key != _ITEM:
                raise item.value.fault(f"`{key}` is a list. Begin each of its lines with `- `.")
        return [item.single for item in setting.inner]

    def pairs(self, key: str, example: str) -> dict[str, "Setting"]:
        if (setting := self.get(key)) is None:
            return {}
        if setting.value.text or any(pair.key == _ITEM for pair in setting.inner):
            raise setting.value.fault(f"Give `{key}` on indented lines under it, each like `{example}`.")
        return {pair.key: pair for pair in setting.inner}


@dataclass(frozen=True)
class Section:
    """The file itself, or a ``##`` heading in it, or a ``###`` heading under that."""

    heading: Text
    settings: Setting
    body: Text
    inner: list["Section"] = field(default_factory=list)

    def each(self, word: str) -> list[tuple[str, "Section"]]:
        """The sections whose heading begins with `word`, each with the rest of that heading."""
        pattern = re.compile(rf"{word}\b[:.]?\s*(.*)", re.IGNORECASE)
        return [(rest[1], section) for section in self.inner if (rest := pattern.fullmatch(section.heading.text))]

    def only(self, word: str) -> "Section | None":
        sections = [section for _, section in self.each(word)]
        if len(sections) > 1:
            raise sections[1].heading.fault(f"`{word}` is on line {sections[0].heading.line} already. Join the two.")
        return next(iter(sections), None)

    def allow(self, words: Collection[str]) -> None:
        known = {section.heading for word in words for _, section in self.each(word)}
        for section in self.inner:
            if section.heading not in known:
                first = re.split(r"[\s:]", section.heading.text)[0]
                advice = suggestion(first, words, "headings") or "For a title in your text, use **bold**."
                raise section.heading.fault(f"The heading `{section.heading.text}` does not belong here. {advice}")

    def words(self, needed: str) -> Text:
        """The body, which must not be empty."""
        if not self.body.text:
            raise self.heading.fault(f"Nothing stands under this heading. Write {needed} there.")
        return self.body


def read_file(path: Path) -> tuple[Setting, Text]:
    """The settings between the two ``---`` lines at the top, and the text after them."""
    whole = Text(decoded(path), path, 1).piece(0)
    if not re.match(r"---[ \t]*\n", whole.text):
        return Setting("", whole.saying("")), whole
    if (end := re.search(r"^---[ \t]*$", whole.text[3:], re.MULTILINE)) is None:
        raise whole.fault("The settings at the top never end. Put a line `---` after them.")
    return _block(whole.saying(whole.text[3 : 3 + end.start()]), whole), whole.piece(3 + end.end())


def read_sections(path: Path) -> Section:
    settings, text = read_file(path)
    prompt, headed = text.split(_headings(text))
    root = Section(settings.value, settings, prompt)
    for mark, body in headed:
        heading = text.piece(*mark.span("title"))
        if mark["level"] == "###" and not root.inner:
            raise heading.fault("A `###` heading belongs under a `## Part`. Move it there.")
        found = re.match(r"```[ \t]*(?:ya?ml)?[ \t]*$(.*?)^[ \t]*```[ \t]*$", body.text, re.I | re.M | re.DOTALL)
        block, end = (found[1], found.end()) if found else ("", 0)
        parent = root if mark["level"] == "##" else root.inner[-1]
        parent.inner.append(Section(heading, _block(body.saying(block), heading), body.piece(end)))
    return root


def split_code(text: Text) -> tuple[Text, Text]:
    """The text before a block of Python that ends it, and that Python."""
    if (found := re.search(r"^```python\s*\n((?:(?!^```).)*)^```\Z", text.text, re.MULTILINE | re.DOTALL)) is None:
        return text, text.saying("")
    return text.piece(0, found.start()), text.piece(*found.span(1))


def list_items(text: Text, marker: str) -> tuple[Text, list[tuple[str, Text]]]:
    """The text before a Markdown list, and each item with what `marker` caught of its mark."""
    before, items = text.split(re.finditer(rf"^{marker}[ \t]+", text.text, re.MULTILINE))
    return before, [(mark[1], item.saying(re.sub(r"\n +", "\n", item.text))) for mark, item in items]


def decoded(path: Path) -> str:
    content = path.read_bytes()
    try:
        text = content.decode("utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
        unreadable = text.find("\0")
    except UnicodeDecodeError as error:
        text, unreadable = content.decode("latin-1"), error.start
    if unreadable >= 0:
        line = text.count("\n", 0, unreadable) + 1
        raise Text("", path, line).fault("This file is not in UTF-8. Save it again, and choose that encoding.")
    # Text that was copied from a web page may be indented with hard spaces.
    return re.sub(r"(?m)^[ \xa0]+", lambda margin: " " * len(margin[0]), re.sub(r"\r\n?", "\n", text))


def _headings(text: Text) -> Iterator[re.Match[str]]:
    """Those that are in no block of code."""
    opening = None
    for mark in _HEADING_OR_FENCE.finditer(text.text):
        if opening is None and mark["title"]:
            yield mark
        elif opening is None:
            opening = mark
        elif (mark["fence"] or "").startswith(opening["fence"]):
            if mark["language"]:
                break
            opening = None
    if opening:
        raise text.piece(opening.start()).fault(f"This block never ends. Put a line {opening['fence']} after it.")


def _block(text: Text, near: Text) -> Setting:
    lines = enumerate(text.text.replace("\xa0", " ").expandtabs(4).split("\n"), text.line)
    return Setting("", near.saying(""), _settings([Text(line.rstrip(), text.path, number) for number, line in lines]))


def _settings(lines: list[Text]) -> list[Setting]:
    groups: list[list[Text]] = []
    margin = None
    for line in lines:
        indent = len(line.text) - len(line.text.lstrip())
        if _COMMENT.sub("", line.text).strip():
            margin = indent if margin is None else margin
            # As in YAML, a list may stand flush with its key.
            is_flush_item = groups and line.text[indent:].startswith("- ") and groups[-1][0].text.endswith(":")
            if indent < margin:
                raise line.fault("This line is indented less than the ones before it. Line it up.")
            if indent == margin and not is_flush_item:
                groups.append([])
        if groups:
            groups[-1].append(line)
    settings = [_setting(line, under) for line, *under in groups]
    check_distinct([setting for setting in settings if setting.key != _ITEM], "Remove one of them.")
    return settings


def check_distinct(settings: Iterable[Setting], mend: str) -> None:
    first: dict[str, Setting] = {}
    for setting in settings:
        if (earlier := first.setdefault(setting.key, setting)) is not setting:
            raise setting.value.fault(f"`{setting.key}` is on line {earlier.value.line} already. {mend}")


def _setting(line: Text, under: list[Text]) -> Setting:
    if (found := _SETTING.fullmatch(_COMMENT.sub("", line.text).strip())) is None:
        raise line.fault("Write a setting as `name: value`, with a space after the colon.")
    key, text = found["key"] or _ITEM, found["text"] or found["item"] or ""
    if text == "|":
        return Setting(key, line.saying(dedent("\n" + "\n".join(one.text for one in under))).piece(0))
    inner = _settings(under)
    if text and inner:
        raise inner[0].value.fault(f"`{key}` has its value already. Line this up with it, or join the two lines.")
    return Setting(key, line.saying(_unquoted(text)), inner)


def _unquoted(text: str) -> str:
    """Quotation marks are never needed, but those who know YAML will write them."""
    return found[1] if (found := re.fullmatch(r'["“„]([^"“”]*)["”“]', text)) else text
