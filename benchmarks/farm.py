"""How well a wind farm's losses are found: python benchmarks/farm.py

Faults are written into real months of La Haute Borne, each first screened of its own anomalies by
a plain rule that shares nothing with the filters under test. The energy taken out is the truth.
The filter's constants were set on turbine R80711 with other seeds; the other three are held out.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from windreport.plants import turbines
from windreport.plants.balance import efficiency_pct

SOURCE = Path(os.environ["WINDREPORT_CORPUS"]) / "scada" / "la-haute-borne"
RATED_KW = 2050
HELD_OUT = ("R80721", "R80736", "R80790")
SHARES = (0.03, 0.1, 0.2, 0.3)
SEED = 2024
SETTINGS = f"""kind = "wind-farm"
altitude_m = 411
[farm]
rated_power_kw = {RATED_KW}
turbine_column = "Wind_turbine_name"
speed_column = "Ws_avg"
power_column = "P_avg"
temperature_column = "Ot_avg"
"""


def screen(speed, power):
    """Drop standstills above 4 m/s, and records 4 robust deviations from their bin's line."""
    keep = ~((power <= 0.005) & (speed > 4))
    bins = (speed / 0.5).astype(int)
    for number in np.unique(bins):
        inside = np.flatnonzero((bins == number) & keep)
        if inside.size >= 5 and np.ptp(speed[inside]) > 0:
            line = np.polyfit(speed[inside], power[inside], 1)
            residual = power[inside] - np.polyval(line, speed[inside])
            distance = np.abs(residual - np.median(residual))
            keep[inside[distance > max(4 * 1.4826 * np.median(distance), 0.02)]] = False
    return keep


def stop(power, rng):
    return np.minimum(power, 0)


def limit(power, rng):
    """One limit of 10 to 70 % of the rating, held to within 1 %."""
    return np.minimum(power, rng.uniform(0.1, 0.7) * rng.normal(1, 0.01, power.size))


def changing_limit(power, rng):
    """A new limit every twenty minutes."""
    return np.minimum(power, np.repeat(rng.uniform(0.05, 0.7, power.size), 2)[: power.size])


def derating(power, rng):
    return power * rng.uniform(0.4, 0.8)


FAULTS = {
    "stops and limits": (stop, limit),
    "stops": (stop,),
    "limits": (limit,),
    "changing limits": (changing_limit,),
    "derating": (derating,),
}


def damaged(power, share, faults, rng):
    """Spells of one hour to three days, until they fill that share of the month."""
    power, hit = power.copy(), np.zeros(power.size, bool)
    while hit.mean() < share:
        length = int(np.exp(rng.uniform(np.log(6), np.log(432))))
        length = min(length, int(share * power.size) - hit.sum() + 1)
        spell = rng.integers(power.size - length) + np.arange(length)
        spell = spell[~hit[spell]]
        power[spell], hit[spell] = faults[rng.integers(len(faults))](power[spell], rng), True
    return power


def efficiencies(months, published=False):
    """Of each of one turbine's months, assessed together."""
    operation = turbines.Operation(*map(np.concatenate, zip(*months, strict=True)))
    judgement = turbines.judge_robustly(operation, turbines.references([operation])[0])
    if published:
        judgement = turbines.judge_as_published(operation, judgement)
    lost = turbines.lost_power(operation, judgement)
    return [efficiency_pct(operation.power[p].sum(), lost[p].sum()) for _, p in operation.months()]


def clean_months():
    table = pd.read_csv(SOURCE / "scada.csv.gz").dropna(subset=["Ws_avg", "P_avg"])
    table["month"] = table["Date_time"].str[:7]
    for name in HELD_OUT:
        own = table[(table["Wind_turbine_name"] == name) & (table["month"] < "2016")]
        months = []
        for number, (_, rows) in enumerate(own.groupby("month")):
            speed, power = rows["Ws_avg"].to_numpy(), rows["P_avg"].to_numpy() / RATED_KW
            keep = screen(speed, power)
            months.append((speed[keep], power[keep], np.full(keep.sum(), number)))
        yield months


def accuracy():
    clean, rng = list(clean_months()), np.random.default_rng(SEED)
    print("Error in points of efficiency over 72 turbine months: median, worst")
    print("| Faults | Time affected | Each month alone | 24 months together | Published filter |")
    cases = [("none", (), 0)] + [(n, f, share) for n, f in FAULTS.items() for share in SHARES]
    for name, faults, share in cases:
        errors = []
        for months in clean:
            faulty = [(v, damaged(p, share, faults, rng), m) for v, p, m in months]
            truth = [100 * a[1].sum() / b[1].sum() for a, b in zip(faulty, months, strict=True)]
            alone = [efficiencies([month])[0] for month in faulty]
            found = [alone, efficiencies(faulty), efficiencies(faulty, published=True)]
            errors.append(np.abs(np.array(found) - truth))
        cells = " | ".join(f"{np.median(e):.2f}, {e.max():.2f}" for e in np.hstack(errors))
        print(f"| {name} | {share:.0%} | {cells} |", flush=True)


def whole_farm():
    with tempfile.TemporaryDirectory() as folder:
        station = Path(folder) / "farm"
        (station / "data").mkdir(parents=True)
        shutil.copyfile(SOURCE / "scada.csv.gz", station / "data" / "scada.csv.gz")
        (station / "station.toml").write_text(SETTINGS, encoding="utf-8")
        command = [Path(sys.executable).with_name("windreport"), "check", station, "--json"]
        start, before = time.perf_counter(), os.times()
        output = subprocess.run(command, capture_output=True, check=True).stdout
        cpu = sum(os.times()[2:4]) - sum(before[2:4])
        print(f"check: {time.perf_counter() - start:.1f} s, of which {cpu:.1f} s CPU")
    farm = json.loads(output)["farm"]
    print({key: round(value, 1) for key, value in farm.items() if isinstance(value, float)})
    print({name: round(found["losses_mwh"]) for name, found in farm["references"].items()})
    own = pd.read_csv(SOURCE / "monthly_losses.csv", index_col="month") / 1000
    found = pd.DataFrame(farm["months"]).set_index("month").loc[own.index]
    listed = own["availability_kwh"] + own["curtailment_kwh"]
    print(f"the plant's file: {own.sum().round(1).to_dict()} (in MWh)")
    print(
        "by year:",
        [x.groupby(x.index.str[:4]).sum().round().to_dict() for x in (found["losses_mwh"], listed)],
    )
    print(f"correlation of monthly losses: {found['losses_mwh'].corr(listed):.3f}")


if __name__ == "__main__":
    whole_farm()
    accuracy()
