"""One JupyterLab and one Chromium serve all the tests. Each test gets a tab of its own, as `lab`."""

import shutil

import pytest
from lab_driver import CHROMIUM_FLAGS, Server, find_chromium, open_lab
from playwright.sync_api import expect, sync_playwright

from mcdm_teach.course import course_folder

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser(require):
    with sync_playwright() as playwright:
        path = require(find_chromium(playwright), "Chromium")
        with playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS) as browser:
            yield browser


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """Serves a copy of the course. It asks for `browser` so as not to start where the tests skip."""
    root = tmp_path_factory.mktemp("course")
    for name in ("notebooks", "exercises", "solutions"):
        if (course_folder() / name).is_dir():
            shutil.copytree(course_folder() / name, root / name)
    with Server(root, tmp_path_factory.mktemp("jupyter")) as server:
        yield server


@pytest.fixture
def lab(browser, server):
    with open_lab(browser, server) as lab:
        yield lab
