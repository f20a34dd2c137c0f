"""Every PV model's error on a year that it has not seen: python benchmarks/pv.py

The models are fitted and chosen on 2011-12 of PVDAQ system 50, and tried on 2013's complete days.
"""

import os
import shutil
import tempfile
from pathlib import Path

import windreport

SOURCE = Path(os.environ["WINDREPORT_CORPUS"]) / "pv" / "pvanalytics"
SETTINGS = """kind = "pv-plant"
latitude = 39.742
longitude = -105.1727
altitude_m = 1777
[pv]
tilt_deg = 45
azimuth_deg = 158
peak_power_kw = 3.4
power_column = "ac_power_2"
power_unit = "W"
irradiance_column = "ghi"
temperature_column = "temp_air"
fit_end = 2012-12-31
"""


def main():
    with tempfile.TemporaryDirectory() as folder:
        station = Path(folder) / "system-50"
        (station / "data").mkdir(parents=True)
        for file in SOURCE.glob("*.csv.gz"):
            shutil.copyfile(file, station / "data" / file.name)
        (station / "station.toml").write_text(SETTINGS, encoding="utf-8")
        pv = windreport.assess(station).pv
    print(f"chosen: {pv.model}; {pv.fit_days} days fitted, {pv.left_out_days} left out")
    print(f"complete days of 2013: {pv.years[-1].days}; ratio {pv.performance_ratio_pct:.1f} %")
    print(f"underperforming: {list(map(str, pv.underperforming_months))}")
    print("| Model | R² | Held-out months | 2011 | 2012 | 2013 | 2013 monthly | 2013 daily |")
    for name, model in pv.models.items():
        years = " | ".join(f"{error:+.1f}" for error in model.yearly_error_pct.values())
        later = model.later_days
        print(
            f"| {name} | {model.fit.r2:.2f} | {model.held_out_monthly_rmse_pct:.1f} | {years} | "
            f"{later.monthly_rmse_pct:.1f} | {later.daily_rmse_pct:.1f} |"
        )
    print("| Model |", " | ".join(str(month.month) for month in pv.months[-12:]), "|")
    for name, model in pv.models.items():
        print(f"| {name} |", " | ".join(f"{e:+.0f}" for e in model.monthly_error_pct[-12:]), "|")


if __name__ == "__main__":
    main()
