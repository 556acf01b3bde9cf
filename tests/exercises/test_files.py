"""The format of exercise files. `frozen/` has a sample of each version: never change one, add another."""

import re
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from epiworkbook.answers import same
from epiworkbook.exercises import audit
from epiworkbook.exercises.entry import Entry
from epiworkbook.exercises.files.arithmetic import typed
from epiworkbook.exercises.files.outline import Fault, Setting, Text
from epiworkbook.exercises.files.slots import fill
from epiworkbook.exercises.files.values import Scope
from tests.course.from_the_text import false_sums

SAMPLE = Path(__file__).parent / "frozen/format-1/every-kind.md"
SOURCE = SAMPLE.read_text(encoding="utf-8")
OTHER = {"alpha": 0.5, "N": 400, "story": 1}


def saved(folder, text=SOURCE, name=SAMPLE.name):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    (folder / name).with_suffix(".py").write_bytes(SAMPLE.with_suffix(".py").read_bytes())
    return folder / name


def edited(folder, old, new):
    assert SOURCE.count(old) == 1
    return saved(folder, SOURCE.replace(old, new))


def faults(path):
    try:
        return audit.faults(Entry(path))
    except Fault as fault:
        return [str(fault)]


def filled(text, **numbers):
    place = Text(text, SAMPLE, 1)
    return fill(place, Scope(Setting("", place), numbers, "tX"))


def test_the_frozen_sample_has_no_fault():
    assert faults(SAMPLE) == []


def test_the_frozen_sample_asks_and_judges_as_it_did():
    entry = Entry(SAMPLE)
    assert (entry.title, entry.level, entry.problem) == ("Every kind of answer", "challenge", "0a")
    assert entry.variants.choices == {"alpha": [0.25, 0.1, 0.5], "N": [400, 600, 800], "story": [0, 1]}
    assert len(list(entry.variants.others())) == 15
    question = entry.question(OTHER)
    assert question.prompt == r"A village of 400 has $\alpha = 0.5$ and $\beta = 0.002$."
    assert question.points == 14
    assert question.hints == ["Halve 400 twice: 200, 100.", "The second half is 100,\nso go on."]
    right = {
        "days": "2 days", "per_cent": "37.9%", "quotient": "2t + h + 400", "rest": "I = 150.4, S = 250",
        "stationary": "150; 0", "rising": "0 <= I <= 150", "below": "A", "steps": "E C A D", "faster": "t",
        "chain": "X' e^(-t/2) - X e^(-t/2)/2 = X e^(-t/2)/2 - X e^(-t/2)/2 = 0",
        "model": "a: I -> S at alpha I\nb: S -> I at beta S I", "halve": lambda x, weights: sum(weights) * x / 2,
    }  # fmt: skip
    assert {name: question.parts[name].kind.judge(right[name]).status for name in right} == dict.fromkeys(
        right, "correct"
    )
    told = {
        ("days", "2 cases"): "Give your answer in days",
        ("quotient", "t + u + 400"): "Write it without",
        ("below", "B"): "Divide by $N$.",
        ("steps", "A C D"): "A limit needs a reason.",
        ("steps", "D A C"): "Begin with what is given.",
        ("steps", "B"): "Think of $e^{-t}$.",
        ("faster", "t^2/8"): "Its derivative is $",
        ("curve", "(0, 15) (8, 20)"): "Where is $I' = 0$?",
    }
    for (name, answer), words in told.items():
        assert words in question.parts[name].kind.judge(answer).message, name
    assert question.parts["proof"].kind.rubric == (("Names the limit.", 1), ("Bounds it by 400.", 0.5))
    assert entry.question().parts["days"].kind.judge("-1/4").message == "Look at the units, and try again."
    assert question.parts["days"].kind.judge("0.5").mistake is None


def test_the_solution_follows_the_numbers():
    solution = Entry(SAMPLE).solution(OTHER)
    assert solution.reasoning == (
        "An illness lasts $1/\\alpha = 2$ days, and a share $\\frac{3}{8} \\approx 0.38$ stay ill.\n\n"
        "That is below $0.8$.\n\nIt decays like $e^{-0.5 t}$."
    )
    assert solution.code.startswith("def halve(")
    assert "That is not below" in Entry(SAMPLE).solution({"alpha": 0.1}).reasoning


def test_reading_a_file_runs_no_code(tmp_path):
    path = saved(tmp_path)
    path.with_suffix(".py").write_text("raise RuntimeError('it ran')")
    entry = Entry(path)
    with pytest.raises(Fault, match=r"every-kind\.py does not run: RuntimeError: it ran"):
        entry.question()


@pytest.mark.parametrize(
    "content",
    [
        b"\xef\xbb\xbf" + SOURCE.encode(),
        SOURCE.encode("utf-16"),
        SOURCE.replace("\n", "\r\n"),
        SOURCE.replace("\n", "\r"),
        "\n\n" + SOURCE.replace("\n", "  \n"),
        SOURCE.replace("\n  ", "\n\t"),
        SOURCE.replace("\n  ", "\n\xa0\xa0"),
        SOURCE.replace("```yaml", "\n```"),
        SOURCE.replace("\n  - 4 weeks", "\n- 4 weeks").replace("number: 1/alpha", 'number: "1/alpha"'),
        SOURCE.replace("## Hints", "##hints").replace("## Part days", "## part: days").replace("- A. yes", "A) yes"),
    ],
    ids=["mark", "utf-16", "crlf", "cr", "spaces", "tabs", "hard spaces", "bare fence", "yaml habits", "headings"],
)
def test_a_file_reads_the_same_however_an_editor_saved_it(tmp_path, content):
    question, expected = Entry(saved(tmp_path, content)).question(), Entry(SAMPLE).question()
    assert (question.fingerprint, question.markdown.split()) == (expected.fingerprint, expected.markdown.split())


@pytest.mark.parametrize(
    ("old", "new", "mend"),
    [
        ("format: 1", "format: 2", "needs an upgrade"),
        ("title: Every", "titel: Every", "Did you mean `title`?"),
        ("level: challenge", "level: hard", "`core` or `warm-up` or `challenge`"),
        ("problem: 0a", "problem:0a", "with a space after the colon"),
        ("problem: 0a", "level: core", "on line 4 already"),
        ("[0.25, 0.1, 0.5]", "[0,25; 0,1]", "decimal comma"),
        ("[0.25, 0.1, 0.5]", "0.25, 0.1", "a list such as"),
        ("[400 to 800 by 200]", "[800 to 400]", "must count upwards"),
        ("  beta: 0.002", " beta: 0.002", "indented less"),
        ("  beta: 0.002", "  e: 0.002", "cannot be a name"),
        ("beta N > alpha", "beta N", "compares two values"),
        ("beta N > alpha", "beta N < 0", "Almost no other choice"),
        ("threshold: alpha/beta", "threshold: alhpa/beta", "Did you mean `alpha`?"),
        ("threshold: alpha/beta", "threshold: alphabeta", "leave a space: `alpha beta`"),
        ("threshold: alpha/beta", "threshold: alpha/(N - 600)", "divides by 0"),
        ("level: N - threshold", "level: N - level", "goes round in a circle"),
        ("level: N - threshold", "level: N - (threshold", "never closed"),
        ("halves: from Python", "halves: from Pithon", "`Pithon` is not among"),
        ("of {@ N @} has", "of {@ N } has", "One of the two is missing"),
        ("of {@ N @} has", "of {@ M @} has", "`M` is not among"),
        ("place[story]", "place[N]", "has no row 600"),
        ("How long is an illness?", "How long is it, for $5?", "has no partner"),
        ("## Part days", "## Prat days", "Did you mean `Part`?"),
        ("## Part days", "## Part two words", "one word"),
        ("## Part days", "## Part lambda", "none that Python keeps"),
        ("## Part rest", "## Part days", "a name of its own"),
        ("number: 1/alpha", "nubmer: 1/alpha", "Did you mean `number`?"),
        ("number: 1/alpha", "number: 1/alfa", "Did you mean `alpha`?"),
        ("unit: days", "units: days", "Did you mean `unit`?"),
        ("unit: days", "formula: t", "asks for a number already"),
        ("4 | 4 days", "5 | 4 days", "The sample `5` is judged wrong"),
        ("  - 4 weeks", "  - 8/2", "The sample `8/2` is judged correct"),
        ("answer: alpha | -alpha", "answer: 4", "judged as correct"),
        ("answer: alpha | -alpha", "answer: 2q", "`q`"),
        ("### Mistake: rate for a time", "### Mistake", "Name the mistake"),
        ("within: 1% or 0.5", "within: a bit", "such as `1%`"),
        ("points: 0.5", "points: half", "a plain number"),
        ("t: -5 to 5", "t: (-5, 5)", "such as `0 to 10`"),
        ("expanded | at", "simplified | at", "A form is"),
        ("- B. no", "- C. no", "Call this one B"),
        ("choice: {@ right_option @}", "choice: F", "from A to B"),
        ("order: C, A, D", "order: A, C, D", "Put C before it"),
        ("order: C, A, D", "order: C, A, B", "each true step once"),
        ("### Step E", "### Step C", "a letter of its own"),
        ("- 1 point: Names", "- Names", "- 1 point:"),
        ("sketch: I' =", "sketch: J' =", "Write `I' = ...`"),
        ("start: (0, 0.1 level)", "start: 0, 5", "`(0, 1)`"),
        ("function: halve", "function: half", "has no function `half`"),
        ("1. Halve", "Halve", "Number the hints"),
        ("### In every case", "### Lastly", "does not belong here"),
    ],
)
def test_a_fault_gets_its_line_and_the_mend(tmp_path, old, new, mend):
    line = SOURCE.count("\n", 0, SOURCE.index(old)) + 1
    first, *_ = faults(edited(tmp_path, old, new))
    assert first.startswith(f"every-kind.md, line {line}: ") and mend in first, first


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("", "line 1: Begin the file with a line `---`"),
        ("---\ntitle: T\n", "line 1: The settings at the top never end"),
        ("---\ntitle: T\n---\nHow many?", "line 4: Nothing is asked"),
        ("---\ntitle: T\n---\n## Part n\nHow many?", "line 4: A part begins with a ```yaml block"),
        ("---\ntitle: T\n---\n## Part n\n```yaml\nnumber: 3\nHow many?", "line 5: This block never ends"),
        ("---\ntitle: T\n---\n## Part n\n```yaml\nnumber: 3\n```", "line 4: Nothing stands under this heading"),
        ("---\nlevel: core\ntitle: Příliš\n---".encode("cp1250"), "line 3: This file is not in UTF-8"),
    ],
)
def test_an_unfinished_file_says_what_it_lacks(tmp_path, content, told):
    assert told in faults(saved(tmp_path, content))[0]


def test_a_file_name_that_cannot_be_an_id_is_refused(tmp_path):
    assert "small letters and hyphens" in faults(saved(tmp_path, name="My question.md"))[0]


def test_a_question_that_says_2N_while_the_answer_uses_N_is_caught(tmp_path):
    text = SOURCE.replace("of {@ N @} has", "of {@ 2N @} has").replace("N t + c", "c").replace("at most {@ N @}", "low")
    [fault] = faults(saved(tmp_path, text))
    assert "line 8: The question does not show `N`" in fault


def test_a_fault_in_one_variant_only_names_its_numbers(tmp_path):
    [fault] = faults(edited(tmp_path, "answer: alpha | -alpha", "answer: 10"))
    assert "judged as correct" in fault and "This is for alpha = 0.1, N = " in fault


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("How long is an illness?", "For how long is one ill?"),
        ("- A. yes", "- A. Yes, they do."),
        ("$S$ never rises.", "$S$ does not ever rise."),
        ("Names the limit.", "Gives the limit a name."),
        ("number: 1/alpha", "number: alpha^-1"),
        ("formula: 2 t + h", "formula: t + h + t"),
        ("set: {0; level}", "set: level, 0"),
        ("example: t^2", "example: t^3"),
        ("Its derivative is", "It has the derivative"),
        ("  recovery: I", "  healing: I"),
    ],
)
def test_a_rewording_keeps_the_fingerprint(tmp_path, old, new):
    assert Entry(edited(tmp_path, old, new)).question().fingerprint == Entry(SAMPLE).question().fingerprint


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("number: 1/alpha", "number: 1/alpha + 0.0001"),
        ("within: 0.5\n", "within: 1\n"),
        ("points: 0.5", "points: 1"),
        ("formula: 2 t + h", "formula: 2 t - h"),
        ("(threshold, level)", "(level, threshold)"),
        ("intervals: (0, level)", "intervals: (1, level)"),
        ("X': alpha X", "X': alpha"),
        ("  - 0\n", "  - 1\n"),
        ("way = 1: A", "way = 1: B"),
        ("### Step A, after C", "### Step A"),
        ("- 0.5 points", "- 2 points"),
        ("at alpha*I", "at alpha*S"),
        ("I (1 - I/level)", "2 I (1 - I/level)"),
        ("I: 0.8 level to N", "I: 0.7 level to N"),
        ("function: halve", "function: double"),
    ],
)
def test_a_change_of_what_is_right_changes_the_fingerprint(tmp_path, old, new):
    assert Entry(edited(tmp_path, old, new)).question().fingerprint != Entry(SAMPLE).question().fingerprint


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("number: 100 level/N", "number: 100,0 level/N"),
        ("u: t + h", "u: t + h + 0,5 level - level/2"),
        ("I' = I (1 - I/level)", "I' = 0,01 level I (1 - I/level)/4,75"),
    ],
)
def test_a_decimal_comma_beside_a_name_is_read_as_one(tmp_path, old, new):
    with_comma = Entry(edited(tmp_path, old, new)).question().fingerprint
    assert with_comma == Entry(edited(tmp_path, old, new.replace(",", "."))).question().fingerprint


def test_a_fault_in_a_mistake_or_hint_of_one_variant_is_found(tmp_path):
    for old, new in [("answer: alpha | -alpha", "answer: 1/(N - 400)"), ("1. Halve", "1. {@ 1/(N - 400) @} Halve")]:
        assert "divides by 0" in faults(edited(tmp_path, old, new))[0]


def test_the_manuals_table_of_values_in_text_is_true():
    manual = (Path(__file__).parents[2] / "docs/exercise-files.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\$.*\$)` \| (\$.*\$) \|$", manual, re.MULTILINE)
    assert len(rows) >= 9
    for written, shown in rows:
        assert filled(written, a=1, b=-3, x=Fraction(2, 7)).split() == shown.split()


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("{@ 0.1 + 0.2 @} of {@ 10^5 @}", "0.3 of 100000"),
        ("${@ 10^5 @}$ or ${@ 2/10^5 @}$", r"$100\,000$ or $0.00002$"),
        ("{@ b @} and {@ 1/3 @}", r"$-3$ and $\frac{1}{3}$"),
        ("$5 - {@ b @}$, ${@ b @}^2$, $2^{@ 10 @}$", "$5 - (-3)$, $(-3)^2$, $2^{10}$"),
        ("$2{@ 3 @}$", r"$2 \cdot 3$"),
        (r"${@ -a @}t$ in ${@ a @}\text{ day}$", r"$-t$ in $1\text{ day}$"),
        ("$3{@ t + a @}$ and ${@ (a - 1) t + X - b @}$", "$3(t + 1)$ and $X + 3$"),
        (r"${@ t + a @} \cdot 2$, ${@ t + a @} X$, ${@ t + a @}/2$", r"$(t + 1) \cdot 2$, $(t + 1) X$, $(t + 1)/2$"),
        (
            r"${@ t + a @}{@ 2 @}$, ${@ t + a @}\beta$, ${@ t + a @} \le 2$",
            r"$(t + 1)2$, $(t + 1)\beta$, $t + 1 \le 2$",
        ),
        (r"$\beta{@ b @}$, $e^{t}{@ t + a @}$, $\ln {@ t + a @}$", r"$\beta(-3)$, $e^{t}(t + 1)$, $\ln (t + 1)$"),
        ("$1/{@ 2 t @}$, $2{@ 1/3 @}$", r"$1/(2 t)$, $2 \cdot \frac{1}{3}$"),
        (r"$\beta{@ a t @}$", r"$\beta t$"),
        (r"`f({@ b @}, {@ 10^5 @})` costs \$5", r"`f(-3, 100000)` costs \$5"),
        ("$x = {@ 2.5 to 0 places @}$, $y = {@ 2.5 to 2 places @}$", r"$x \approx 3$, $y = 2.5$"),
        ("$x = {@ 2.499 to 2 places @}$, $y = {@ 10^6/7 @}$", r"$x \approx 2.50$, $y \approx 142\,857$"),
        (r"$x = \mathbf{@ 2/3 to 1 place @}$", r"$x \approx \mathbf{0.7}$"),
        ("$x = {@ -0.001 to 1 place @}$", r"$x \approx 0.0$"),
    ],
)
def test_a_value_is_written_as_a_person_would(written, shown):
    assert " ".join(filled(written, a=1, b=-3).split()) == shown


SMALL = st.sampled_from([-3, -1, -0.5, 0, 0.1, 1, 2, 12, Fraction(2, 3), Fraction(-1, 7)])


@settings(derandomize=True, deadline=None, max_examples=60)
@given(SMALL, SMALL, SMALL)
def test_working_with_any_signs_stays_true(a, b, c):
    working = r"${@ a @} - {@ b @} \times {@ c @} + {@ b @}^2 + {@ c @} = {@ a - b c + b^2 + c @}$"
    assert false_sums(filled(working, a=a, b=b, c=c)) == []
    assert false_sums(filled(working.replace("+ c @}$", "+ c + 1 @}$"), a=a, b=b, c=c))


@settings(derandomize=True, deadline=None, max_examples=100)
@given(
    SMALL,
    SMALL,
    st.recursive(
        st.sampled_from(["a", "b", "t", "2"]),
        lambda inner: st.builds(
            str.format,
            st.sampled_from(["({} + {})", "({} - {})", "({} * {})", "({}/(1 + {}^2))", "((-{})^2 * exp({}/9))"]),
            inner,
            inner,
        ),
        max_leaves=6,
    ),
)
def test_putting_numbers_into_a_formula_agrees_with_sympy(a, b, formula):
    place = Text(formula, SAMPLE, 1)
    ours = typed(Scope(Setting("", place), {"a": a, "b": b}, "t").formula(place))
    theirs = sp.sympify(formula).subs({"a": sp.Rational(str(a)), "b": sp.Rational(str(b))})
    assert same(ours, str(theirs).replace("E", "e"), {"t": (0.5, 2)}), ours
