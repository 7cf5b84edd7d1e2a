import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc.units import parse_quantity


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("300Nm", "Nm", 300), ("0,3 kN·m", "Nm", 300), ("100 lbf*ft", "Nm", 135.581795),
        ("150 hp", "kW", 111.854981), ("3500 1/min", "rpm", 3500), ("20°", "deg", 20), ("176 °F", "°C", 80),
        ("2 in", "mm", 50.8), ("1 year", "h", 8766),
    ],
)  # fmt: skip
def test_quantities_convert(text, unit, value):
    assert parse_quantity(text, unit) == pytest.approx(value)


@pytest.mark.parametrize("given", [300, "300", "300 N", "1,450 Nm", "nan Nm", "2*150 Nm", "1e999 Nm", True])
def test_what_is_no_torque_is_refused(given):
    with pytest.raises(ValueError, match=r"expected|ambiguous"):
        parse_quantity(given, "Nm")


@given(st.text("0123456789.,eE-+*/^ Nmk°µ()", max_size=12))
def test_any_text_gives_a_finite_number_or_a_message(text):
    try:
        assert math.isfinite(parse_quantity(text, "Nm"))
    except ValueError as error:
        assert repr(text) in str(error) or "found" in str(error) or "ambiguous" in str(error)
