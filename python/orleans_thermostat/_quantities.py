"""Takes apart the quantities of pint, astropy, unyt and xarray by their attributes, so that none of these is imported."""

import re
from types import SimpleNamespace
from typing import Any

ENERGIES = ["ueV", "meV", "eV", "keV", "MeV", "GeV", "mHa", "Ha", "pK", "nK", "uK", "mK", "K", "Hz", "kHz", "MHz"]
LENGTHS = ["fm", "nm", "um", "a0"]
OTHERS = ["rad/s", "krad/s", "u", "m_e", "mT", "T"]
OF_OSCILLATOR = ["hbar omega", "oscillator length", "oscillator lengths", "oscillator units"]

# The command forgives letter case and spaces, so it would read MK as mK, and N m as nm. It is given only units that mean what they say.
SYMBOLS = {
    **{symbol: symbol for symbol in ENERGIES + LENGTHS + OTHERS + OF_OSCILLATOR},
    **{f"{energy} {length}": f"{energy} {length}" for energy in ENERGIES for length in LENGTHS},
    **{f"{length} {energy}": f"{energy} {length}" for energy in ENERGIES for length in LENGTHS},
    **{f"{length}3": f"{length}^3" for length in LENGTHS},
    **{f"{energy}/c2": f"{energy}/c^2" for energy in ENERGIES},
    **dict.fromkeys(["", "1", "dimensionless"], ""),
}

# How the libraries spell the parts of those symbols.
SPELLINGS = {
    **{"pico": "p", "nano": "n", "micro": "u", "\u00b5": "u", "\u03bc": "u", "milli": "m", "kilo": "k", "mega": "M", "giga": "G"},
    **{"kelvin": "K", "hertz": "Hz", "tesla": "T", "electron_volt": "eV", "hartree": "Ha", "E_h": "Ha"},
    **{"meter": "m", "a_0": "a0", "bohr": "a0", "amu": "u", "Da": "u", "M_e": "m_e", "**": "", "^": ""},
}

ADVICE = f"Convert it to one of {', '.join(ENERGIES + LENGTHS + OTHERS)}, or to a product such as meV nm."


def split(value: Any) -> tuple[object, str]:
    """What the value holds, and the text of its unit, which is empty if it has none.

    Raises:
        ValueError: It has a unit, and its numbers cannot be found.
    """
    # These are xarray and pandas, where any other attribute may be an entry. The data of a DataArray may be a quantity itself.
    if isinstance(labels := getattr(value, "attrs", None), dict):
        held = value.compute().data if hasattr(type(value), "dims") else value
        return held, _text(labels.get("units", labels.get("unit")))

    # The cells in a row of an astropy table are bare, and their units stay with the columns.
    if hasattr(value, "colnames") and hasattr(value, "table"):
        return [SimpleNamespace(value=value[name], unit=getattr(value.table[name], "unit", None) or "") for name in value.colnames], ""

    # NumPy would list its finest times as bare integers.
    if getattr(getattr(value, "dtype", None), "kind", None) in ("m", "M"):
        return str(value), ""

    unit = getattr(value, "units", getattr(value, "unit", None))
    if unit is None:
        return value, ""
    for name in ("magnitude", "value"):
        if hasattr(value, name):
            return getattr(value, name), _text(unit)
    raise ValueError(f'a {type(value).__name__} in {_text(unit)} cannot be read. Write each number as text with its unit, such as "4 K".')


def symbol_of(unit: str) -> str:
    """The unit as a study file has it.

    Raises:
        ValueError: A study file has no such unit.
    """
    tight = re.sub(r"\s*(\*\*|\^|/)\s*", r"\1", unit)
    factors = re.sub("|".join(map(re.escape, SPELLINGS)), lambda part: SPELLINGS[part[0]], tight).replace("*", " ").split()
    if (symbol := SYMBOLS.get(unit, SYMBOLS.get(" ".join(factors)))) is None:
        raise ValueError(f"'{unit}' is not a unit that a study can have. {ADVICE}")
    return symbol


def _text(unit: object) -> str:
    """The text of a pint unit follows the user's settings, unless its plain symbols are asked for."""
    if unit is None:
        return ""
    try:
        return format(unit, "~C")
    except (TypeError, ValueError):
        return str(unit)
