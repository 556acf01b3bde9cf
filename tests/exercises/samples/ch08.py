import numpy as np

from epiworkbook.models import Logistic

SAMPLES = {
    "polynomial-forecast": {
        "parameters": (["(18, 3)", "18; 3", "a = 18, b = 3"], ["(3, 18)", "(18, -3)"]),
        "end": (["6"], ["3"]),
        "total": (["110"], ["108"]),
    },
    "stable-or-unstable": {
        "stable": (["{7, 0}", "y = 0 or y = 7"], ["2", "7"]),
        "unstable": (["2"], ["0; 2", "none"]),
    },
    "logistic-sketch": {
        "steepest": (["300", "600/2"], ["600", "150"]),
        "sketch": (
            ["0,30 1,70 2,170 3,310 4,450 5,540 6,580 8,595; 0,950 0.5,780 1,690 2,630 4,605 8,603"],
            [
                "0,30 8,900; 0,950 8,100",
                "0,30 0.5,200 1,320 2,460 3,530 5,590 8,600; 0,950 0.5,780 1,690 2,630 4,605 8,603",
                "0,30 1,70 2,170 3,310 4,450 5,540 6,580 8,595",
            ],
        ),
    },
    "sis-is-logistic": {
        "rate": (["βN − α", "beta(N - alpha/beta)"], ["βN", "α - βN"]),
        "capacity": (["(βN - α)/β"], ["N", "N - β/α"]),
        "town": (["1500"], ["500"]),
    },
    "ceiling-from-three": {"ceiling": (["210"], ["200", "75"]), "endless": (["90"], ["50"])},
    "block-sums": {"estimate": ([lambda counts: Logistic.from_block_sums(counts).K], [lambda counts: np.max(counts)])},
    "hidden-ceiling": {
        "total": (["98.06", "98"], ["100", "97"]),
        "visible": (["1001", "1000"], ["1251", "4000"]),
    },
}
