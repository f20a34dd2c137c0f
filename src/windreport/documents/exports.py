"""A station's data outputs."""

from windreport.assessment.results import Assessment
from windreport.core.serialise import to_json
from windreport.documents import (
    atlas_exports,
    energy_exports,
    plant_exports,
    quality_exports,
    reading_exports,
)

RESULTS_FILE = "results.json"
_WRITERS = (
    reading_exports.files,
    quality_exports.files,
    energy_exports.files,
    atlas_exports.files,
    plant_exports.files,
)


def results_json(results: Assessment) -> bytes:
    """Every number that the documents print, unrounded."""
    return to_json(results.to_dict()).encode()


def data_files(results: Assessment) -> dict[str, bytes]:
    """The content of ``data/<id>/``, by file name."""
    files = {RESULTS_FILE: results_json(results)}
    for writer in _WRITERS:
        files |= writer(results)
    return files
