"""A station's ``results.json`` as a few lines for the terminal."""

from collections.abc import Iterator, Mapping
from typing import Any

from windreport.assessment.summary import Summary
from windreport.cli.terminal import counted

# Label, place in results.json, format. A line appears where the station has that figure.
_FIGURES = (
    ("Height", "wind.height_m", "{:g} m"),
    ("Mean speed", "wind.mean_ms", "{:.2f} m/s"),
    ("Highest speed", "wind.max_ms", "{:.1f} m/s"),
    ("Power density", "wind.power_density_wm2", "{:,.0f} W/m²"),
    ("Wind power class", "wind.power_class.number", "{}"),
    ("Weibull shape k", "wind.weibull.k", "{:.2f}"),
    ("Weibull scale A", "wind.weibull.scale_ms", "{:.2f} m/s"),
    ("Prevailing direction", "wind.prevailing_deg", "{:.0f}°"),
    ("Shear exponent", "shear.alpha", "{:.3f}"),
    ("Long-term mean speed", "long_term.mean_ms", "{:.2f} m/s"),
    ("Gross energy", "energy.gross_mwh", "{:,.1f} MWh a year"),
    ("Net energy, P50", "energy.p50_mwh", "{:,.1f} MWh a year"),
    ("Net energy, P90", "energy.p90_mwh", "{:,.1f} MWh a year"),
    ("Production", "farm.production_mwh", "{:,.1f} MWh"),
    ("Losses", "farm.losses_mwh", "{:,.1f} MWh"),
    ("Efficiency", "farm.efficiency_pct", "{:.1f} %"),
    ("Estimated energy", "pv.estimated_kwh", "{:,.0f} kWh"),
    ("Measured energy", "pv.measured_kwh", "{:,.0f} kWh"),
)


def summary_lines(results: Mapping[str, Any]) -> Iterator[str]:
    """The heading, the headline figures, the sensors, and what was detected."""
    station = results["station"]
    known_as = "" if station["name"] == station["id"] else f"{station['id']}, "
    yield f"{station['name']} ({known_as}{station['kind']})"
    yield from _aligned(list(_facts(results)), left=2)
    if results["sensors"]:
        yield ""
        head = ("Sensor", "Kind", "Height", "Present", "Accepted", "Recovery", "Mean")
        rows = [_sensor(name, sensor) for name, sensor in results["sensors"].items()]
        yield from _aligned([head, *rows], left=2)
    remarks = [notice["text"] for notice in results["notices"] if notice["level"] == "info"]
    if remarks := [*_detections(results["reading"]), *remarks]:
        yield "\nDetected and assumed"
        yield from (f"  - {remark}" for remark in remarks)


def _detections(log: Mapping[str, Any] | None) -> Iterator[str]:
    if log is None:
        return
    for kind in log["formats"]:
        yield f"{counted(kind['files'], 'file')}, {counted(kind['rows'], 'row')}: {kind['format']}"
    if log["skipped_rows"]:
        first = log["first_skipped"][0]
        where = f"{first['file']}, line {first['first_line']}: {first['reason']}"
        yield f"{counted(log['skipped_rows'], 'row')} skipped, such as {where}"
    for finding in log["findings"]:
        yield f"{finding['label']}: {finding['value']} ({finding['basis']})"
    by_basis: dict[str, list[str]] = {}
    for sensor in log["sensors"]:
        by_basis.setdefault(sensor["unit_basis"], []).append(f"{sensor['id']} {sensor['unit']}")
    for basis, units in by_basis.items():
        yield f"Units ({basis}): {', '.join(units)}"


def _facts(results: Mapping[str, Any]) -> Iterator[tuple[str, ...]]:
    period, summary = results["period"], Summary.of(results)
    if period["start"]:
        start, end = (period[key][:16].replace("T", " ") for key in ("start", "end"))
        yield "Period", f"{start} to {end}, every {period['interval_minutes']:g} min"
    if primary := [name for name in results["primary"].values() if name]:
        yield "Primary sensors", ", ".join(primary)
    if summary.recovery_pct is not None:
        present = counted(summary.records or 0, "day" if summary.kind == "pv-plant" else "record")
        yield "Data recovery", f"{summary.recovery_pct:.1f} % ({present} present)"
    for label, place, form in _FIGURES:
        if (value := _at(results, place)) is not None:
            yield label, form.format(value)


def _sensor(name: str, sensor: Mapping[str, Any]) -> tuple[str, ...]:
    records = sensor["records"]
    recovery = 100 * records["accepted"] / records["expected"] if records["expected"] else None
    cells = (
        (sensor.get("height_m"), "{:g} m"),
        (records["present"], "{:,}"),
        (records["accepted"], "{:,}"),
        (recovery, "{:.1f} %"),
        (_at(sensor, "accepted.mean"), "{:.2f}"),
    )
    return name, sensor.get("kind", ""), *("-" if v is None else f.format(v) for v, f in cells)


def _at(values: Any, place: str) -> Any:
    for key in place.split("."):
        values = values.get(key) if isinstance(values, Mapping) else None
    return values


def _aligned(rows: list[tuple[str, ...]], left: int) -> Iterator[str]:
    """Columns of equal width: the first ``left`` of them are text, the rest numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if index < left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield f"  {'  '.join(cells)}".rstrip()
