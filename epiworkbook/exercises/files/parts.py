"""From a ``## Part`` section to the kind of answer that it asks for."""

import ast
import hashlib
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from string import ascii_uppercase
from typing import Any, NamedTuple

from ... import answers
from ...answers import Form, Kind, Mistake
from ...answers.choice import read_letters
from ...formulas import Formula, Unreadable, read
from ..flow_answer import Flows
from ..question import Deferred, Part
from .arithmetic import value_of
from .asking import Arguments, Asking
from .drawing import SKETCH_HEADINGS, SKETCH_SETTINGS, sketch
from .outline import Section, Setting, Text, list_items, split_code, suggestion
from .values import FROM_PYTHON, python_function

_COMMON = ("points", "label", "accept", "reject")
_TOLERANCE = re.compile(r"(\d*\.?\d+(?:e-\d+)?)\s*(%?)")
_DECIMAL = re.compile(r"(0|[1-9][0-9]{0,14})(\.[0-9]{1,20})?")
_OPTION = r"(?:[-*] )?\**([A-Z])[.)]\**"


def _tolerance(asked: Asking) -> Arguments:
    tolerance = {}
    if setting := asked.settings.get("within"):
        for piece in asked.filled(setting.single).split(" or "):
            if (found := _TOLERANCE.fullmatch(piece.strip())) is None:
                raise setting.value.fault("Write a share such as `1%`, a distance such as `0.05`, or `1% or 0.05`.")
            tolerance["rel" if found[2] else "within"] = float(f"{float(found[1]) / (100 if found[2] else 1):.12g}")
    return tolerance


def _measured(asked: Asking, text: Text) -> Any:
    """With a tolerance, numbers go on as floats, and a key shows only the digits that matter."""
    answer = asked.answer(text, is_list=asked.right.key in ("point", "set", "intervals", "example"))
    if asked.settings.get("within"):
        is_number = asked.right.key == "number"
        if is_number and _DECIMAL.fullmatch(answer):  # most are, and need no grammar
            return float(answer)
        with suppress(Unreadable, ValueError):
            pieces = [answer] if is_number else re.split("[,;]", re.sub(r"^[({](.*)[)}]$", r"\1", answer))
            numbers = [float(value_of(read(piece).tree)) for piece in pieces]
            return numbers[0] if is_number else numbers
    return answer


def _typed(asked: Asking) -> Arguments:
    return {"answer": _measured(asked, asked.right.single)}


def _flows(asked: Asking) -> Arguments:
    return {"lines": asked.filled(asked.right.single)}


def _form(asked: Asking, text: Text) -> partial[Form]:
    """As the call that makes it, since a form itself cannot travel in a notebook."""
    match text.text.replace(",", " ").replace("=", " = ").split():
        case ["expanded" | "factored" as name]:
            return partial(getattr(Form, name))
        case ["without", *names] if names:
            return partial(Form.without, *names)
        case ["defined", "at", name, "=", value]:
            return partial(Form.defined_at, **{name: asked.number(text.saying(value))})
        case ["at", "most", most, "operation" | "operations"] if most.isdecimal():
            return partial(Form.at_most, int(most))
    raise text.fault("A form is `expanded`, `factored`, `without log`, `defined at h = 0` or `at most 3 operations`.")


def _expression(form: list[partial[Form]], **arguments: Any) -> Kind:
    return answers.Expression(form=[make() for make in form], **arguments)


def _derivation(asked: Asking) -> Arguments:
    chain = [asked.answer(line) for line in asked.settings.listed("derivation")]
    if len(chain) < 2:
        raise ValueError("List the lines under `derivation`, each after `- `: the start first, the goal last.")
    return {"chain": chain}


def _example(asked: Asking) -> Arguments:
    name = asked.settings.need("test", "a_function_in_the_py_file").single
    example = asked.answer(asked.right.single, is_list=True)
    function, count = python_function(name), example.count(";") + 1
    arguments = asked.scope.arguments(function, name, skip=count)
    feedback = dict(asked.section.each("Feedback"))

    def test(*formulas: Formula) -> str | None:
        if (outcome := function(*formulas, **arguments)) is None:
            return None
        key, values = (outcome, {}) if isinstance(outcome, str) else outcome
        if key not in feedback:
            raise name.fault(f"The test gave {key!r}. Write what the student is told under `### Feedback: {key}`.")
        return Asking(asked.section, asked.right, asked.scope.with_values(values)).feedback(feedback[key])

    test.__name__ = f"{name.text} {_code_digest(name.path.with_suffix('.py'))} {arguments}"
    return {"test": test, "example": example, "count": count}


@cache
def _code_digest(path: Path) -> str:
    """It changes with what the code does, and not with comments, layout, annotations or the version of Python."""

    def outline(node: Any) -> Any:
        match node:
            case ast.Expr(ast.Constant()) | ast.Import() | ast.ImportFrom():
                return None
            case ast.AST():
                fields = (value for key, value in ast.iter_fields(node) if key not in ("annotation", "returns"))
                return [type(node).__name__, *filter(None, map(outline, fields))]
            case list():
                return list(filter(None, map(outline, node)))
        return node if node is None else repr(node)

    return hashlib.sha256(repr(outline(ast.parse(path.read_bytes()))).encode()).hexdigest()[:16]


def _choice(asked: Asking) -> Arguments:
    _, options = list_items(asked.section.body, _OPTION)
    if len(options) < 2:
        raise ValueError("A choice needs its options under the question, on lines that begin `- A.`, `- B.`")
    for expected, (letter, text) in zip(ascii_uppercase, options, strict=False):
        if letter != expected:
            raise text.fault(f"The options go in the order of the alphabet. Call this one {expected}.")
    right = sorted(set(read_letters(asked.filled(asked.right.single), len(options))))
    return {"options": [asked.words(text) for _, text in options], "right": right}


def _steps_in(_: Asking, text: Text) -> list[str]:
    return re.findall(r"\w+", text.text)


def _order(asked: Asking) -> Arguments:
    steps, false, texts = {}, {}, {}
    for is_true, word in ((True, "Step"), (False, "False step")):
        for title, section in asked.section.each(word):
            found = re.fullmatch(r"([A-Z])(?:,? after ([A-Z](?:(?:,| and|, and) [A-Z])*))?", title)
            if found is None or found[1] in texts:
                raise section.heading.fault("Give each step a letter of its own, as in `### Step C, after A and E`.")
            section.settings.allow([])
            body = section.words("the step")
            quote = re.search(r"^>", body.text, re.MULTILINE)
            text = texts[found[1]] = asked.words(body.piece(0, quote.start() if quote else None))
            told = body.piece(quote.start() if quote else len(body.text))
            why = asked.sentence(told.saying(re.sub(r"(?m)^>", "", told.text)))
            if is_true:
                steps[found[1]] = answers.Step(text, re.findall("[A-Z]", found[2] or ""), why)
            else:
                false[text] = why
    if missing := set(ascii_uppercase[: max(2, len(texts))]) - set(texts):
        raise ValueError(f"There is no `### Step {min(missing)}`. Use the letters from A on, with no gap.")
    order = _steps_in(asked, asked.right.single)
    for place, letter in enumerate(order):
        if letter not in steps or letter in order[:place]:
            raise ValueError(f"`order` lists each true step once, by its letter. Look at `{letter}`.")
        if early := set(steps[letter].after) - set(order[:place]):
            raise ValueError(f"Step {letter} comes after step {min(early)}. Put {min(early)} before it here.")
    if len(order) > 2 and order == sorted(order):
        raise ValueError("The letters give the order away. Letter the steps in a jumbled order.")
    return {
        "steps": {letter: steps[letter] for letter in [*order, *steps]},
        "false": false,
        "optional": steps.keys() - order,
        "shown": [texts[letter] for letter in sorted(texts)],
    }


def _written(asked: Asking) -> Arguments:
    asked.settings.one_of("written", "yes")
    rubric, model = asked.section.only("Rubric"), asked.section.only("Model answer")
    if rubric is None or model is None:
        raise ValueError("A written answer needs a `### Rubric` and a `### Model answer` under its question.")
    before, items = list_items(rubric.body, r"[-*] (\d*\.?\d+) points?:")
    if before.text or not items or any("\n- " in text.text for _, text in items):
        raise rubric.body.fault("Write each line of a rubric like `- 1 point: Adds the three equations.`")
    earning = [(asked.words(text), asked.number(text.saying(points))) for points, text in items]
    return {"rubric": earning, "model": asked.words(model.words("a model answer"))}


def _function(asked: Asking) -> Arguments:
    _, starter = split_code(asked.section.body)
    if not starter.text:
        raise ValueError("End the question with a ```python block that holds the unfinished function.")
    asked.settings.need("probes", "...")
    probes = {}
    for name, pair in asked.settings.pairs("probes", "S: 0 to 1000").items():
        is_python = pair.single.text.lower() == FROM_PYTHON
        probes[name] = python_function(pair.value.saying(name))() if is_python else asked.span(pair.value)
    try:
        compile(starter.text, "starter", "exec")
    except SyntaxError as error:
        raise starter.fault(f"The unfinished function is not Python: {error.msg}.") from None
    return {"reference": python_function(asked.right.single), "probes": probes, "starter": starter.text}


def _arguments(asked: Asking, key: str) -> Arguments:
    """What a further setting gives to its kind, also when it is left out."""
    settings, setting = asked.settings, asked.settings.get(key)
    match key:
        case "unit" | "name":
            return {key: settings.text(key)}
        case "percent" | "solved" | "several":
            return {key: settings.says_yes(key)}
        case "names" | "parameters":
            settings.need(key, "S, I" if key == "names" else "beta, alpha")
            return {key: settings.names(key)}
        case "where" | "given":
            return {key: asked.formulas(key)}
        case "letters":
            return {"variables": asked.spans(key)}
        case "of":
            return {"variable": settings.need(key, "X").single.text if setting or settings.get("intervals") else None}
        case "side":
            return {key: setting and settings.one_of(key, "above", "below")}
        case "ends":
            return {key: settings.one_of(key, "exact", "either")}
        case "domain":
            return {key: setting and asked.answer(setting.single, is_list=True)}
        case "form":
            return {key: [_form(asked, text) for text in settings.listed(key)]}
        case "within" if asked.right.key != "sketch":
            return _tolerance(asked)
    return {}  # It is read with the right answer.


class _Reader(NamedTuple):
    kind: Callable[..., Kind]
    right: Callable[[Asking], Arguments]
    settings: tuple[str, ...] = ()
    headings: tuple[str, ...] = ("Mistake",)
    mistake: Callable[[Asking, Text], Any] = _measured


_LETTERS = ("letters", "where")
_READERS = {
    "number": _Reader(answers.Number, _typed, ("within", "unit", "percent", "name", "side")),
    "formula": _Reader(_expression, _typed, (*_LETTERS, "form", "name", "side")),
    "point": _Reader(answers.Point, _typed, (*_LETTERS, "names", "within")),
    "set": _Reader(answers.NumberSet, _typed, (*_LETTERS, "of", "within")),
    "intervals": _Reader(answers.Intervals, _typed, (*_LETTERS, "of", "ends", "domain", "solved")),
    "derivation": _Reader(answers.Derivation, _derivation, ("letters", "given")),
    "example": _Reader(answers.Example, _example, ("letters", "test"), ("Mistake", "Feedback")),
    "choice": _Reader(answers.Choice, _choice, ("several",), mistake=Asking.filled),
    "order": _Reader(answers.Ordering, _order, (), ("Step", "False step", "Mistake"), _steps_in),
    "written": _Reader(answers.Written, _written, (), ("Rubric", "Model answer")),
    "function": _Reader(answers.Function, _function, ("probes", "within"), mistake=lambda _, one: python_function(one)),
    "flows": _Reader(Flows, _flows, ("parameters",), mistake=Asking.filled),
    "sketch": _Reader(answers.Sketch, sketch, SKETCH_SETTINGS, ("Mistake", *SKETCH_HEADINGS), Asking.filled),
}


def kind_setting(section: Section) -> Setting:
    """The setting that names the part's kind and gives its right answer. The others must suit it."""
    named = [setting for setting in section.settings.inner if setting.key in _READERS]
    if not named:
        first = next(iter(section.settings.inner), Setting("", section.heading))
        raise first.value.fault(
            "A part begins with a ```yaml block that gives its right answer, such as `number: 1/alpha`. "
            + suggestion(first.key, _READERS, "kinds")
        )
    if len(named) > 1:
        raise named[1].value.fault(f"This part asks for a {named[0].key} already. Begin another `## Part` for this.")
    reader = _READERS[named[0].key]
    section.settings.allow([named[0].key, *reader.settings, *_COMMON])
    section.allow(reader.headings)
    return named[0]


def placed_mistakes(asked: Asking) -> list[tuple[Text, Mistake]]:
    with asked.right.value.blamed():
        return asked.mistakes(_READERS[asked.right.key].mistake)


def read_part(asked: Asking) -> Part:
    settings, key, reader = asked.settings, asked.right.key, _READERS[asked.right.key]
    mistakes: Sequence[Mistake] = Deferred(lambda: [mistake for _, mistake in placed_mistakes(asked)])
    with asked.right.value.blamed():
        arguments = reader.right(asked)
        for setting in reader.settings:
            arguments |= _arguments(asked, setting)
        question = asked.section.words("the question")
        if key == "choice":
            question, _ = list_items(question, _OPTION)
            # Where the right option follows the numbers, each option has its feedback for the times when it is wrong.
            mistakes = [one for one in mistakes if set(re.findall("[A-Z]", one.answer)) != set(arguments["right"])]
        elif key == "function":
            question, _ = split_code(question)
        kind = reader.kind(**arguments, mistakes=mistakes)
    points = kind.points if isinstance(kind, answers.Written) else 1
    if worth := settings.get("points"):
        if key == "written":
            raise worth.value.fault("A written answer is worth what its rubric adds up to. Remove `points`.")
        if not re.fullmatch(r"\d*\.?\d+", worth.single.text):
            raise worth.value.fault("`points` must be a plain number, such as `2` or `0.5`.")
        points = asked.number(worth.value)
    return Part(asked.words(question), kind, points, settings.text("label"), arguments | {"mistakes": mistakes})
