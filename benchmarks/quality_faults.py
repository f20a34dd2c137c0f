"""Write known faults into a sound series, and score what the guarded profile removes."""

from collections import Counter
from dataclasses import replace

import numpy as np

from windreport.assessment.quality.cleaning import clean
from windreport.project.settings import StationSettings
from windreport.quality.flags import ERRONEOUS
from windreport.quality.resolution import infer_resolution

KINDS = ("spike", "frozen", "dropout", "copied", "stuck vane")
ORIGINAL = "original"  # of a copied block: neither faulty nor sound


class Damage:
    """An anemometer and its vane, if any, with a label on every reading that is changed."""

    def __init__(self, record, seed):
        self.record, self.rng = record, np.random.default_rng(seed)
        self.channels = [*record.of_kind("speed")[:1], *record.of_kind("direction")[:1]]
        self.values = [channel.values.copy() for channel in self.channels]
        self.labels = [np.full(values.size, "", "U10") for values in self.values]
        self.steps = [infer_resolution(values) for values in self.values]
        self.speed = self.values[0]
        self.levels = np.unique(self.speed[self.speed <= 50])
        self.taken = np.zeros(self.speed.size, bool)
        self.per_hour = 60 / record.axis.interval_minutes

    def records(self, shortest_hours, longest_hours):
        """A length drawn evenly on a logarithmic scale."""
        hours = np.exp(self.rng.uniform(np.log(shortest_hours), np.log(longest_hours)))
        return max(1, round(hours * self.per_hour))

    def place(self, records, least_ms=0.0):
        """A free stretch with few gaps and at least that wind on both sides, or None."""
        for _ in range(2000):
            start = int(self.rng.integers(4, self.speed.size - records - 4))
            around, inside = slice(start - 4, start + records + 4), slice(start, start + records)
            ends = self.speed[[start - 1, start, start + records - 1, start + records]]
            complete = np.isfinite(self.speed[inside]).mean() > 0.9
            if complete and (ends >= least_ms).all() and not self.taken[around].any():
                self.taken[around] = True
                return inside
        return None

    def write(self, sensor, place, values, kind):
        if place and sensor < len(self.values):
            self.values[sensor][place] = values
            self.labels[sensor][place] = kind

    def on_grid(self, speeds):
        """As the logger would record them, so that no odd value gives a fault away."""
        nearest = self.levels[np.abs(self.levels[:, None] - speeds).argmin(axis=0)]
        beyond = np.round(speeds / self.steps[0]) * self.steps[0]
        return np.where(speeds > self.levels[-1], beyond, nearest)

    def spike(self, size_ms, records=1):
        """A negative size needs that much wind, and 1 m/s more."""
        if place := self.place(records, max(0, 1 - size_ms)):
            self.write(0, place, self.on_grid(self.speed[place] + size_ms), "spike")

    def frozen(self, records, with_vane=False):
        if place := self.place(records, 1.0):
            for sensor in range(len(self.values) if with_vane else 1):
                self.write(sensor, place, self.values[sensor][place.start], "frozen")

    def dropout(self, records, wind_ms, with_vane=False):
        place = self.place(records, wind_ms)
        for sensor in range(2 if with_vane else 1):
            self.write(sensor, place, 0.0, "dropout")

    def copied(self, records, with_vane=False):
        if (source := self.place(records)) and (place := self.place(records)):
            for sensor in range(len(self.values) if with_vane else 1):
                self.write(sensor, place, self.values[sensor][source], "copied")
                self.labels[sensor][source] = ORIGINAL

    def stuck_vane(self, records, jitter_deg=0.0):
        if len(self.values) > 1 and (place := self.place(records, 1.0)):
            noise = self.rng.normal(0, jitter_deg, records)
            values = self.values[1][place.start] + np.round(noise / self.steps[1]) * self.steps[1]
            self.write(1, place, values % 360 if jitter_deg else values, "stuck vane")

    def mixture(self):
        """Faults of every kind, in proportion to the length of the series."""
        rounds = int(np.clip(self.speed.size / self.per_hour / 24 / 90, 1, 8))
        amid_wind = max(5.0, float(np.nanmedian(self.speed)))
        for _ in range(rounds):
            both = self.rng.random(4) < 0.5
            self.copied(self.records(24, 120), both[0])
            self.stuck_vane(self.records(12, 120), 0.3 * both[1])
            self.frozen(max(6, self.records(3, 72)), both[2])
            self.dropout(self.records(1 / self.per_hour, 12), amid_wind, both[3])
            for records in (1, 1, 2):
                self.spike(self.rng.uniform(8, 20), records)
            self.spike(-self.rng.uniform(7, 10))
        return self

    def score(self):
        """Readings and removals, as counts by (label, "all" or "removed"); "" labels the sound."""
        lone = tuple(
            replace(channel, values=values, std=None, maximum=None)
            for channel, values in zip(self.channels, self.values, strict=True)
        )
        cleaned, counts = clean(replace(self.record, channels=lone), StationSettings()), Counter()
        for channel, labels in zip(lone, self.labels, strict=True):
            possible = channel.values <= (50 if channel.kind == "speed" else 360)
            counts.update((str(label), "all") for label in labels[possible])
            removed = possible & (cleaned.flags[channel.id] == ERRONEOUS)
            counts.update((str(label), "removed") for label in labels[removed])
        return counts


def removed_pct(counts, *labels):
    total = sum(counts[label, "all"] for label in labels)
    return 100 * sum(counts[label, "removed"] for label in labels) / total if total else np.nan
