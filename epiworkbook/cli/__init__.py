"""The ``epiworkbook`` command."""

import sys

import typer

from . import classroom, course

app = typer.Typer(
    help="A workbook on the mathematics of epidemics.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
for command in (
    course.start,
    course.build,
    classroom.assign,
    classroom.grade,
    classroom.mark,
    classroom.export,
    classroom.example,
):
    app.command()(command)


def main() -> None:
    try:
        app(prog_name="epiworkbook")
    except (ValueError, OSError) as error:
        sys.exit(f"epiworkbook: {error}")
