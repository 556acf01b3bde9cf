"""Helpers for finding an exercise's answer in another way than its author did."""

from scipy.integrate import solve_ivp

from epiworkbook import formulas


def assert_right(question, **answers):
    """SymPy results go in as text."""
    for name, answer in answers.items():
        verdict = question.parts[name].kind.judge(str(answer) if hasattr(answer, "free_symbols") else answer)
        assert verdict.status == "correct", (name, answer, verdict)


def formula(question, part, name="t"):
    """A part's right answer as a function of one symbol."""
    return formulas.read(question.parts[part].kind.right_answer, (name,)).function((name,))


def settled(rates, start, time=5000):
    """Where a solution is after a long time."""
    return solve_ivp(lambda _, y: rates(*y), (0, time), start, method="LSODA", rtol=1e-9, atol=1e-9).y[:, -1]
