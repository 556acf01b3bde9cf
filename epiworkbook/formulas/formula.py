"""A formula that has been read, and the ways to read one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import calculus, floats, tree, typeset
from .errors import Unreadable
from .parser import Parser
from .reading import LABEL, parse
from .tokens import Vocabulary


@dataclass(frozen=True)
class Formula:
    """Typed mathematics, ready to be typeset, differentiated and evaluated."""

    tree: tree.Node

    @property
    def symbols(self) -> frozenset[str]:
        """The ASCII names of the symbols that occur in it."""
        return frozenset(tree.names(self.tree))

    @property
    def latex(self) -> str:
        return typeset.latex(self.tree)

    def derivative(self, name: str) -> "Formula":
        """The partial derivative with respect to one symbol."""
        return Formula(calculus.derivative(self.tree, name))

    def substitute(self, formulas: Mapping[str, "Formula | str | float"]) -> "Formula":
        """The formula with these symbols replaced, all at once."""
        trees = {name: (f if isinstance(f, Formula) else read(str(f))).tree for name, f in formulas.items()}
        return Formula(tree.replace(self.tree, trees))

    def function(self, arguments: Sequence[str]) -> Callable[..., Any]:
        """A function of floats or arrays. It gives inf or nan where the formula has no value."""
        if missing := sorted(self.symbols - set(arguments)):
            raise ValueError(f"The formula uses {', '.join(missing)}, but its arguments are {tuple(arguments)}.")
        return floats.function(self.tree, tuple(arguments))

    def __repr__(self) -> str:
        return f"<Formula {self.latex}>"

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


def read(text: str, symbols: Iterable[str] | None = None) -> Formula:
    """Read a formula, after any leading "x =", or raise `Unreadable`.

    With `symbols`, only those are allowed, and a run such as betaSI is split into them. Without, each
    word is one symbol.
    """
    if not isinstance(text, str):
        raise Unreadable('Write the formula as text between quotes, as in `"2*t + 1"`.')
    vocabulary = Vocabulary(None if symbols is None else tuple(symbols), stands_alone=True)
    return Formula(parse(text, vocabulary, Parser.expression, LABEL))
