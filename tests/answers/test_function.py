import json
import re
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epiworkbook.answers import Function, Mistake
from epiworkbook.answers.coded import function_calls


def rates(S, I):
    return -0.002 * S * I, 0.002 * S * I - 0.5 * I


KIND = Function(
    rates,
    probes={"S": (0, 1000), "I": (0, 100)},
    starter="def rates(S, I):\n    return ..., ...",
    mistakes=[Mistake("no recovery", lambda S, I: (-0.002 * S * I, 0.002 * S * I), "People recover too.")],
)


@pytest.mark.parametrize(
    "answer",
    [
        rates,
        lambda s, i: [-s * i / 500, i * (s / 500 - 1 / 2)],
        lambda I, S: np.array(rates(S, I)),
        lambda S, I, beta=0.002: (np.float64(-beta * S * I), (beta * S - 0.5) * I),
    ],
)
def test_any_function_with_the_right_values_passes(answer):
    data = json.loads(json.dumps(KIND.to_data(answer), allow_nan=False))
    assert KIND.judge_data(data).status == "correct"


@pytest.mark.parametrize(
    ("answer", "status", "words"),
    [
        (lambda S, I: (-S * I / 500, S * I / 500), "wrong", "People recover too."),
        (lambda S, I: (S * I / 500, 0), "wrong", "sign"),
        (lambda S, I: rates(S, I * 1.0001), "wrong", "should be"),
        (lambda S, I: rates(min(S, 900), I), "wrong", "should be"),
        (lambda S, I: S, "wrong", "2 values, but yours is one number"),
        (lambda S, I: (np.log(-S), 1), "wrong", "not a finite number"),
        (lambda S, I: None, "unreadable", "forget `return`"),
        (lambda S: S, "unreadable", "`def rates(S, I):`"),
        (lambda S, I: (-S) ** 0.5, "unreadable", "complex"),
        (lambda S, I: np.zeros(10**6), "unreadable", "far more values"),
        (lambda S, I: input(), "unreadable", "input()"),
        (lambda S, I: sys.exit(), "unreadable", "SystemExit"),
        (rates(1, 2), "unreadable", "no brackets"),
        ("rates", "unreadable", "no brackets"),
    ],
)
def test_each_fault_is_explained(answer, status, words):
    verdict = KIND.judge(answer)
    assert verdict.status == status and words in verdict.message


@pytest.mark.parametrize("answer", [..., lambda S, I: ..., lambda S, I: (S, ...), lambda S, I: S * ...])
def test_dots_mean_not_answered_yet(answer):
    assert KIND.judge(answer).status == "unanswered"


def test_an_untouched_starter_is_not_even_run():
    def count(n):
        while ...:
            n = n + 1
        return n

    starter = "def count(n):\n    while ...:\n        n = n + 1\n    return n"
    assert Function(lambda n: n, {"n": range(5)}, starter).judge(count).status == "unanswered"


@pytest.mark.parametrize(
    "starter",
    [
        "def f(x, k=...):\n    return k * x",
        "k = ...\ndef f(x):\n    return k * x",
        "def g(x):\n    return ...\ndef f(x):\n    return x * g(x)",
    ],
)
@pytest.mark.parametrize(("filling", "status"), [("...", "unanswered"), ("2", "correct"), ("3", "wrong")])
def test_a_starters_gap_may_lie_outside_the_body(starter, filling, status):
    names = {}
    exec(starter.replace("...", filling), names)
    assert Function(lambda x: 2 * x, {"x": (0, 1)}, starter).judge(names["f"]).status == status


def test_every_key_of_a_large_dictionary_counts():
    sizes = {f"people in group {n}": n for n in range(100, 140)}
    kind = Function(lambda x: sizes, {"x": (0, 1)}, "def f(x): ...")
    assert kind.judge(lambda x: sizes | {"z": 0}).status == "wrong"
    assert kind.judge(lambda x: dict(list(sizes.items())[:-1])).status == "wrong"


def test_an_error_inside_a_library_points_to_the_students_line():
    def mine(S, I):
        return np.linspace(S, I, -1)

    message = KIND.judge(mine).message
    assert f"line {mine.__code__.co_firstlineno + 1}, `return np.linspace(S, I, -1)`" in message


def test_an_endless_loop_is_stopped_even_if_it_catches_everything(monkeypatch):
    def mine(S, I):
        while S > 0:
            try:
                I = I + 1
            except BaseException:
                I = 0

    tracer = sys.gettrace()
    for limit in range(1000, 1006):
        monkeypatch.setattr(function_calls, "MOST_LINES", limit)
        assert "loop never ends" in KIND.judge(mine).message
    assert sys.gettrace() is tracer


def test_printing_and_changing_arguments_do_no_harm(capsys):
    def total(values):
        print("thinking")
        return sum(values.pop() for _ in list(values))

    kind = Function(lambda values: sum(values), {"values": [[1, 2], [3, 4, 5]]}, "def total(values): ...")
    assert [kind.judge(total).status for _ in range(2)] == ["correct", "correct"]
    assert capsys.readouterr().out == ""


def test_every_choice_is_probed_and_may_be_an_array_or_a_function():
    seen = set()

    def apply(f, x, n):
        seen.add(n)
        return {"value": f(x) * n, "large": n > 3, "name": "Saddle"}

    probes = {"n": list(range(20)), "x": [np.arange(3.0)], "f": [np.exp, np.sin]}
    kind = Function(apply, probes, "def apply(f, x, n): ...")
    assert kind.judge(lambda g, y, m: apply(g, y, m) | {"name": "saddle"}).status == "correct"
    assert seen == set(range(20))
    assert json.loads(json.dumps(kind.specification())) == kind.specification()


def test_fresh_probes_catch_a_table_of_remembered_values():
    table = {}
    KIND.judge(lambda S, I: table.setdefault((S, I), rates(S, I)))

    def remembered(S, I):
        return table.get((S, I), (0, 0))

    fresh = KIND.with_fresh_probes("seed")
    assert [kind.judge(remembered).status for kind in (KIND, fresh)] == ["correct", "wrong"]
    assert fresh.judge(rates).status == "correct"
    assert fresh.judge_data(KIND.to_data(rates)).status == "unreadable"


def test_a_record_cannot_choose_its_own_points():
    data = KIND.to_data(rates)
    assert KIND.judge_data(data | {"values": []}).status == "unreadable"
    forged = data | {"values": [[0, 0]] * 12, "points": [{"S": 0, "I": 0}] * 12}
    assert KIND.judge_data(forged).status == "wrong"


def test_a_record_of_version_1_is_still_read():
    kind = Function(lambda t: 2 * t, {"t": (0, 10)}, "def double(t): ...")
    frozen = {
        "version": 1,
        "probes": "293ab1d1",
        "values": [16.52, 11.48, 7.22, 2.16, 9.26, 0.22, 4.16, 12.76, 5.72, 19.78, 14.12, 16.78],
    }
    assert kind.judge_data(frozen).status == "correct"


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.just(10**400) | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner, max_size=2),
    max_leaves=4,
)


@settings(derandomize=True, deadline=None, max_examples=100)
@given(JSON, st.sampled_from(["values", "error", "line", "probes", "version"]))
def test_an_edited_record_never_raises_or_passes(junk, key):
    data = KIND.to_data(lambda S, I: (0, 0))
    for edited in (data | {key: junk}, data | {"values": [junk] * 12}, data | {"values": [], key: junk}):
        assert KIND.judge_data(edited).status in ("wrong", "unreadable")


def test_a_caret_for_a_power_is_explained():
    verdict = Function(lambda x: x**2, probes={"x": (0, 1)}, starter="def square(x):\n    return ...").judge(
        lambda x: x ^ 2
    )
    assert verdict.status == "unreadable" and "**" in verdict.message


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return -SI/500, 0", "as in `S*I`"),
        ("return -si/500, 0", "as in `S*I`"),
        ("return S·I, 0", "as in `S*I`"),
        ("return S2, 0", "`S**2`"),
        ("return s*I, 0", "is called `S`. Capital"),
        ("return beta*S, 0", "You can use `S`, `I`"),
        ("return S(2 - I), 0", "`*` before a bracket"),
        ("return (S - 1)(2 - I), 0", "`*` before a bracket"),
        ("return 0.5(S - I), 0", "`*` before a bracket"),
        ("return S[2 - I], 0", "Only round brackets"),
        ("return S*{2 - I}, 0", "Only round brackets"),
        ("return S*[2 - I], 0", "only round brackets"),
        ("return S^2, 0", "`**`"),
        ("return round(S)^2, 0", "`**`"),
        ("return sum(n^2 for n in (1, 2)), 0", "`**`"),
        ("return exp(S), 0", "`math.exp`"),
        ("return ln(S), 0", "`math.log`"),
        ("return np.exp(S), 0", "`import numpy as np`"),
        ("print(S, I)", "forget `return`"),
        ("return S\n    return I", "one `return`, with commas"),
        ("return -0,2*S*I, 0", "decimal with a point"),
        ("a = 0,5\n    return a - S, 0", "decimal with a point"),
        ("a = 0,5\n    return a*S, 0", "decimal has a point"),
        ("return '-S*I/500, 0'", "without quotation marks"),
        ("return {S, I}", "curly brackets"),
        ("a = a + S\n    return a, 0", "before it has a value"),
        ("return [S, I][2], 0", "The first is 0"),
        ("return [S, I][2/2], 0", "`7 // 2`"),
    ],
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_a_beginners_slip_gets_advice_in_plain_words(body, words):
    names = {}
    exec(f"def rates(S, I):\n    {body}", names)
    verdict = KIND.judge_data(json.loads(json.dumps(KIND.to_data(names["rates"]))))
    assert words in verdict.message
    assert not re.search("tuple|float|object|callable|operand|Error", verdict.message)


def test_a_caret_that_is_meant_is_no_fault():
    assert Function(lambda n: n ^ 1, {"n": range(5)}, "def f(n): ...").judge(lambda n: 1 ^ n).status == "correct"


def test_an_error_recorded_by_the_first_release_is_still_told():
    record = KIND.to_data(rates) | {"values": [], "line": 2, "code": "return S^2"}
    for error, words in [("in Python a power is written with **, not with ^", "`**`"), ("KeyError: 3", "KeyError")]:
        verdict = KIND.judge_data(record | {"error": error})
        assert verdict.status == "unreadable" and words in verdict.message
