import json
import math

import numpy as np
import pytest

from viewer.compare.verdict import COLOR_ROUNDING, WRONG_COLOR, WRONG_COVERAGE, Verdict

BLACK = np.zeros((1, 4, 4), np.uint8)


def row(*flags):
    return np.array([flags], bool)


def test_each_pixel_has_the_first_reason_that_claims_it_and_the_figures_add_up():
    other = BLACK.copy()
    other[0, 1, 0], other[0, 2, 1] = 1, 200
    masks = {WRONG_COLOR: row(0, 0, 1, 0), COLOR_ROUNDING: row(0, 1, 1, 0), WRONG_COVERAGE: row(0, 0, 0, 0)}
    verdict = Verdict.from_masks(BLACK, other, row(1, 1, 1, 0), masks)
    assert [verdict.reason_at(x, 0) for x in range(4)] == [None, COLOR_ROUNDING, WRONG_COLOR, None]
    assert verdict.wrong_mask.tolist() == [[False, False, True, False]]
    assert verdict.figures() == {
        "covered": 3,
        "identical": 1,
        "permitted": 1,
        "wrong": 1,
        "reasons": {"wrong colour": 1, "colour rounding": 1},
        "largest_error": 200,
        "psnr": pytest.approx(10 * math.log10(255**2 / ((1 + 200**2) / 12)), abs=0.01),
    }


def test_equal_pictures_have_no_error_and_still_give_valid_json():
    verdict = Verdict.from_masks(BLACK, BLACK, row(1, 1, 0, 0), {})
    assert (verdict.largest_error, verdict.psnr, verdict.identical) == (0, math.inf, 2)
    assert json.loads(json.dumps(verdict.figures(), allow_nan=False))["psnr"] is None


def test_black_ink_on_a_transparent_canvas_counts_in_the_psnr_as_in_the_largest_error():
    inked = BLACK.copy()
    inked[0, 1, 3] = 255
    figures = Verdict.from_masks(BLACK, inked, row(0, 1, 0, 0), {WRONG_COVERAGE: row(0, 1, 0, 0)}).figures()
    assert (figures["largest_error"], figures["psnr"]) == (255, round(10 * math.log10(16), 2))
