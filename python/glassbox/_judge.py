"""Fails the test that causes a finding."""

import warnings
from collections import Counter
from collections.abc import Generator

import pytest

from glassbox._driver import activate
from glassbox._journal import KINDS, Finding, Journal
from glassbox._pytest_plugin import MARKER

MOST_PRINTED = 20


def _allowed_kinds(item: pytest.Item) -> set[str]:
    marked = {kind for marker in item.iter_markers(MARKER) for kind in marker.args or KINDS}
    if unknown := marked.difference(KINDS):
        pytest.fail(f"{MARKER}: {unknown.pop()!r} is not one of {', '.join(KINDS)}", pytrace=False)
    return marked.union(item.config.getoption("glassbox_allow"))


def _describe(findings: Counter[Finding]) -> str:
    lines = [
        f"glassbox: {finding.kind}{f' ({count} times)' if count > 1 else ''}: {finding.text}"
        for finding, count in findings.items()
    ]
    if len(lines) > MOST_PRINTED:
        lines[MOST_PRINTED:] = [f"glassbox: and {len(lines) - MOST_PRINTED} more"]
    # The application's text cannot command the terminal.
    return "".join(it if it.isprintable() or it in "\n\t" else "\ufffd" for it in "\n".join(lines))


class Judge:
    """What a test's fixtures cause while they are set up counts with its call."""

    def __init__(self, followed: Journal) -> None:
        self._journal = followed

    def pytest_report_header(self) -> str:
        return f"glassbox: {activate()}"

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, object, object]:
        if findings := self._take(set(item.config.getoption("glassbox_allow"))):
            warning = pytest.PytestWarning(f"outside any test:\n{_describe(findings)}")
            # Not `warnings.warn`, which a filter could turn into an exception that ends the session.
            message = warnings.WarningMessage(warning, type(warning), "glassbox", 0)
            arguments = {"warning_message": message, "when": "collect", "nodeid": "", "location": None}
            item.ihook.pytest_warning_recorded.call_historic(kwargs=arguments)
        return (yield)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Generator[None, None, None]:
        yield from self._judge(item, "call")

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_teardown(self, item: pytest.Item) -> Generator[None, None, None]:
        yield from self._judge(item, "teardown")

    def pytest_sessionfinish(self) -> None:
        self._journal.hand_on()

    def pytest_terminal_summary(self, terminalreporter: "pytest.TerminalReporter") -> None:
        if not self._journal.has_context():
            terminalreporter.write_line("glassbox: no test made an OpenGL context with Glassbox", yellow=True)

    def _judge(self, item: pytest.Item, phase: str) -> Generator[None, None, None]:
        try:
            yield
        except BaseException:
            if findings := self._take(_allowed_kinds(item)):
                item.add_report_section(phase, "Glassbox findings", _describe(findings))
            raise
        if findings := self._take(_allowed_kinds(item)):
            pytest.fail(_describe(findings), pytrace=False)

    def _take(self, allowed: set[str]) -> Counter[Finding]:
        findings: Counter[Finding] = Counter()
        for finding, count in self._journal.take():
            if finding.kind not in allowed:
                findings[finding] += count
        return findings
