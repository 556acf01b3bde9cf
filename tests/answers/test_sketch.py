import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epiworkbook.answers import Ends, Mistake, Passes, Sketch
from epiworkbook.figures.render.paper import backdrop
from tests.answers import hands
from tests.answers.hands import CIRCLE, DISC, LOGISTIC_SIGNS, ORBIT, RIGHT, SLOPE, WRONG, drawn

PLANE = {"X": (-3, 3), "Y": (-3, 3)}
TYPED_ORBIT = [(950, 50), (700, 180), (400, 250), (200, 170), (100, 0)]


def ruled(kind, *curves):
    return kind.frame.write([kind.frame.to_shares(curve) for curve in curves])


@pytest.mark.parametrize("case", RIGHT)
def test_right_sketches_pass_in_a_shaky_hand(case):
    kind, curves = RIGHT[case]
    assert kind.judge(kind.right_answer).status == "correct"
    for seed in range(20):
        assert kind.judge(drawn(kind, curves, seed)).message == "", seed


@pytest.mark.parametrize("case", WRONG)
def test_wrong_sketches_fail_for_their_own_reason(case):
    kind, curves, reasons = WRONG[case]
    for seed in range(8):
        verdict = kind.judge(drawn(kind, curves, seed))
        assert verdict.status in ("wrong", "partial"), seed
        assert verdict.mistake in ([reasons] if isinstance(reasons, str) else reasons), seed


@pytest.mark.parametrize("case", ["disc", "circle", "saddle", "orbit", "spiral", "growth", "slope"])
def test_the_true_curve_agrees_with_scipy(case):
    kind, curves = RIGHT[case]
    for ours, theirs in zip(kind.strokes(kind.right_answer), curves, strict=True):
        theirs = kind.frame.to_shares(theirs)
        finely = np.linspace(theirs[:-1], theirs[1:], 40).reshape(-1, 2)
        assert np.linalg.norm(ours[:, None] - finely, axis=2).min(axis=1).max() < 0.004


def test_a_solution_may_not_run_straight_into_a_stationary_one():
    answer = ruled(
        LOGISTIC_SIGNS,
        hands.ABOVE,
        [(0, -1.5), (2.5, 1)],
        hands.BELOW[hands.BELOW[:, 1] > -4.2],
        *hands.LEVELS,
    )
    assert "full speed" in LOGISTIC_SIGNS.judge(answer).message


def test_growth_that_is_fastest_at_the_start_is_not_logistic():
    saturating = ruled(hands.GROWTH, hands.graph(lambda t: 100 - 98 * np.exp(-t / 2.5), 0, 12))
    assert hands.GROWTH.judge(saturating).mistake == "steepest in the wrong place"


def test_curves_and_stationary_solutions_may_be_dashed():
    dashes = [[(t, X), (t + 0.15, X)] for X in (1, -2) for t in np.arange(0, 3, 0.3)]
    curves = LOGISTIC_SIGNS.right_answer.split(";")[:3]
    answer = ";".join([*curves, ruled(LOGISTIC_SIGNS, *dashes).removeprefix("v1")])
    assert LOGISTIC_SIGNS.judge(answer).status == "correct"
    circle = hands.spiral(0, 1)
    assert CIRCLE.judge(ruled(CIRCLE, *(circle[n : n + 14] for n in range(0, 300, 20)))).status == "correct"


def test_a_corner_is_a_fault_only_where_the_true_curve_has_none():
    axes, tent = {"t": (-2, 2), "y": (-1, 3)}, "-2,0 0,2 2,0"
    assert Sketch(axes, graph="2 - abs(t)").judge(tent).status == "correct"
    assert "Near (0, 2) your curve has a corner" in Sketch(axes, graph="2 - t^2/2").judge(tent).message


def test_a_double_root_is_a_stationary_solution_too():
    kind = Sketch({"t": (0, 3), "X": (-1, 2.3)}, equation="(X - 1)^2", start=[(0, -0.5)], stationary=True)
    assert kind.right_answer.endswith("; 0,1 3,1")


def test_solutions_of_one_equation_may_not_cross_each_other():
    kind = Sketch({"t": (0, 1), "X": (0, 1)}, equation="0.3 + X/9", start=[(0, 0.1), (0, 0.3)])
    assert kind.judge("0,0.1 1,0.4; 0,0.3 1,0.7").status == "correct"
    assert "Two of your curves cross" in kind.judge("0,0.1 1,0.9; 0,0.3 1,0.6").message


def test_each_right_curve_earns_its_share():
    verdict = DISC.judge(DISC.right_answer.split(";")[0])
    assert (verdict.status, verdict.credit) == ("partial", 0.5)
    assert "(0, 1)" in verdict.message


def test_a_graph_that_misses_its_point_is_told_of_that_point():
    kind = Sketch({"t": (-2, 2), "y": (-3, 3)}, graph="t", through=[(1, 1)])
    assert kind.judge("-2,2 2,-2").message == "None of your curves goes through the point (1, 1)."


def test_a_long_list_of_points_is_judged_to_its_end():
    kind = Sketch({"t": (0, 2500), "y": (0, 3)}, graph="1")
    assert kind.judge([(t, 1) for t in range(2500)]).status == "correct"


def test_an_author_can_ask_for_more_and_say_it_in_their_own_words():
    ellipse = ruled(CIRCLE, hands.spiral(0, 1) * (1, 0.5))
    circle = {"system": ("-Y", "X"), "start": [(2, 0)]}
    strict = Sketch(PLANE, **circle, within=0.08, feedback={"distance": "How far out?"})
    passing = Sketch(PLANE, **circle, features=[Passes(x=0, y=2, feedback="How high?")])
    known = Sketch(PLANE, **circle, mistakes=[Mistake("half", "2,0 1.4,1.4 0,2", "And then?")])
    assert [kind.judge(ellipse).message for kind in (CIRCLE, strict, passing)] == [
        "",
        "How far out?",
        "How high?",
    ]
    assert known.judge(ruled(CIRCLE, hands.spiral(0, 0.6))).mistake == "half"
    assert len({json.dumps(kind.specification()) for kind in (CIRCLE, known, strict, passing)}) == 3


@pytest.mark.parametrize(
    "answer",
    [
        "v1 950,50 700,180 400,250; 400,250 200,170 100,0",  # the stored format, version 1
        "(950, 50), (700, 180), (400, 250), (200, 170), (100, 0)",
        "[950; 50] [700; 180,5] [400; 250] [200; 170] [100; −0]",
        "950, 50\n700, 180\n400, 250\n200, 170\n1e2, 0",
        TYPED_ORBIT,
        [TYPED_ORBIT[:3], TYPED_ORBIT[2:]],
        np.array(TYPED_ORBIT),
    ],
)
def test_points_are_read_as_people_give_them(answer):
    assert ORBIT.judge(answer).status == "correct"


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ("950,50 oops", "`oops`"),
        ("1,2,3", "could not find a point"),
        ("v2 1,2", "newer"),
        ("1e99,0", "far outside"),
        ("1,2 " * 6000, "too many points"),
        ("0,0 1000,400 " * 100, "too many lines"),
        (3, "Draw on the pad"),
        ([["a", "b"]], "Draw on the pad"),
    ],
)
def test_what_is_not_a_drawing_is_refused_with_the_cause(answer, words):
    verdict = ORBIT.judge(answer)
    assert verdict.status == "unreadable" and words in verdict.message


def test_a_picture_is_the_same_bytes_each_time_and_styles_nothing_else_on_its_page():
    picture = ORBIT.picture(TYPED_ORBIT)
    backdrop.cache_clear()
    assert ORBIT.picture(TYPED_ORBIT) == picture
    assert "<style" not in picture and "var(" not in picture


def test_the_picture_marks_faults_and_shows_the_truth_only_once_earned():
    def shown(answer, **options):
        nodes = list(ElementTree.fromstring(ORBIT.picture(answer, **options)).iter())
        classes = [node.get("class", "").split()[-1:] for node in nodes if any(inner.get("d") for inner in node.iter())]
        return {name for name in ("ink", "fault", "truth") if [name] in classes}

    wrong = "950,50 400,250 0,0"
    assert shown(TYPED_ORBIT) == {"ink", "truth"}
    assert shown(wrong) == {"ink", "fault"}
    assert shown(TYPED_ORBIT, marked=False) == shown(wrong, marked=False) == {"ink"}
    assert shown(None) == shown("<script>") == set()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"start": [(1, 1)]}, "exactly one"),
        ({"equation": "Y"}, "at least one point"),
        ({"equation": "Y", "start": (1, 1)}, "lists of points"),
        ({"equation": "Y", "start": [(9, 1)]}, "within the axes"),
        ({"equation": "Y", "start": [(1, 1)], "feedback": {"peak": ""}}, "no key 'peak'"),
        ({"equation": "Y", "start": [(1, 1)], "features": [Ends(y=0, curve=1, feedback="")]}, "curve"),
    ],
)
def test_an_authors_slip_is_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        Sketch(PLANE, **options)


SHARE = st.floats(-0.2, 1.2) | st.sampled_from([0, 0.125, 0.5, 5 / 6, 0.95, 1])


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.lists(st.tuples(SHARE, SHARE), min_size=1, max_size=4), max_size=4), st.text(max_size=20))
def test_any_scribble_or_text_gets_a_verdict_and_a_picture(strokes, text):
    for kind in (LOGISTIC_SIGNS, DISC, CIRCLE, ORBIT, SLOPE, hands.SPIRAL, hands.GROWTH):
        for answer in (kind.frame.write([np.array(stroke) for stroke in strokes]), text):
            verdict = kind.judge(answer)
            assert verdict.status in ("correct", "unanswered") or verdict.message
            assert not re.search(r"\bnan", kind.picture(answer))
