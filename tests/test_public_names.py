"""What a release has promised stays. `python -m tests.test_public_names` adds new names to the list."""

import inspect
import json
from pathlib import Path

from typer.main import get_command

import epiworkbook as ew
from epiworkbook import answers, grading
from epiworkbook.cli import app
from epiworkbook.exercises import registry

LIST = Path(__file__).with_name("public_names.json")


def arguments(function):
    parameters = inspect.signature(function).parameters.values()
    return [p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY) and p.name != "self"]


def names_today():
    """Each public thing, with its arguments, flags or parts."""
    names = {}
    for prefix, module in (("ew", ew), ("answers", answers), ("grading", grading)):
        for name in module.__all__:
            if callable(value := getattr(module, name)):
                names[f"{prefix}.{name}"] = arguments(value)
            for member, method in inspect.getmembers(value, inspect.isroutine) if module is ew else ():
                if inspect.isclass(value) and not member.startswith("_"):
                    names[f"{prefix}.{name}.{member}"] = arguments(method)
    for kind in ("explore", "draw"):
        catalogue = getattr(ew, kind)
        names |= {f"ew.{kind}.{name}": arguments(getattr(catalogue, name).function) for name in dir(catalogue)}
    for name, command in get_command(app).commands.items():
        names[f"epiworkbook {name}"] = [flag for p in command.params for flag in (*p.opts, *p.secondary_opts)]
    return names | {f"exercise {id}": list(registry.find(id).parts) for id in registry.ids()}


def lacking(names, others):
    return [(name, sorted(set(inner) - set(others.get(name, ())))) for name, inner in names.items()
            if name not in others or set(inner) - set(others[name])]  # fmt: skip


def test_no_promised_name_is_gone():
    assert lacking(json.loads(LIST.read_text(encoding="utf-8")), names_today()) == []


def test_every_public_name_is_on_the_list():
    assert lacking(names_today(), json.loads(LIST.read_text(encoding="utf-8"))) == []


if __name__ == "__main__":
    listed = json.loads(LIST.read_text(encoding="utf-8")) if LIST.exists() else {}
    for name, inner in names_today().items():
        listed[name] = list(dict.fromkeys([*listed.get(name, ()), *inner]))
    lines = ",\n".join(f" {json.dumps(name)}: {json.dumps(inner)}" for name, inner in listed.items())
    LIST.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8", newline="\n")
