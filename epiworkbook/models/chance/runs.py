"""Many runs of one model by chance."""

import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from .. import checks
from ..checks import Array
from ..disease import case_flows, disease_of
from ..display import State, keywords, rounded
from ..network import Network
from ..run import Run
from .plotting import plot_runs

MOST_KEPT = 250_000_000  # runs × times × flows


def checked_request(
    given: Mapping[str, Any], compartments: Sequence[str], runs: Any, seed: Any
) -> tuple[list[int], int, int]:
    """The starting size of every compartment; the number of runs; and the seed, or one short enough to type again."""
    for name in {"runs", "seed"} & set(compartments):
        raise ValueError(f"simulate has its own use for {name}=. Give that compartment another name.")
    sizes = checks.start(given, compartments)
    for name, size in zip(compartments, sizes, strict=True):
        if not size.is_integer() or size > 1e15:
            raise ValueError(f"simulate moves whole people, so {name} must be a whole number up to 10¹⁵, not {size!r}.")
    seed = secrets.randbelow(10**9) if seed is None else seed
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise ValueError(f"seed must be a whole number, 0 or more, as in seed=1, not {seed!r}.")
    return [int(size) for size in sizes], checks.steps("runs", runs, 1), int(seed)


def check_room(runs: int, times: int, flows: int, advice: str) -> None:
    if runs * times * flows > MOST_KEPT:
        raise ValueError(
            f"{runs:,} runs at {times:,} times are too many numbers to keep. "
            f"Use runs={MOST_KEPT // (times * flows)} or fewer, or {advice}."
        )


class Runs:
    """Runs by chance: ``runs.t`` holds the times, and ``runs["I"]`` has a row of whole numbers for each run."""

    def __init__(self, seed: int, smooth: Run, network: Network, play: Callable[[Array], Any]) -> None:
        """``smooth`` is the same model and start without chance. ``play`` counts the events up to some times."""
        self.seed, self.model, self.t, self.compartments = seed, smooth.model, smooth.t, smooth.compartments
        self.start = State({name: int(size) for name, size in smooth.start.items()})
        self._smooth, self._network, self._play = smooth, network, play
        self._counts = play(self.t)  # [flow, run, time]: how many have taken it so far

    def __iter__(self) -> Iterator[str]:
        return iter(self.compartments)

    def __getitem__(self, name: str) -> Any:
        if isinstance(name, Integral):
            raise ValueError(f'Name a compartment first, and then the run: runs["{self.compartments[0]}"][{name}].')
        checks.known([name], self.compartments, "compartment")
        return self._sizes(name, self._counts)

    def at(self, t: Any) -> State:
        """Each compartment in every run, at one time or at each of a list of times."""
        counts = self._counts_at(t)
        return State({name: self._sizes(name, counts) for name in self.compartments})

    def total(self, flow: str, t: Any = None) -> Any:
        """How many have passed along ``flow`` in each run since the start, at each of ``runs.t`` or at ``t``."""
        checks.known([flow], self._network.names, "flow")
        counts = self._counts if t is None else self._counts_at(t)
        return counts[[one.name == flow for one in self._network.flows]].sum(axis=0, dtype=np.int64)

    def final_sizes(self, *flows: str) -> Any:
        """How many caught the disease in each run, not counting the first cases. ``flows`` name what to count."""
        return sum(self.total(flow, self.t[-1]) for flow in dict.fromkeys(flows or case_flows(self._network)))

    @cached_property
    def note(self) -> str:
        """Says so if the final sizes are not yet final."""
        disease, end = disease_of(self._network), self.at(self.t[-1])
        going = np.count_nonzero(sum(end[self.compartments[i]] for i in disease.infected)) if disease else 0
        runs = self._counts.shape[1]
        return f"The outbreak is not over by t = {rounded(self.t[-1])} in {going:,} of {runs:,} runs." * bool(going)

    def plot(self, compartment: str | None = None, *, flow: str | Sequence[str] = ()) -> Any:
        """A figure of one compartment in every run, with a band; and of the final sizes, counted along ``flow``."""
        disease = disease_of(self._network)
        usual = "I" if "I" in self.compartments else self.compartments[disease.infectious[0] if disease else -1]
        flows, note = [flow] if isinstance(flow, str) else list(flow), self.note
        try:
            sizes = self.final_sizes(*flows)
        except ValueError:
            if flows:
                raise
            sizes = None
            if disease:
                example = self._network.flows[disease.infections[0]].name
                note += f' To see final sizes, say what to count: plot(flow="{example}").'
        name = compartment or usual
        return plot_runs(name, self[name], self._smooth, sizes, note.strip())

    def _sizes(self, name: str, counts: Any) -> Any:
        sizes = np.full(counts.shape[1:], self.start[name], dtype=np.int64)
        for flow, count in zip(self._network.flows, counts, strict=True):
            if flow.target == name:
                sizes += count
            elif flow.source == name:
                sizes -= count
        return sizes

    def _counts_at(self, t: Any) -> Any:
        times = np.minimum(self._smooth._covered(t), self.t[-1])
        if np.isin(times, self.t).all():
            return self._counts[..., np.searchsorted(self.t, times)]
        increasing = np.unique(times)
        check_room(self._counts.shape[1], len(increasing), len(self._counts), "fewer times")
        return self._play(increasing)[..., np.searchsorted(increasing, times)]

    def __repr__(self) -> str:
        count, span = self._counts.shape[1], f"t = {rounded(self._smooth.t_start)} to {rounded(self.t[-1])}"
        what = f"{count:,} run{'s' * (count != 1)} of {type(self.model).__name__} by chance"
        note = f". {self.note.rstrip('.')}" if self.note else ""
        return f"<{what} from {keywords(self.start)}; {span}; seed={self.seed}{note}>"
