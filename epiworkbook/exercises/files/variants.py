"""The numbers that an exercise can be set with, and the ways to choose among them."""

import hashlib
import json
import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import count, islice

from .outline import Setting, Text
from .values import Scope, plain

Numbers = Mapping[str, float]

_NUMBER = r"[-+−]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"
_CHOICES = re.compile(rf"(?P<own>{_NUMBER})|(?:(?P<beside>{_NUMBER})\s+or\s+)?\[(?P<listed>.+)\]")
_ITEM = re.compile(rf"({_NUMBER})(?:\s+to\s+({_NUMBER})(?:\s+by\s+({_NUMBER}))?)?")
_HOW = "Write one number, a list such as `[0.25, 0.1, 0.5]` or `[2 to 20 by 2]`, or `3 or [2, 4, 5]`."
_MOST_DRAWS = 1000
_LONGEST_LIST = 10_000


class Variants:
    def __init__(self, id: str, settings: Setting) -> None:
        self._id, self._settings = id, settings
        self._conditions = settings.listed("only if")
        self.own: dict[str, float] = {}
        """The workbook's numbers."""
        self.choices: dict[str, list[float]] = {}
        """For each number that varies, what it may be."""
        for name, setting in settings.pairs("numbers", "alpha: [0.25, 0.1, 0.5]").items():
            if (found := _CHOICES.fullmatch(setting.single.text)) is None:
                raise setting.value.fault(_HOW)
            if found["listed"]:
                self.choices[name] = _listed(setting.value.saying(found["listed"]))
            own = found["own"] or found["beside"]
            self.own[name] = plain(_exact(own)) if own else self.choices[name][0]

    def _is_other(self, drawn: Numbers) -> bool:
        """The workbook's own numbers are left out, because their solution is public."""
        numbers = {**self.own, **drawn}
        if numbers == self.own:
            return False
        return not self._conditions or all(map(Scope(self._settings, numbers).holds, self._conditions))

    def draw(self, seed: str) -> dict[str, float]:
        """Numbers for one student."""
        for attempt in range(_MOST_DRAWS):
            drawn = {
                name: values[_hashed(seed, self._id, name, attempt) % len(values)]
                for name, values in self.choices.items()
            }
            if not drawn or self._is_other(drawn):
                return drawn
        raise self._too_few()

    def numbered(self, variant: int) -> dict[str, float]:
        """0 is the workbook's own. The others all differ, until they run out and start again."""
        if not variant or not self.choices:
            return {}
        others = list(islice(self.others(), variant))
        if not others:
            raise self._too_few()
        return others[(variant - 1) % len(others)]

    def others(self) -> Iterator[dict[str, float]]:
        """Every allowed choice but the workbook's, once, with neighbours far apart."""
        total = math.prod(map(len, self.choices.values()))
        # A stride that shares no factor with the total visits each choice once.
        stride = next(n for n in count(total * 618 // 1000) if math.gcd(n, total) == 1)
        for step in range(total):
            place, drawn = _hashed(self._id) + step * stride, {}
            for name, values in self.choices.items():
                place, index = divmod(place, len(values))
                drawn[name] = values[index]
            if self._is_other(drawn):
                yield drawn

    def _too_few(self) -> ValueError:
        place = self._conditions[0] if self._conditions else self._settings.need("numbers", "").value
        return place.fault("Almost no other choice of the `numbers` is allowed. Add to them, or ask less in `only if`.")


def _listed(text: Text) -> list[float]:
    if re.search(r"\d,\d", text.text):
        raise text.fault("Is this a decimal comma? Write decimals with a point, and put a space after each comma.")
    values: list[Fraction] = []
    for item in re.split("[,;]", text.text):
        if (found := _ITEM.fullmatch(item.strip())) is None:
            raise text.fault(f"`{item.strip()}` is not a number. {_HOW}")
        first, last, step = _exact(found[1]), _exact(found[2] or found[1]), _exact(found[3] or "1")
        if step <= 0 or not 0 <= (last - first) / step < _LONGEST_LIST:
            raise text.fault(f"`{item.strip()}` must count upwards, in fewer than {_LONGEST_LIST:,} steps.")
        values += [first + step * index for index in range((last - first) // step + 1)]
    return [plain(value) for value in dict.fromkeys(values)]


def _exact(digits: str) -> Fraction:
    return Fraction(digits.replace("−", "-"))


def _hashed(*pieces: object) -> int:
    """Unlike `random`, a hash gives the same choice under every version of Python."""
    return int.from_bytes(hashlib.sha256(json.dumps(pieces).encode()).digest()[:8])
