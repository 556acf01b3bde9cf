"""Helpers for finding an exercise's answer in another way than its author did."""

from scipy.integrate import solve_ivp


def assert_right(question, **answers):
    """SymPy results go in as text."""
    for name, answer in answers.items():
        verdict = question.parts[name].kind.judge(str(answer) if hasattr(answer, "free_symbols") else answer)
        assert verdict.status == "correct", (name, answer, verdict)


def settled(rates, start, time=5000):
    """Where a solution is after a long time."""
    return solve_ivp(lambda _, y: rates(*y), (0, time), start, method="LSODA", rtol=1e-9, atol=1e-9).y[:, -1]
