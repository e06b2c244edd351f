import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meshes.off.table import scan


def values_of(words):
    return scan([" ".join(words).encode()], "numbers").values


@pytest.mark.parametrize("form", ["%d", "%.6f", "%g", "%.15g", "%.17g", "%.19f", "%.18e", "%+.3f"])
def test_numbers_are_read_bit_for_bit_as_float_reads_them(form):
    random = np.random.default_rng(0)
    words = [form % value for value in random.normal(size=20_000) * 10.0 ** random.integers(-6, 22, 20_000)]
    assert values_of(words).tobytes() == np.array([float(word) for word in words]).tobytes()


def test_a_value_halfway_between_two_floats_rounds_to_the_even_one():
    words = [f"{2**52 + n}.5" for n in range(50)] + [f"{2**53 + n}.0" for n in range(50)]
    assert values_of(words).tolist() == [float(word) for word in words]


@given(
    st.lists(st.text("0123456789", min_size=1, max_size=25) | st.text("019.-+e/:", min_size=1), max_size=8)
)
def test_reading_stops_at_the_first_word_that_float_refuses(words):
    expected = []
    for word in words:
        try:
            expected.append(float(word))
        except ValueError:
            break
    assert values_of(words).tolist() == expected
