"""A station's headline figures, for tables of stations and for comparing builds."""

from collections.abc import Mapping
from typing import Any

from pydantic import AliasPath, BaseModel, ConfigDict, Field


def _at(*keys: str) -> Any:
    return Field(None, validation_alias=AliasPath(*keys))


class Summary(BaseModel):
    """Picked out of ``results.json`` by :meth:`of`; ``None`` where a figure does not apply."""

    model_config = ConfigDict(frozen=True, populate_by_name=True, defer_build=True)

    id: str = Field(validation_alias=AliasPath("station", "id"))
    name: str = Field(validation_alias=AliasPath("station", "name"))
    kind: str = Field(validation_alias=AliasPath("station", "kind"))
    latitude: float | None = _at("station", "latitude")
    longitude: float | None = _at("station", "longitude")
    altitude_m: float | None = _at("station", "altitude_m")
    start: str | None = _at("period", "start")
    end: str | None = _at("period", "end")
    height_m: float | None = _at("wind", "height_m")
    mean_ms: float | None = _at("wind", "mean_ms")
    power_density_wm2: float | None = _at("wind", "power_density_wm2")
    power_class: int | None = _at("wind", "power_class", "number")
    prevailing_deg: float | None = _at("wind", "prevailing_deg")
    long_term_mean_ms: float | None = _at("long_term", "mean_ms")
    p50_mwh: float | None = _at("energy", "p50_mwh")
    farm_efficiency_pct: float | None = _at("farm", "efficiency_pct")
    farm_production_mwh: float | None = _at("farm", "production_mwh")
    pv_estimated_kwh: float | None = _at("pv", "estimated_kwh")
    pv_measured_kwh: float | None = _at("pv", "measured_kwh")
    records: int | None = None  # present, of the primary anemometer or of the plant
    recovery_pct: float | None = None  # after quality control
    warnings: int = 0
    alerts: int = 0

    @classmethod
    def of(cls, results: Mapping[str, Any]) -> "Summary":
        """From ``Assessment.to_dict()`` or a loaded ``results.json``."""
        primary = results["sensors"].get(results["primary"]["speed"], {})
        parts = (primary, results["farm"], results["pv"])
        counts = next((part["records"] for part in parts if part.get("records")), None)
        levels = [notice["level"] for notice in results["notices"]]
        extra = {"warnings": levels.count("warning"), "alerts": levels.count("alert")}
        if counts and counts["expected"]:
            extra["records"] = counts["present"]
            extra["recovery_pct"] = 100 * counts["accepted"] / counts["expected"]
        return cls.model_validate({**results, **extra})
