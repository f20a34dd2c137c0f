import shutil

import pytest

from tests.projects import build, small_project


@pytest.fixture(scope="session")
def first_build(tmp_path_factory):
    """A built project that no test may change."""
    root = small_project(tmp_path_factory.mktemp("first") / "project")
    assert build(root).errors == {}
    return root


@pytest.fixture
def built(first_build, tmp_path):
    """A copy of it, to change."""
    return shutil.copytree(first_build, tmp_path / "project")


@pytest.fixture
def unbuilt(first_build, tmp_path):
    return shutil.copytree(
        first_build, tmp_path / "project", ignore=shutil.ignore_patterns("build")
    )
