import os
import re
import subprocess
import sys

from tests.made_up_atlas import MadeUpAtlas
from tests.support import REPOSITORY
from windreport.project.site import SiteSettings

MANUAL = (REPOSITORY / "docs/publishing.md").read_text(encoding="utf-8")


def test_the_manual_lists_every_setting():
    assert [key for key in SiteSettings.model_fields if f"\n| `{key}` |" not in MANUAL] == []


def test_the_recipe_pushes_the_site_and_nothing_else(tmp_path):
    atlas, remote = MadeUpAtlas(tmp_path / "project").add("_hill"), tmp_path / "remote.git"
    (atlas.root / "build").mkdir()
    site = atlas.write("build/site")
    who = {"NAME": "Test", "EMAIL": "test@example.org"}
    names = {f"GIT_{role}_{k}": v for role in ("AUTHOR", "COMMITTER") for k, v in who.items()}
    env = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")} | names

    def run(*command):
        done = subprocess.run(command, cwd=atlas.root, env=env, capture_output=True, check=True)
        return done.stdout.decode()

    run("git", "init", "--bare", remote)
    run("git", "init")
    run("git", "remote", "add", "atlas", remote)
    options = re.search("^ghp-import (.*)", MANUAL, re.MULTILINE)[1].split()
    for _ in range(2):
        run(sys.executable, "-m", "ghp_import", *options)
    pushed = run("git", "--git-dir", remote, "ls-tree", "-r", "--name-only", "gh-pages").split()
    built = [path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file()]
    assert set(pushed) == {".nojekyll", *built}
    assert run("git", "--git-dir", remote, "rev-list", "--count", "gh-pages").strip() == "1"
