"""How far the student has come, from this kernel's checks and the notebooks saved in the current folder."""

from collections.abc import Sequence
from html import escape

from ..answers import Verdict
from ..answers.verdict import Status
from ..exercises import registry, session
from ..exercises.entry import Entry
from ..exercises.result import LOOKS, overall, withheld
from .saved_work import Saved, saved_notebooks


class Progress:
    """A table with a row for each exercise: its title, and how each of its parts stands."""

    def __init__(self, rows: dict[str, list[Status]], points: str, unread: list[str]) -> None:
        self._rows, self._unread = rows, unread
        self._summary = f"{_answered([one for row in rows.values() for one in row])} parts answered. {points}".strip()

    def __repr__(self) -> str:
        rows = [f"{title}: {LOOKS[overall(row)][1]}" for title, row in self._rows.items()]
        return "\n".join([*rows, self._summary, *self._unread])

    def _repr_html_(self) -> str:
        rows = ""
        for title, row in self._rows.items():
            sign, words, colour = LOOKS[overall(row)]
            rows += (
                f'<tr><td style="text-align: left; border-left: 4px solid {colour}">{escape(title)}</td>'
                f'<td style="text-align: left">{sign} {words}</td><td>{_answered(row)} answered</td></tr>'
            )
        return (
            f'<p><strong>{self._summary}</strong></p><table style="margin-left: 0">{rows}</table>'
            f"<p>This counts what you have checked here, and what you have saved. {escape(' '.join(self._unread))}</p>"
        )


def _answered(statuses: list[Status]) -> str:
    return f"{sum(status not in ('unanswered', 'unreadable') for status in statuses)} of {len(statuses)}"


def progress(chapter: int | None = None) -> Progress:
    """The student's progress in a chapter. With no chapter: in this assignment, or else in the whole course."""
    now = session.current()
    entries = map(registry.find, now.numbers or registry.places()) if chapter is None else registry.of_chapter(chapter)
    files, unread = saved_notebooks(now)
    rows, earned, most = {}, 0.0, 0.0
    for place, entry in enumerate(entries, 1):
        verdicts, parts = standing(entry, now, files), entry.question(now.numbers.get(entry.id)).parts
        title = f"{place if now.name else registry.places()[entry.id]} {entry.title}"
        rows[title] = [(verdict if now.verdicts else withheld(verdict)).status for verdict in verdicts.values()]
        earned += sum(verdicts[name].credit * part.points for name, part in parts.items())
        most += sum(part.points for part in parts.values() if not part.is_written)  # no check can award a proof's
    points = f"{round(earned, 1):g} of {most:g} automatically checked points."
    return Progress(rows, points if now.verdicts else "", unread)


def standing(entry: Entry, now: session.Session, files: Sequence[Saved]) -> dict[str, Verdict]:
    """A verdict for each part: from a check in this kernel, or else from the first file that answers the exercise."""
    checked = {name: now.latest[entry.id, name] for name in entry.parts if (entry.id, name) in now.latest}
    answers = (file.verdicts(entry, now.numbers.get(entry.id)) for file in files if len(checked) < len(entry.parts))
    return dict.fromkeys(entry.parts, Verdict("unanswered")) | next(filter(None, answers), {}) | checked
