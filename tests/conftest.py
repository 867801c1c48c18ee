import os

import pytest


@pytest.fixture(scope="session")
def require():
    """`require(shutil.which("soffice"), "LibreOffice")` gives back the path, or skips the test.

    `.ci/run` installs every such program and sets MCDM_TEACH_NO_SKIP, so there the test fails instead.
    """

    def require(path, program):
        if not path:
            stop = pytest.fail if os.environ.get("MCDM_TEACH_NO_SKIP") else pytest.skip
            stop(f"{program} is not installed, and this test needs it.")
        return path

    return require
