"""Samples for orderings, whose letters are shuffled."""

from epiworkbook.exercises import registry


def orders(id, part):
    """A right order; and that order backwards, and without its first step."""
    letters = registry.find(id).question().parts[part].kind.right_answer.split()
    return [", ".join(letters).lower()], ["".join(reversed(letters)), " ".join(letters[1:])]
