"""The table of chapters on the course's front page."""

from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..editions.chapters import notebook_name, time_of, title_of
from ..exercises import registry, session
from ..exercises.markup import as_text
from ..exercises.question import paragraphs
from .saved_work import saved_notebooks
from .shipped import is_outdated
from .tally import standing
from .work_zip import is_work_zip

MIME_TYPE = "application/vnd.epiworkbook.contents+json"
VERSION = 1


class Contents:
    """As text, as Markdown for any editor, and as data for the extension, which adds the buttons."""

    def __init__(self, **data: Any) -> None:
        self._data = data

    def __repr__(self) -> str:
        rows, news = self._data["chapters"], ". It has a newer edition"
        lines = [f"{row['title']}: {row['progress']}{news * row['isOld']}" for row in rows]
        return "\n".join([*lines, self._data["summary"], *self._data["unread"]])

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        data, onward = self._data, self._data["next"]
        lines = ["| Chapter | Time | Progress |", "|:--|:--|:--|"]
        for row in data["chapters"]:
            news = ". There is a newer edition: open this page in JupyterLab to take it." * row["isOld"]
            lines.append(f"| {_link(row['title'], row)} | {as_text(row['time'])} | {row['progress']}{news} |")
        lead = f"**{_link(onward['words'], onward)}**: {as_text(onward['title'])}" if onward else ""
        text = paragraphs(lead, "\n".join(lines), data["summary"], *map(as_text, data["unread"]))
        return {"text/markdown": text, MIME_TYPE: data}


def contents() -> Contents:
    """The chapters, with the progress that is saved in the current folder."""
    now = session.current() if session.current().is_self_study else session.Session()
    files, unread = saved_notebooks(now)
    rows: list[dict[str, Any]] = []
    onward, worked = {}, {}
    for chapter in registry.chapters():
        entries, usual = registry.of_chapter(chapter), notebook_name(chapter)
        statuses = {entry: {verdict.status for verdict in standing(entry, now, files).values()} for entry in entries}
        left = [entry for entry in entries if statuses[entry] - {"correct", "for-marking"}]
        copies = [file for file in files if file.chapter == chapter]
        answered = [file for file in copies if any(map(file.verdicts, entries))]
        main = next(iter(answered or sorted(copies, key=lambda file: file.name != usual)), None)
        place = {"title": title_of(chapter), "chapter": chapter, "file": main.name if main else usual}
        done, is_begun = len(entries) - len(left), any(one != {"unanswered"} for one in statuses.values())
        state = {
            "time": time_of(chapter),
            "done": done,
            "exercises": len(entries),
            "progress": f"{done} of {len(entries)} finished" if is_begun else "Not started",
            "isOld": bool(main and is_outdated(main)),
            "copies": sorted(file.name for file in copies if file is not main),
        }
        rows.append(place | state)
        if answered:
            worked[chapter] = answered[0].modified
        if left and answered:
            title = f"Exercise {registry.places()[left[0].id]}. {left[0].title}"
            place |= {"title": title, "cell": answered[0].anchors.get(left[0].id, "")}
        if left:
            onward[chapter] = place
    last = max(worked, key=worked.__getitem__, default=0)
    # After a finished chapter comes the next that is not, and after the last one, what was left out.
    target = min(onward, key=lambda chapter: (chapter < last, chapter), default=None)
    words = "Go on where you stopped" if worked else "Begin"
    return Contents(
        version=VERSION,
        chapters=rows,
        next=None if target is None else onward[target] | {"words": words},
        summary=f"{sum(row['done'] for row in rows)} of {len(registry.places())} exercises finished.",
        unread=unread,
        zips=[path.name for path in sorted(Path().glob("*.zip")) if is_work_zip(path)],
    )


def _link(text: str, place: dict[str, Any]) -> str:
    fragment = f"#cell-id={quote(place['cell'], errors='replace')}" if place.get("cell") else ""
    return f"[{as_text(text)}]({quote(place['file'])}{fragment})"
