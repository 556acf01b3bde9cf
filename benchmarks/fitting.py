"""How long the published fits take, and how often 95% intervals hold the truth, beside SciPy's curve_fit.

Run from the repository's root: python -m benchmarks.fitting [RUNS]
"""

import statistics
import sys
import time
from collections.abc import Callable

import numpy as np
from scipy.optimize import curve_fit
from scipy.stats import t as student

import epiworkbook as ew
from tests.fitting.simulation import DAYS, SCENARIOS, Scenario


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def peer_coverage(scenario: Scenario, runs: int) -> dict[str, float]:
    """The usual recipe: least squares, started here at the true values, and the covariance that it returns."""
    truth = np.array(list(scenario.truth.values()))
    critical = student.ppf(0.975, len(DAYS) - len(truth))
    hits = []
    for seed in range(runs):
        best, covariance = curve_fit(scenario.curve, DAYS, scenario.draw(seed), truth, epsfcn=1e-10)
        hits.append(abs(best - truth) <= critical * np.sqrt(np.diag(covariance)))
    return dict(zip(scenario.truth, np.mean(hits, axis=0), strict=True))


def shares(coverage: dict[str, float]) -> str:
    return ", ".join(f"{name} {share:.1%}" for name, share in coverage.items())


def main(runs: int) -> None:
    school, eyam, bombay = map(ew.load_outbreak, ["boarding-school", "eyam", "bombay"])
    fits = {
        "boarding school": lambda: ew.fit(ew.SIR, school.t, {"I": school["in bed"]}, start={"S": 762, "I": 1}),
        "Eyam": lambda: ew.fit(ew.SIR, eyam.t, eyam.series, start={"S": 254, "I": 7}),
        "Bombay": lambda: ew.fit(ew.Logistic, bombay.t, bombay["deaths"], counts_are="new"),
    }
    for name, fit in fits.items():
        print(f"{name}: {seconds(fit):.2f} s, with the search for starting values and the intervals")
    print(f"\nCoverage over {runs} simulated outbreaks; chance alone moves it by ±{1.96 * (0.0475 / runs) ** 0.5:.1%}")
    for name, scenario in SCENARIOS.items():
        print(f"{name}\n  ew.fit     {shares(scenario.coverage(runs))}")
        print(f"  curve_fit  {shares(peer_coverage(scenario, runs))}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 400)
