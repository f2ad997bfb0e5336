"""The options of `pytest --glassbox`. Every pytest in the environment loads this, so it must suit any version."""

from __future__ import annotations

import pytest

from glassbox._driver import ActivationError, activate
from glassbox._journal import KINDS, Journal, journal

MARKER = "glassbox_allow"


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("glassbox")
    group.addoption("--glassbox", action="store_true", help="run on Glassbox, and fail each test that causes a finding")
    group.addoption(
        "--glassbox-allow", action="append", default=[], choices=KINDS, help="let this kind of finding pass"
    )


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    """A conftest.py may import OpenGL."""
    if early_config.known_args_namespace.glassbox:
        _start()


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", f"{MARKER}(*kinds): let these kinds of Glassbox finding pass, or all kinds")
    if config.getoption("glassbox"):
        from glassbox._judge import Judge

        config.pluginmanager.register(Judge(_start()))


def _start() -> Journal:
    if int(pytest.__version__.split(".")[0]) < 8:
        raise pytest.UsageError(f"--glassbox needs pytest 8 or later, and this is {pytest.__version__}")
    try:
        activate()
    except ActivationError as error:
        raise pytest.UsageError(f"--glassbox: {error}") from error
    return journal()
