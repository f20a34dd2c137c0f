"""A project small enough to build many times, and ways to run the program on it."""

import os
import shutil
import subprocess
import sys
import time

import windreport
from tests.support import weather, write_station

COMMAND = (sys.executable, "-m", "windreport")

_TEMPLATES = {
    # Without the fonts and the cover, a PDF takes a tenth of the time.
    "report.html": "<html lang='{{ t.code }}'><title>{{ d.title }}</title>"
    "<h1>{{ d.title }} {{ project.title }} [{{ t.code }}]</h1>"
    "{% for section in d.sections %}{{ section.html|safe }}{% endfor %}</html>",
    "reports/wind.txt": "brief\n",
    "reports/network.txt": "members\n",
    "sections/brief.html": '{% set title = "Brief" %}<p>Mean {{ r.wind.mean_ms|num(3) }}</p>'
    "{% for item in r.warnings %}<p>{{ item.text }}</p>{% endfor %}{{ notes() }}"
    '{{ figure("roses.frequency", "Rose", r.wind.sector_frequency_pct) }}',
    "sections/members.html": '{% set title = "Members" %}<p>{{ n.ranking|join(" ") }}</p>',
}


def hourly(days=6, seed=0, start="2021-01-01"):
    return weather(days, 60, seed, start)


def add_station(root, name, latitude=None, settings="", seed=0):
    place = "" if latitude is None else f"latitude = {latitude}\nlongitude = 8.0\n"
    return write_station(root, name, hourly(seed=seed), place + settings)


def add_data(root, name, month=1, seed=9):
    """Two more days, which begin where :func:`hourly` ends if ``month`` is 1."""
    table = hourly(2, seed, f"2021-{month:02}-07")
    table.to_csv(root / "stations" / name / "data" / f"more-{month}.csv", index=False)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def bare_project(root):
    """The short templates, and no station."""
    (root / "stations").mkdir(parents=True)
    for name, text in _TEMPLATES.items():
        write(root / "templates" / name, text)
    return root


def small_project(root):
    """``hill`` and ``vale`` are neighbours; ``far`` has none, but names the reference ``model``."""
    bare_project(root)
    add_station(root, "hill", 50.0, seed=1)
    add_station(root, "vale", 50.1, seed=2)
    add_station(root, "far", 20.0, '[long_term]\nreference = "model"', seed=3)
    add_station(root, "model", None, 'role = "reference"', seed=4)
    return root


def build(root, out=None, **options):
    """In this process, which has paid for the imports already."""
    return windreport.build(root, out, **{"jobs": 1, **options})


def documents(out):
    """All that must not depend on earlier builds, by name."""
    found = {}
    for top in ("reports", "data", "site"):
        for path in (out / top).rglob("*"):
            if path.is_file() or not any(path.iterdir()):
                found[path.relative_to(out).as_posix()] = path.is_file() and path.read_bytes()
    return found


def clean_documents(root, place, **options):
    """What a first build of a copy of the project's inputs gives."""
    shutil.rmtree(place, ignore_errors=True)
    shutil.copytree(root, place, ignore=shutil.ignore_patterns("build"))
    build(place, **options)
    return documents(place / "build")


def differing(ours, theirs):
    return sorted(name for name in {*ours, *theirs} if ours.get(name) != theirs.get(name))


def pdf_text(path):
    from pypdf import PdfReader

    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def run(*arguments, env=None, **options):
    """The command in a process of its own."""
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "PYTHONUTF8": "1", **(env or {})},
        timeout=300,
        **options,
    )


def start(*arguments):
    return subprocess.Popen([*COMMAND, *map(str, arguments)], stderr=subprocess.PIPE, text=True)


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found
