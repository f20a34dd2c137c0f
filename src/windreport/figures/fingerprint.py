"""The five panels of the wind fingerprint, on one sheet."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from windreport.core.arrays import FloatArray
from windreport.core.language import Language
from windreport.figures import palette
from windreport.figures.canvas import FULL_MM, bars, chart, days, legend
from windreport.figures.climate import span_axis
from windreport.figures.roses import outline, petals, rose_frame
from windreport.wind.fingerprint import Fingerprint, periodic_spline
from windreport.wind.roses import Rose

_HEIGHT_MM = 156
_SPEED, _CUBE = palette.BLUE, palette.RED


@chart
def sheet(
    t: Language, found: Fingerprint, rose: Rose | None, mean_ms: float, mean_cube: float
) -> Figure:
    """Speed and its cube share each panel, as percentages of their own means."""
    figure = Figure(figsize=(FULL_MM / 25.4, _HEIGHT_MM / 25.4))

    def panel(title: str, left: float, top: float, width: float, height: float) -> Axes:
        bottom = 1 - (top + height) / _HEIGHT_MM
        axes = figure.add_axes((left / FULL_MM, bottom, width / FULL_MM, height / _HEIGHT_MM))
        x, y = (14 if left < FULL_MM / 2 else 100) / FULL_MM, 1 - (top - 6) / _HEIGHT_MM
        figure.text(x, y, title, weight="bold")
        return axes

    scales = (100 / mean_ms, 100 / mean_cube)
    _mean_year(panel(t("Mean year"), 14, 10, 68, 32), t, found, scales)
    _mean_days(panel(t("Mean days"), 100, 10, 68, 32), t, found, scales)
    _rose(panel(t("Wind rose"), 14, 62, 68, 46), t, rose)
    _spectrum(panel(t("Spectrum"), 100, 62, 68, 36), t, found)
    _time_print(panel(t("Time print"), 14, 120, 154, 30), t, found)
    return figure


def _mean_year(axes: Axes, t: Language, found: Fingerprint, scales: tuple[float, float]) -> None:
    x = np.linspace(-0.5, 11.5, 97)
    year = found.mean_year
    for values, colour, dashes, marker, label in (
        (scales[0] * year.mean_ms, _SPEED, "-", "o", t("Speed")),
        (scales[1] * year.mean_cube_m3s3, _CUBE, "--", "s", t("Speed cubed")),
    ):
        axes.plot(x, periodic_spline(values, x), dashes, color=colour, label=label)
        axes.plot(values, marker, color=colour, markersize=2.5)
    axes.set_xticks(range(0, 12, 2), [t.month_name(month) for month in range(1, 13, 2)])
    axes.set(xlim=(-0.5, 11.5), ylim=(0, None), ylabel=t("Share of the mean (%)"))
    legend(axes)


def _mean_days(axes: Axes, t: Language, found: Fingerprint, scales: tuple[float, float]) -> None:
    if not (found.january or found.july):
        _empty(axes, t)
        return
    for day, month, marker in ((found.january, 1, ""), (found.july, 7, "o")):
        if day:
            known = np.isfinite(day.mean_ms)
            hours, name = np.arange(0.5, 24)[known], t.month_name(month, True)
            for values, colour, dashes, label in (
                (scales[0] * day.mean_ms, _SPEED, "-", name),
                (scales[1] * day.mean_cube_m3s3, _CUBE, "--", None),
            ):
                style = marker + dashes
                axes.plot(hours, values[known], style, color=colour, markersize=2.5, label=label)
    axes.set(xlim=(0, 24), xticks=range(0, 25, 6), ylim=(0, None))
    axes.set(xlabel=t("Hour of the day"), ylabel=t("Share of the mean (%)"))
    legend(axes)


def _rose(axes: Axes, t: Language, rose: Rose | None) -> None:
    if rose is None:
        _empty(axes, t)
        return
    frequency = rose.frequency_pct
    speed = frequency * np.nan_to_num([sector.mean_ms for sector in rose.sectors])
    rose_frame(axes, t, [1.0], unit=None)
    petals(axes, _of_largest(frequency), facecolor=palette.LIGHT, label=t("Frequency"))
    outline(axes, _of_largest(speed), color=_SPEED, label=t("Speed"))
    outline(axes, _of_largest(rose.energy_pct), color=_CUBE, ls="--", label=t("Speed cubed"))
    axes.set_anchor("W")
    axes.legend(loc="center left", bbox_to_anchor=(0.98, 0.2), borderaxespad=0, handlelength=1.8)


def _spectrum(axes: Axes, t: Language, found: Fingerprint) -> None:
    x, variance = np.log10(found.spectrum.period_days), found.spectrum.variance_m2s2
    axes.fill_between(x, variance, color=palette.WATER, linewidth=0, zorder=0)
    axes.plot(x, variance, color=_SPEED)
    powers = range(int(np.ceil(x.min())), int(np.floor(x.max())) + 1)
    axes.set_xticks(powers, [t.number(10.0**power, None) for power in powers])
    axes.set(ylim=(0, None), xlabel=t("Period (days)"), ylabel=t("Variance (m²/s²)"))


def _time_print(axes: Axes, t: Language, found: Fingerprint) -> None:
    start, end = days(found.months), days(found.months + 1)
    speed, cube, middle = found.speed_anomalies, found.cube_anomalies, (start + end) / 2
    gap = 2.0 if start.size <= 60 else 0.0
    left, right = start + gap, end - gap
    bars(axes, left, right, cube.monthly_pct, facecolor=palette.LIGHT, label=t("Speed cubed"))
    bars(axes, left, right, speed.monthly_pct, facecolor=_SPEED, label=t("Speed"))
    if np.isfinite(speed.running_pct).sum() > 1:
        label = t("Speed cubed, running year")
        axes.plot(middle, cube.running_pct, "--", color=_CUBE, label=label)
        label = t("Speed, running year")
        axes.plot(middle, speed.running_pct, color=palette.ORANGE, label=label)
    span_axis(axes, t, found.months)
    axes.set_ylabel(t("Anomaly (%)"))
    legend(axes)


def _of_largest(values: FloatArray) -> FloatArray:
    return values / float(values.max())


def _empty(axes: Axes, t: Language) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, t("No data"), ha="center", color=palette.GREY)
