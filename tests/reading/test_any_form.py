"""One series, written in random combinations of forms, reads back the same."""

import datetime as dt
import gzip

import numpy as np
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from tests.reading_support import read
from windreport.reading.tables import body

TIMES = [dt.datetime(2021, 3, 13, 21) + dt.timedelta(minutes=30 * i) for i in range(60)]
SPEEDS = np.round(np.random.default_rng(1).weibull(2, 60) * 7, 1)
DIRECTIONS = 22.5 * np.random.default_rng(2).integers(0, 16, 60)
POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905
GAP = 7
NAMES = [
    ("Wind speed", "Wind direction", "Gust", "cp1252"),
    ("Velocidad del viento", "Dirección", "Velocidad máxima", "cp1252"),
    ("Velocidade", "Direção", "Rajada", "cp1252"),
    ("Vitesse du vent", "Direction du vent", "Rafale", "cp1252"),
    ("Windgeschwindigkeit", "Windrichtung", "Windböe", "cp1252"),
    ("سرعة الرياح", "اتجاه الرياح", "هبات الرياح", "cp1256"),
    ("מהירות רוח", "כיוון רוח", "מהירות משב", "cp1255"),
]
UNITS = {"m/s": 1, "km/h": 3.6, "knots": 3600 / 1852, "mph": 1 / 0.44704, "0.1 m/s": 10}


def midnight_as_24(time):
    before = time - dt.timedelta(seconds=1)
    return [f"{before:%d.%m.%Y}", "24:00" if before.day != time.day else f"{time:%H:%M}"]


def formed(*forms):
    return lambda time: [f"{time:{form}}" for form in forms]


CLOCKS = [
    (["Timestamp"], formed("%Y-%m-%dT%H:%M:%S")),
    (["Fecha"], formed("%d/%m/%Y %H:%M")),
    (["Time"], formed("%m/%d/%y %I:%M %p")),
    (["Date"], formed("%d %b %Y %H:%M")),
    (["Datum"], formed("%Y%m%d%H%M")),
    (["Time"], formed("%Y-%m-%d %H:%M+02:00")),
    (["Date", "Time"], formed("%Y/%m/%d", "%H:%M:%S")),
    (["Date", "Time"], formed("%B %d, %Y", "%I:%M %p")),
    (["Date", "Heure"], midnight_as_24),
    (["Year", "Month", "Day", "Hour", "Minute"], formed("%Y", "%m", "%d", "%H", "%M")),
    (["Year", "DOY", "HHMM"], lambda t: [t.year, f"{t:%j}", t.hour * 100 + t.minute]),
    (["Date"], lambda t: [round((t - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1), 6)]),
]
FORMS = st.fixed_dictionaries(
    {
        "names": st.sampled_from(NAMES),
        "clock": st.sampled_from(CLOCKS),
        "unit": st.sampled_from(list(UNITS)),
        "delimiter": st.sampled_from(",;\t "),
        "decimal": st.sampled_from(".,"),
        "gap": st.sampled_from(["", "NaN", "-999", "-9999", "n/a", "---", "NAN", "#N/A"]),
        "case": st.sampled_from([str, str.upper, str.lower]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", None]),
        "line_end": st.sampled_from(["\n", "\r\n", "\r"]),
        "block_bytes": st.sampled_from([500, 10**6]),  # large files are read in blocks
        "order": st.permutations(range(3)),
        "extras": st.sets(
            st.sampled_from(
                ["title", "unit row", "blank", "footer", "again", "newest", "letters", "quotes",
                 "gzip", "two files", "trailing"]
            )
        ),
    }
)  # fmt: skip


def written(form, rows):
    extras, delimiter = form["extras"], form["delimiter"]
    clock_names, clock = form["clock"]

    def line(first, three):
        cells = [str(c) for c in (*first, *(three[i] for i in form["order"]))]
        needs = [
            ("quotes" in extras) or delimiter in c or (delimiter == " " and not c) for c in cells
        ]
        text = delimiter.join(f'"{c}"' if q else c for c, q in zip(cells, needs, strict=True))
        return text + delimiter * ("trailing" in extras)

    def number(value):
        return f"{value:.10g}".replace(".", form["decimal"])

    speed, direction, gust, page = form["names"]
    unit, factor = form["unit"], UNITS[form["unit"]]
    if "unit row" in extras:
        head = [line(clock_names, [speed, direction, gust])]
        head += [line([""] * len(clock_names), [unit, "deg", unit])]
    else:
        head = [line(clock_names, [f"{speed} ({unit})", direction, f"{gust} ({unit})"])]
    head = [form["case"](text) for text in head]
    lines = [
        line(
            clock(TIMES[i]),
            [
                form["gap"] if i == GAP else number(SPEEDS[i] * factor),
                POINTS[int(DIRECTIONS[i] / 22.5)] if "letters" in extras else number(DIRECTIONS[i]),
                number((SPEEDS[i] + 3) * factor),
            ],
        )
        for i in (reversed(rows) if "newest" in extras else rows)
    ]
    lines[20:20] = head * ("again" in extras) + [""] * ("blank" in extras)
    title = ["Hill mast, wind speed", f"Exported{delimiter}2021-04-01 10:00", ""] * (
        "title" in extras
    )
    footer = ["", f"Mean{delimiter}6", "End of file"] * ("footer" in extras)
    text = form["line_end"].join([*title, *head, *lines, *footer, ""])
    data = text.encode(form["encoding"] or page)
    return gzip.compress(data) if "gzip" in extras else data


@settings(
    phases=[Phase.generate],  # shrinking takes minutes, and a form is short as it is
    max_examples=300,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(FORMS)
def test_the_same_values_come_back(tmp_path, monkeypatch, form):
    monkeypatch.setattr(body, "_BLOCK_BYTES", form["block_bytes"])
    pieces = [range(40), range(25, 60)] if "two files" in form["extras"] else [range(60)]
    record = read(tmp_path, {f"{n}.txt": written(form, rows) for n, rows in enumerate(pieces)})
    (speed,), (vane,) = record.of_kind("speed"), record.of_kind("direction")
    assert record.axis.times.tolist() == TIMES
    np.testing.assert_allclose(speed.values, np.where(np.arange(60) == GAP, np.nan, SPEEDS), 1e-8)
    np.testing.assert_allclose(speed.maximum, SPEEDS + 3, 1e-8)
    np.testing.assert_array_equal(vane.values, DIRECTIONS)
    assert not record.log.notices
    assert (record.axis.out_of_order, record.axis.repeated.any()) == (0, False)
