"""The outcome of comparing two pictures: every pixel is identical, permitted for a named reason, or wrong."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from raster.support.arrays import Bytes, Flags


@dataclass(frozen=True)
class Reason:
    """Why a pixel differs. Each kind of comparison defines its own, beside the rule that finds them."""

    name: str
    """A few lower-case words, for a legend or a JSON key."""
    explanation: str
    """One sentence, for whoever points at the pixel."""
    permitted: bool


COLOR_ROUNDING = Reason("colour rounding", "No channel differs by more than 1 level.", permitted=True)
SUBPIXEL_EDGE = Reason(
    "edge within sub-pixel precision",
    "An edge passes so near the pixel's centre that the driver's sub-pixel grid may put it on either side.",
    permitted=True,
)
WRONG_COVERAGE = Reason("wrong coverage", "One side drew here and the other did not.", permitted=False)
WRONG_COLOR = Reason("wrong colour", "The colours differ by more than any rule allows.", permitted=False)


@dataclass(frozen=True, eq=False)
class Verdict:
    first: Bytes
    """(H, W, 4) RGBA: the reference, such as the software picture."""
    second: Bytes
    """(H, W, 4) RGBA: the picture held against it, such as the GPU's."""
    drawn: Flags
    """(H, W): where either side drew."""
    reasons: tuple[Reason, ...]
    """Every reason that this kind of comparison can give, whether or not it came up."""
    codes: Bytes
    """(H, W): 0 for an identical pixel, and otherwise 1 + the place of its reason."""

    @classmethod
    def from_masks(cls, first: Bytes, second: Bytes, drawn: Flags, masks: Mapping[Reason, Flags]) -> Self:
        """Each (H, W) mask holds the pixels with that reason. Where masks overlap, the earlier one counts."""
        codes = np.zeros(drawn.shape, np.uint8)
        for code, mask in reversed(list(enumerate(masks.values(), start=1))):
            codes[mask] = code
        return cls(first, second, drawn, tuple(masks), codes)

    def reason_at(self, x: int, y: int) -> Reason | None:
        """None where the pixel is identical."""
        code = int(self.codes[y, x])
        return self.reasons[code - 1] if code else None

    @cached_property
    def counts(self) -> dict[Reason, int]:
        """The pixels with each reason, zeros included."""
        counts = np.bincount(self.codes[self.codes > 0], minlength=len(self.reasons) + 1)
        return dict(zip(self.reasons, counts[1:].tolist(), strict=True))

    @property
    def covered(self) -> int:
        return int(np.count_nonzero(self.drawn))

    @property
    def identical(self) -> int:
        """Among the covered pixels."""
        return int(np.count_nonzero(self.drawn & (self.codes == 0)))

    @property
    def permitted(self) -> int:
        return sum(count for reason, count in self.counts.items() if reason.permitted)

    @property
    def wrong(self) -> int:
        return sum(count for reason, count in self.counts.items() if not reason.permitted)

    @property
    def wrong_mask(self) -> Flags:
        """(H, W)."""
        return self.are_wrong(self.codes)

    def are_wrong(self, codes: Bytes) -> Flags:
        return np.array([False, *(not reason.permitted for reason in self.reasons)]).take(codes)

    @property
    def largest_error(self) -> int:
        """The greatest difference in any channel of any pixel, in levels."""
        return int(self._errors.max(initial=0))

    @property
    def psnr(self) -> float:
        """Decibels over the whole picture's RGB, and its alpha if that differs; inf for equal pictures."""
        channels = 4 if self._errors[:, 3].any() else 3
        squares = float(np.square(self._errors, dtype=np.float64).sum())
        return 10 * math.log10(255**2 * channels * self.codes.size / squares) if squares else math.inf

    def figures(self) -> dict[str, Any]:
        """Plain values for JSON, which has no infinity: `psnr` is None for equal pictures."""
        return {
            "covered": self.covered,
            "identical": self.identical,
            "permitted": self.permitted,
            "wrong": self.wrong,
            "reasons": {reason.name: count for reason, count in self.counts.items() if count},
            "largest_error": self.largest_error,
            "psnr": round(self.psnr, 2) if math.isfinite(self.psnr) else None,
        }

    @cached_property
    def _errors(self) -> Bytes:
        """(N, 4) for the pixels whose colours differ."""
        differing = colors_differ(self.first, self.second)
        return channel_errors(self.first[differing], self.second[differing])


def colors_differ(first: Bytes, second: Bytes) -> Flags:
    """(H, W) for two (H, W, 4) pictures, comparing whole pixels at once."""
    a, b = (np.ascontiguousarray(picture).view(np.uint32)[..., 0] for picture in (first, second))
    return np.asarray(a != b)


def channel_errors(first: Bytes, second: Bytes) -> Bytes:
    """The absolute differences, in the same shape."""
    return np.maximum(first, second) - np.minimum(first, second)
