"""The text exports of data loggers and of Windographer."""

import re
from dataclasses import replace

from windreport.project.data import StampPosition, parse_offset
from windreport.project.units import SensorKind, find_unit, fold, kind_of_unit
from windreport.reading.columns import vocabulary as v
from windreport.reading.columns.meaning import Meaning, Statistic, interpret
from windreport.reading.dialects.description import Description, measured
from windreport.reading.dialects.facts import Facts, first_facts, length_m, pairs, site_of
from windreport.reading.record import Site
from windreport.reading.tables.cells import split, to_numbers
from windreport.reading.tables.layout import Layout

_FOOT_OF_MAST_M = 3
_STATISTICS: dict[str, Statistic] = {"avg": "mean", "sd": "std", "stddev": "std", "max": "max"}
_AMMONIT_KINDS: dict[str, SensorKind] = {
    "wind_speed": "speed",
    "wind_direction": "direction",
    "temperature": "temperature",
    "humidity": "humidity",
    "air_pressure": "pressure",
    "solar_irradiance": "irradiance",
}
_AMMONIT_UNITS = {"speed": "m/s", "temperature": "°C", "pressure": "hPa", "irradiance": "W/m²"}


def toa5(layout: Layout) -> Description | None:
    """Campbell Scientific: a row of units, a row of processing, and stamps at the end."""
    title = next((line for line in layout.preamble if re.match(r'"?TOA5\b', line, re.I)), None)
    if title is None:
        return None
    columns: dict[int, Meaning | None] = {}
    for index, name in enumerate(layout.names):
        unit = layout.units[index]
        # The WindVector instruction writes speed, direction and its deviation under one name.
        vector = re.fullmatch(r"(.*)_WVc\((\d)\)", name, re.I)
        if vector and (speed := interpret(vector[1], unit)):
            last = f"{vector[1]}_WVc(4)" in layout.names
            roles = ["speed", *([""] if last else []), "direction", "std", *[""] * 7]
            role = roles[int(vector[2]) - 1]
            vane = replace(speed, kind="direction", unit=None)
            options = {"speed": speed, "direction": vane, "std": replace(vane, statistic="std")}
            columns[index] = options.get(role)
        elif code := re.fullmatch(r"(.*)_(S|U|D1|DU|SD1|SDU)_WVT", name, re.I):
            found = None if code[2].upper() == "U" else interpret(f"{code[1]} avg", unit)
            deviation = code[2].upper().startswith("SD")
            columns[index] = found and replace(found, statistic="std" if deviation else "mean")
    cells = split(title, layout.delimiter)
    site = Site(cells[1] if len(cells) > 1 and not cells[1].isdigit() else None)
    return Description("Campbell TOA5", "end", site=site, columns=columns)


def _channels(layout: Layout, opening: str) -> dict[int, Facts]:
    """The blocks of a preamble that describe one channel each; the latest of a channel counts."""
    blocks: dict[int, Facts] = {}
    current: Facts = {}
    for line in layout.preamble:
        if match := re.match(opening, line, re.I):
            current = blocks[int(match[1])] = {}
        else:
            current.update({key: value for key, value in pairs([line]) if key not in current})
    return blocks


def _nrg_channel(facts: Facts, unit: str, statistic: str, feet: bool = False) -> Meaning | None:
    kind = kind_of_unit(unit)
    text = f"{facts.get('type', '')} {facts.get('description', '')}"
    words = set(v.words(text))
    named = bool(kind and words & v.QUANTITIES[kind])
    if kind is None or statistic.lower() not in _STATISTICS:
        return None
    foreign = {"vertical", "vert"} if kind in ("speed", "direction") else v.OTHER
    if words & foreign or (kind in ("direction", "humidity") and not named):
        return None
    if kind == "temperature" and "pvt" in words:  # NRG's probe for the back of a solar module
        return None
    bearing = to_numbers([facts.get("bearing", "")])[0]
    height = length_m(facts.get("height", ""), feet)
    return measured(
        kind,
        unit,
        height if height and 0 < height <= 1000 else None,
        statistic=_STATISTICS[statistic.lower()],
        boom_deg=bearing % 360 if bearing == bearing and kind in ("speed", "direction") else None,
    )


def _is_auxiliary(channel_type: str, meaning: Meaning | None) -> bool:
    """A calculated channel, or the wind of a serial weather sensor at the foot of the mast."""
    low = bool(meaning and meaning.kind == "speed" and (meaning.height_m or 0) <= _FOOT_OF_MAST_M)
    return channel_type.lower() == "calculated" or (low and channel_type.lower() != "anem")


def symphonie_pro(layout: Layout) -> Description | None:
    """NRG SymphoniePRO, LOGR and NRG Cloud: ``Ch2_Anem_85.00m_S_Avg_m/s``."""
    pattern = r"Ch(\d{1,4})_([^_]*)_([^_]*)_[^_]*_([^_]+)_(.*)"
    matches = {i: m for i, name in enumerate(layout.names) if (m := re.match(pattern, name, re.I))}
    if not matches:
        return None
    channels = _channels(layout, r'"?Channel:"?\W+(\d{1,4})')
    columns = {}
    for index, match in matches.items():
        facts = {"type": match[2], **channels.get(int(match[1]), {}), "height": match[3]}
        if "rh" in match[5].lower():
            facts["type"] = "humidity"
        meaning = _nrg_channel(facts, match[5], match[4])
        columns[index] = meaning and replace(meaning, stem=(match[1],))
    if any(match[2].lower() == "anem" for match in matches.values()):
        columns = {i: m for i, m in columns.items() if not _is_auxiliary(matches[i][2], m)}
    facts = first_facts(layout.preamble)
    return Description(
        "NRG SymphoniePRO",
        "start",
        logger_offset_minutes=parse_offset(facts.get("time zone", "").strip("()")),
        missing=(-1000,),
        site=site_of(facts, feet=any(m[3].lower().endswith("ft") for m in matches.values())),
        columns=columns,
        complete=True,
        numbered=True,
    )


def symphonie_sdr(layout: Layout) -> Description | None:
    """NRG Symphonie Data Retriever: ``CH1Avg``, explained in the preamble only."""
    pattern = r"CH(\d{1,3})(Avg|SD|Max|Min)"
    matches = {i: m for i, n in enumerate(layout.names) if (m := re.fullmatch(pattern, n, re.I))}
    channels = _channels(layout, r'"?Channel #"?\W+(\d{1,4})') if matches else {}
    if not channels:
        return None
    columns = {}
    for index, match in matches.items():
        facts = channels.get(int(match[1]), {})
        meaning = _nrg_channel(facts, facts.get("units", ""), match[2])
        columns[index] = meaning and replace(meaning, stem=(match[1],))
    facts = first_facts(layout.preamble)
    feet = any("f" in channel.get("height", "").lower() for channel in channels.values())
    return Description(
        "NRG Symphonie Data Retriever",
        "start",
        logger_offset_minutes=parse_offset(facts.get("time offset (hrs)", "")),
        date_order="mdy",
        site=site_of(facts, feet),
        columns=columns,
        complete=True,
        numbered=True,
    )


def anemometer_loan(layout: Layout) -> Description | None:
    """The NRG Wind Explorer of the US Department of Energy's anemometer loan programmes."""
    channels = _channels(layout, r'"?\[Channel ?(\d{1,2})\]')
    if not channels:
        return None
    facts = first_facts(layout.preamble)
    feet = fold(facts.get("units", "")) == "english"
    sensors = [_nrg_channel(c, c.get("units", ""), "avg", feet) for c in channels.values()]
    columns = {}
    for index, name in enumerate(layout.names):
        named = interpret(name)
        sensor = next((s for s in sensors if s and named and s.kind == named.kind), None)
        if named and sensor:
            columns[index] = replace(named, unit=sensor.unit, height_m=sensor.height_m)
    site = site_of(facts, feet)
    # The logger stores no hemisphere, and these programmes ran in the United States.
    if site.longitude and site.latitude and 60 < site.longitude < 180 and site.latitude > 15:
        loaned = "loan" in " ".join(layout.preamble).lower()
        nowhere = replace(site, latitude=None, longitude=None)
        site = replace(site, longitude=-site.longitude) if loaned else nowhere
    return Description(
        "US DOE anemometer loan", "start", date_order="mdy", site=site, columns=columns
    )


def ammonit(layout: Layout) -> Description | None:
    """Ammonit Meteo-40: ``sensor;quantity;statistic``, with [sections] of settings below."""
    pattern = r"(.+);(\w+);(\w+)\s*(?:\((.*)\))?"
    matches = {i: m for i, name in enumerate(layout.names) if (m := re.fullmatch(pattern, name))}
    if not matches:
        return None
    sections: dict[str, Facts] = {}
    current: Facts = {}
    for line in (*layout.preamble, *layout.footer):
        if title := re.match(r'"?\[(.*)\]', line):
            current = sections.setdefault(fold(title[1]), {})
        else:
            current.update(pairs([line]))
    columns = {}
    for index, match in matches.items():
        kind, statistic = _AMMONIT_KINDS.get(match[2].lower()), _STATISTICS.get(match[3].lower())
        aside = kind not in ("speed", "direction") and set(v.words(match[1])) & v.OTHER
        if kind is None or statistic is None or aside:
            continue
        facts = sections.get(fold(match[1]), {}) | sections.get(fold(f"{match[1]};{match[2]}"), {})
        label = interpret(f"speed {match[1]}") if re.search(r"\d ?m", match[1], re.I) else None
        label = label or Meaning(kind)
        height = length_m(facts.get("sensor_height", facts.get("height", "")))
        unit = match[4] or facts.get("unit") or _AMMONIT_UNITS.get(kind, "")
        columns[index] = Meaning(
            kind,
            statistic,
            find_unit(kind, unit),
            height if height and 0 < height <= 1000 else label.height_m,
            label.boom_deg,
            stem=(match[1],),
        )
    system = sections.get("system", {})
    return Description(
        "Ammonit",
        logger_offset_minutes=parse_offset(system.get("timezone", "")),
        site=replace(site_of(system), name=system.get("name") or None),
        columns=columns,
        complete=True,
        numbered=True,
    )


def windographer(layout: Layout) -> Description | None:
    """Windographer's text export, whose preamble says what the stamps mark."""
    text = "\n".join(layout.preamble).lower()
    if "windographer" not in text:
        return None
    positions: dict[str, StampPosition] = {"beginning": "start", "middle": "middle", "end": "end"}
    said = re.search(r"stamps indicate the (beginning|middle|end)", text)
    site = site_of(first_facts(layout.preamble))
    return Description("Windographer", positions[said[1]] if said else None, site=site)


def legacy(layout: Layout) -> Description | None:
    """No header: a stamp such as YYYYMMDDHHMM, then speed and direction."""
    values = [index for index in range(len(layout.names)) if index not in layout.time.used()]
    values = [index for index in values if index <= 2 or any(row[index] for row in layout.sample)]
    if layout.headed or layout.time.stamp != 0 or not 1 <= len(values) <= 2:
        return None
    kinds: list[SensorKind] = ["speed", "direction"]
    columns = dict(zip(values, kinds, strict=False))
    return Description(columns={i: Meaning(kind) for i, kind in columns.items()}, names=columns)
