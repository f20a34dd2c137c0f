"""Fetch the IBM Plex fonts from npm and unpack them into templates/fonts. Needs npm."""

import io
import subprocess
import tarfile
import tempfile
from pathlib import Path

from fontTools.ttLib import TTFont

FONTS = Path(__file__).resolve().parent.parent / "templates" / "fonts"
FAMILIES = {
    "@ibm/plex-sans@1.1.0": "IBMPlexSans",
    "@ibm/plex-sans-arabic@1.1.0": "IBMPlexSansArabic",
    "@ibm/plex-sans-hebrew@1.1.0": "IBMPlexSansHebrew",
}


def main():
    for package, family in FAMILIES.items():
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["npm", "pack", "--silent", package], cwd=folder, check=True)
            with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:
                licence = archive.extractfile("package/LICENSE.txt").read()
                (FONTS / "LICENSE.txt").write_bytes(licence)
                for weight in ("Regular", "Bold"):
                    name = f"{family}-{weight}"
                    packed = archive.extractfile(f"package/fonts/complete/woff/{name}.woff").read()
                    font = TTFont(io.BytesIO(packed), recalcTimestamp=False)
                    font.flavor = None  # TrueType serves matplotlib, WeasyPrint and browsers alike
                    font.save(FONTS / f"{name}.ttf")


if __name__ == "__main__":
    main()
