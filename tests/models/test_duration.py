"""Lengths of illness against SciPy's distributions and against counting."""

import math

import numpy as np
import pytest
from scipy import special, stats

from epiworkbook import Duration

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("duration", "peer"),
    [
        (Duration.exponential(mean=4), stats.expon(scale=4)),
        (Duration.weibull(2.5, scale=7), stats.weibull_min(2.5, scale=7)),
        (Duration.weibull(0.5, mean=6), stats.weibull_min(0.5, scale=3)),
        (Duration.gamma(3, mean=6), stats.gamma(3, scale=2)),
        (Duration.gamma(0.5, mean=6), stats.gamma(0.5, scale=12)),
    ],
    ids=lambda value: repr(value) if isinstance(value, Duration) else "",
)
def test_smooth_durations(duration, peer):
    t = np.linspace(0.1, 30, 50)
    assert duration.mean == pytest.approx(peer.mean())
    assert duration.survival(t) == pytest.approx(peer.sf(t))
    assert duration.distribution(t) == pytest.approx(peer.cdf(t))
    assert duration.hazard(t) == pytest.approx(peer.pdf(t) / peer.sf(t))
    assert duration(0) == 1


def test_hazards_stay_right_where_survival_underflows():
    assert Duration.gamma(2, mean=2).hazard(5000) == pytest.approx(5000 / 5001, rel=1e-12)
    root = math.sqrt(900)  # the shape-1/2 survival is erfc(√t)
    expected = 1 / (math.sqrt(math.pi) * root * special.erfcx(root))
    assert Duration.gamma(0.5, mean=0.5).hazard(900) == pytest.approx(expected, rel=1e-12)
    assert Duration.exponential(4).hazard([0, 1e9]) == pytest.approx([0.25, 0.25])


def test_observed_illnesses():
    seen = Duration.empirical([15, 21, 17, 30, 24, 27])
    assert seen.mean == pytest.approx(134 / 6)
    assert seen.distribution([14.9, 15, 22, 30]) == pytest.approx([0, 1 / 6, 1 / 2, 1])
    assert seen.hazard([15, 16, 17, 21, 24, 27, 30]) == pytest.approx([1 / 6, 0, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 1])
    assert math.isnan(seen.hazard(31))
    assert Duration.fixed(5)([4.99, 5]).tolist() == [1, 0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Duration.exponential(0), "mean must be"),
        (lambda: Duration.weibull(2), "either scale or mean"),
        (lambda: Duration.gamma(-1, mean=2), "shape must be"),
        (lambda: Duration.empirical([]), "lengths must be"),
        (lambda: Duration.empirical([3, math.nan]), "lengths must"),
        (lambda: Duration.fixed(3).survival(-1), "t must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
