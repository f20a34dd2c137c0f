"""Daily equivalent irradiation as a linear function of the weather (Martín Fernández 2017).

H is the horizontal irradiation in kWh/m², T the temperature in kelvin, W the relative humidity in
per cent, v the wind speed in m/s, G the usable irradiation on the panels and α their tilt.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from windreport.core.arrays import BoolArray, FloatArray

CONSTANT, TILT, PLANE_MODEL = "const", "cos_tilt", "poa"
MODELS = {
    "1": ("T", "W", "v", "H"),
    "2": ("T", "W", "v", "H", "T2", "W2", "v2", "H2"),
    "3": ("T", "H", "H2", "sqrt_H"),
    "4": ("T", "H", "H2"),
    "5": ("T", "H", "sqrt_H"),
    "6": ("T", "sqrt_H"),
    "7": ("sqrt_H",),
    PLANE_MODEL: ("G", "T"),
}
TILT_MODELS = ("5", "7")
SIGNIFICANCE = 0.05
PUBLISHED_TILTS_DEG, AMORPHOUS_TILT_DEG = (6.0, 30.0), 15.0
_PUBLISHED: dict[str, dict[str, dict[str, float]]] = {
    "crystalline_30": {
        "5": {CONSTANT: 12.414, "T": -0.0566, "H": -0.3787, "sqrt_H": 4.9226},
        "7": {CONSTANT: -1.4823, "sqrt_H": 2.9759},
    },
    "crystalline_tilt": {
        "5": {CONSTANT: 16.6591, "T": -0.0390, "H": 0.2799, "sqrt_H": 2.0536, TILT: -7.6050},
        "7": {CONSTANT: 5.3887, "sqrt_H": 2.8238, TILT: -7.7662},
    },
    "amorphous_15": {
        "5": {CONSTANT: 5.8067, "T": -0.0274, "H": 0.1318, "sqrt_H": 2.6517},
        "7": {CONSTANT: -1.9959, "sqrt_H": 2.9354},
    },
}
Terms = Mapping[str, FloatArray]


@dataclass(frozen=True)
class Coefficient:
    value: float
    t: float
    p: float


@dataclass(frozen=True)
class Regression:
    """A least-squares fit after elimination. Errors are in per cent of the observed mean."""

    days: int
    coefficients: dict[str, Coefficient]
    eliminated: tuple[str, ...]  # in the order in which they were dropped
    unavailable: tuple[str, ...]  # terms of the model that were not measured
    r2: float
    adjusted_r2: float
    f: float
    f_p: float
    rmse_pct: float
    bias_pct: float

    @property
    def values(self) -> dict[str, float]:
        return {name: c.value for name, c in self.coefficients.items()}


def terms_of(weather: Terms) -> dict[str, FloatArray]:
    """Every term that can be formed from the given variables, of which H is required."""
    squares = {f"{name}2": weather[name] ** 2 for name in "TWvH" if name in weather}
    return {CONSTANT: np.ones(weather["H"].size), **weather, **squares} | {
        "sqrt_H": np.sqrt(weather["H"])
    }


def possible_models(terms: Terms) -> dict[str, tuple[str, ...]]:
    """The models that the terms allow. One that lacks terms is dropped if it repeats another."""
    left = {name: tuple(t for t in model if t in terms) for name, model in MODELS.items()}
    if "G" not in terms:
        del left[PLANE_MODEL]
    distinct = {left[name]: name for name in sorted(left, key=lambda n: left[n] == MODELS[n])}
    tilt = (TILT,) if TILT in terms else ()
    return {n: MODELS[n] + tilt * (n in TILT_MODELS) for n in left if n in distinct.values()}


def design(terms: Terms, names: Sequence[str]) -> FloatArray:
    return np.column_stack([terms[name] for name in names])


def estimate(coefficients: Mapping[str, float], terms: Terms) -> FloatArray:
    """Equivalent irradiation in kWh/m²: never negative, and nothing on a day without light."""
    value = design(terms, list(coefficients)) @ np.array(list(coefficients.values()))
    return np.where(terms["H"] == 0, 0, np.maximum(value, 0))


def fit(terms: Terms, observed: FloatArray, model: Sequence[str], use: BoolArray) -> Regression:
    """Ordinary least squares; while a term has p > 0.05, the worst is dropped.

    The constant always stays, and so does the last term.
    """
    from statsmodels.regression.linear_model import OLS

    measured = [name for name in model if name in terms]
    names: list[str] = []
    for name in measured:  # a term that is constant, or follows from the others, has no coefficient
        table = design(terms, [CONSTANT, *names, name])[use]
        scaled = table / np.maximum(np.linalg.norm(table, axis=0), 1e-12)
        if np.linalg.matrix_rank(scaled, tol=1e-9) == table.shape[1]:
            names.append(name)
    eliminated = [name for name in measured if name not in names]
    with np.errstate(all="ignore"):
        while True:
            result = OLS(observed[use], design(terms, [CONSTANT, *names])[use]).fit()
            p = np.nan_to_num(result.pvalues[1:], nan=1)
            if len(names) <= 1 or p.max() <= SIGNIFICANCE:
                break
            eliminated.append(names.pop(int(p.argmax())))
        rows = zip([CONSTANT, *names], result.params, result.tvalues, result.pvalues, strict=True)
        coefficients = {name: Coefficient(*map(float, row)) for name, *row in rows}
        values = {name: c.value for name, c in coefficients.items()}
        error = 100 * (estimate(values, terms) - observed)[use] / observed[use].mean()
        return Regression(
            days=int(use.sum()),
            coefficients=coefficients,
            eliminated=tuple(eliminated),
            unavailable=tuple(name for name in model if name not in terms),
            r2=float(result.rsquared),
            adjusted_r2=float(result.rsquared_adj),
            f=float(result.fvalue),
            f_p=float(result.f_pvalue),
            rmse_pct=float(np.sqrt(np.mean(error**2))),
            bias_pct=float(error.mean()),
        )


def published_case(amorphous: bool, tilt_deg: float) -> str:
    """Which published coefficients come nearest to a plant."""
    if amorphous:
        return "amorphous_15"
    return "crystalline_30" if tilt_deg >= PUBLISHED_TILTS_DEG[1] else "crystalline_tilt"


def published_coefficients(case: str) -> dict[str, dict[str, float]]:
    """Those of models 5 and 7."""
    return _PUBLISHED[case]


def published_estimate(
    irradiation: FloatArray, temperature_k: FloatArray, case: str, tilt_deg: float
) -> FloatArray:
    """By model 5 on days whose temperature is known, else 7; the tilt is held to its range."""
    tilt = np.full(irradiation.size, np.cos(np.radians(np.clip(tilt_deg, *PUBLISHED_TILTS_DEG))))
    terms = terms_of({"H": irradiation, "T": temperature_k, TILT: tilt})
    five, seven = (estimate(_PUBLISHED[case][model], terms) for model in TILT_MODELS)
    return np.where(np.isfinite(temperature_k), five, seven)
