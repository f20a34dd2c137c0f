"""A station's data outputs."""

from windreport.assessment.results import Assessment
from windreport.core.serialise import to_json

RESULTS_FILE = "results.json"


def results_json(results: Assessment) -> bytes:
    """Every number that the documents print, unrounded."""
    return to_json(results.to_dict()).encode()


def data_files(results: Assessment) -> dict[str, bytes]:
    """The content of ``data/<id>/``, by file name."""
    from windreport.documents import (
        atlas_exports,
        energy_exports,
        plant_exports,
        quality_exports,
        reading_exports,
    )

    files = {RESULTS_FILE: results_json(results)}
    for writer in (reading_exports, quality_exports, energy_exports, atlas_exports, plant_exports):
        files |= writer.files(results)
    return files
