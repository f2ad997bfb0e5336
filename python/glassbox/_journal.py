"""Follows the driver's journal while it is written. src/journal/format.rs of the same build gives the format."""

import array
import atexit
import contextlib
import functools
import json
import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

VARIABLE = "GLASSBOX_JOURNAL"
KINDS = ("compile_failure", "link_failure", "gl_error", "short_buffer", "missing_uniform", "omitted")
# GL lists these among the active uniforms, and bindings such as moderngl ask for the location of all that it lists.
LISTED_WITHOUT_LOCATION = ("block_member", "atomic_counter", "built_in")


@dataclass(frozen=True)
class Finding:
    kind: str
    text: str


def _read_finding(fields: dict[str, Any]) -> Finding | None:
    """None for what a correct program causes too."""
    match fields:
        case {"kind": "compile_failure", "shader": {"stage": stage, "log": log}}:
            text = f"the {stage} shader did not compile\n{log}"
        case {"kind": "link_failure", "log": log}:
            text = f"the program did not link\n{log}"
        case {"kind": "gl_error", "command": command, "code": code, "message": message}:
            text = f"{command}: {code}: {message}"
        case {"kind": "short_buffer", "used": True, "block": block, "target": target, "message": message}:
            text = f"{block or target}: {message}"
        case {"kind": "missing_uniform", "name": name, "reason": why} if why not in LISTED_WITHOUT_LOCATION:
            text = f"{name}: {fields['message']}"
        case {"kind": "omitted", "failures": True}:
            text = "a failure that the driver only counted, as it has listed too many like it"
        case _:
            return None
    return Finding(fields["kind"], text.rstrip())


class _ProcessLog:
    """What one process writes. A finding is written once, and then only counted."""

    def __init__(self, records: Path) -> None:
        self._records = records
        self._bytes_read = 0
        self._findings: dict[int, Finding] = {}
        self._counts_taken: dict[int, int] = {}

    def take(self) -> list[tuple[Finding, int]]:
        self._read_records()
        if not self._findings:
            return []
        counts = array.array("Q")
        with self._records.with_suffix(".counts").open("rb") as file:
            counts.fromfile(file, max(self._findings) + 1)
        new = [(finding, counts[at] - self._counts_taken.get(at, 0)) for at, finding in self._findings.items()]
        self._counts_taken = {at: counts[at] for at in self._findings}
        return [(finding, count) for finding, count in new if count]

    def _read_records(self) -> None:
        with self._records.open("rb") as file:
            file.seek(self._bytes_read)
            lines = file.read().split(b"\n")
            self._bytes_read = file.tell()
        for number, line in enumerate(lines, 1):
            try:
                record = json.loads(line)
            except ValueError:
                # The last may still be being written. Any other is empty, or a crash tore it.
                self._bytes_read -= len(line) if number == len(lines) else 0
                continue
            match record:
                case {"Event": {"counter": counter, "event": {"Finding": fields}}}:
                    if finding := _read_finding(fields):
                        self._findings[counter] = finding


class Journal:
    """The findings of this process and of those that it starts."""

    def __init__(self) -> None:
        self._outer = os.environ.get(VARIABLE)
        self._owner = os.getpid()
        self._events = Path(tempfile.mkdtemp(prefix="glassbox-"), "events").absolute()
        self._events.mkdir()
        self._logs: dict[Path, _ProcessLog] = {}
        os.environ[VARIABLE] = str(self._events.parent)
        if self._outer and Path(self._outer, "frames").is_dir():
            self._events.with_name("frames").symlink_to(Path(self._outer, "frames"))
        atexit.register(self._remove)

    def take(self) -> list[tuple[Finding, int]]:
        """Each finding since the last call, and how often it happened."""
        for records in sorted(self._events.glob("*.jsonl")):
            self._logs.setdefault(records, _ProcessLog(records))
        return [counted for log in self._logs.values() for counted in log.take()]

    def has_context(self) -> bool:
        return any(self._events.iterdir())

    def hand_on(self) -> None:
        """Copies the events to the journal that this one hid: that of `glassbox run`, or of pytest-xdist's controller."""
        if self._outer:
            for file in sorted(self._events.iterdir()):
                # That run may have ended.
                with contextlib.suppress(FileNotFoundError):
                    shutil.copyfile(file, Path(self._outer, "events", file.name))

    def _remove(self) -> None:
        # A fork inherits the exit handlers.
        if os.getpid() == self._owner:
            shutil.rmtree(self._events.parent, ignore_errors=True)


@functools.cache
def journal() -> Journal:
    """There is one for a process, because the driver reads the variable once."""
    return Journal()
