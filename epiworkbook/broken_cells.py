"""Advice in place of a SyntaxError, for an answer cell that was typed by hand."""

import ast
import re
import sys
import warnings

_CURLY = "“”„‟«»″"
_NAMED = r"\s*\w+\s*=(?!=)"
_TEXT = re.compile(r'''""".*?"""|"(?:\\.|[^"\\\n])*"|(?<!\w)r?'(?:\\.|[^'\\\n])*'|#[^\n]*''', re.DOTALL)
_QUOTES = 'Each answer stands between two straight quotation marks, as in `name="2t + 1",`.'
_STRAIGHT = 'Python does not know curly quotation marks such as “ and ”. Type the straight one, ", in their place.'


class UnreadableCell(Exception):
    """Not a SyntaxError, because IPython shows those in its own way."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


def watch() -> None:
    """Look at each cell before it runs, if this is IPython. A transformer leaves other people's handlers alone."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if shell is not None:
        others = [step for step in shell.input_transformers_post if getattr(step, "__module__", "") != __name__]
        shell.input_transformers_post[:] = [*others, _checked]


def _checked(lines: list[str]) -> list[str]:
    if advice := advice_for("".join(lines)):
        raise UnreadableCell(advice)
    return lines


# IPython then does not call it merely to ask whether a cell is complete.
_checked.has_side_effects = True  # type: ignore[attr-defined]


def advice_for(source: str) -> str:
    """Nothing, unless this is an answer cell that Python cannot read."""
    if "ew.exercise(" not in source:
        return ""
    try:
        with warnings.catch_warnings(action="ignore"):
            for statement in ast.parse(source).body:  # one at a time, as IPython does
                compile(ast.Module([statement], []), "cell", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    except SyntaxError as error:
        lines = source.split("\n")
        index, advice = _diagnosis(error, source, min(error.lineno or 1, len(lines)) - 1)
        return (
            f"Python cannot read this cell, so nothing in it was checked. Look at this line:\n\n"
            f"    {lines[index].strip()}\n\n{advice}\nThen run the cell again. Ctrl+Z undoes your typing."
        )
    except (ValueError, RecursionError, MemoryError):
        pass
    return ""


def _diagnosis(error: SyntaxError, source: str, index: int) -> tuple[int, str]:
    """The line to show, and what to do about it."""
    # Without its texts and comments, and with its lines where they were.
    code = _TEXT.sub(lambda text: "§" * (text[0][0] != "#") + "\n" * text[0].count("\n"), source).split("\n")
    call = next((n for n, line in enumerate(code) if "ew.exercise(" in line), 0)
    line, said = code[index], error.msg
    for n, typed in enumerate(source.split("\n")):
        has_curly = re.search(f"[{_CURLY}]" if '"' in code[n] else rf"[{_CURLY}]|=\s*[‘’‚]", typed)
        if has_curly and re.search(f'["{_CURLY}‘’‚]', code[n]):
            return n, _STRAIGHT
    if "triple-quoted" in said or ('"""' in source and source.count('"""') % 2):
        opening = source[: source.index('"""')].count("\n") if '"""' in source else index
        return opening, 'An answer on several lines needs three quotation marks, """, before it and three after it.'
    if "unterminated string" in said and (index >= call or '"' in line):
        return index, f'A quotation mark is missing or extra. {_QUOTES} An answer on several lines takes three, """.'
    if "never closed" in said:
        return index, "A bracket opens here and is never closed. Is a `)` missing at the end?"
    if "unmatched" in said or "does not match opening" in said:
        return index, "A bracket closes here that was never opened, or that opened as another kind."
    if "repeated" in said:
        return index, "This name stands twice. Give each part one answer."
    if isinstance(error, IndentationError) or "outside function" in said:
        inside = "The lines of a function begin with four spaces, and `ew.exercise` with none."
        return index, inside if index <= call else "The answers go between the brackets of `check( )`."
    if index < call:
        return index, _for_code(line) or f"Python says: {said}."
    for n in range(call, len(code)):
        following = "\n".join(code[n + 1 :])
        if re.search(rf"§{_NAMED}", code[n]) or (re.search(r"[\w§.)\]]\s*$", code[n]) and re.match(_NAMED, following)):
            return n, 'A comma is missing after an answer. Put one between any two, as in `first="1", second="2"`.'
    if "positional argument" in said:
        unnamed = next((n for n in range(call + 1, len(code)) if code[n].strip() and "=" not in code[n]), index)
        return unnamed, f"This needs the name of its part before it. {_QUOTES}"
    if re.search(r"§[^,)\s]|§\s+[^,)\s]", line):
        return index, f"Part of an answer stands outside its quotation marks. {_QUOTES}"
    return index, f"{_QUOTES} Is one of them missing, or the name, or its `=`?"


def _for_code(line: str) -> str:
    """Mathematics as it is written on paper, in the body of a function."""
    if re.match(r"\s*(?:def|for|if|elif|else|while)\b[^:]*$", line):
        return "This line needs a colon, `:`, at its end."
    if re.search(r"[\w)][§'′’]", line):
        return "A name in Python cannot have a prime. Call it `dX`, say, or write the formula straight after `return`."
    if sign := re.search("[−–·×÷²³]", line):
        return f"Python does not know the sign {sign[0]}. Use `-`, `*`, `/`, and `**` for a power."
    operand = r"(?!(?:return|for|in|if|elif|else|while|and|or|not|is|def|lambda|import|from|as)\b)"
    product = rf"(?<![\w.])(\d+(?:\.\d+)?(?![eE][-+]?\d|[\d.])|{operand}[^\W\d]\w*\b) *{operand}([^\W\d]\w*)"
    if found := re.search(product, line):
        return f"Python needs a `*` in every product: `{found[1]}*{found[2]}`, and not `{found[0]}`."
    if re.search(rf"\) *{operand}\w", line):
        return "Python needs a `*` in every product, also after a bracket: `(a - b)*c`."
    if re.match(r"\s*return\b.*[^=<>!]=[^=]", line):
        return "After `return`, write only the values, with commas between them and no `=`."
    return ""
