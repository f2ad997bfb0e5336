"""Makes this process and its children load the driver."""

import ctypes
import ctypes.util
import functools
import importlib.metadata
import os
import re
import subprocess
from pathlib import Path

# As in src/bin/glassbox/names.rs.
LIBRARY = "libglassbox.so"
REDIRECTOR = "glassbox-redirect.so"


class ActivationError(RuntimeError):
    """Glassbox cannot become this process's OpenGL driver."""


@functools.cache
def activate() -> Path:
    """Make Glassbox the OpenGL, EGL, GLX and OSMesa library of this process, and of those that it starts.

    Returns the path of the library. A second call does nothing more.

    Raises:
        ActivationError: another OpenGL library is loaded already, or the driver cannot be unpacked or loaded.
    """
    variables = _variables()
    folder = Path(variables["LD_LIBRARY_PATH"].split(":")[0])
    names = sorted(path.name for path in folder.iterdir() if path.is_symlink())
    stems = {name.partition(".so")[0] for name in names}
    # Where the driver was preloaded, it answers for whatever else is loaded.
    is_preloaded = hasattr(ctypes.CDLL(None), "glassbox_open")
    _refuse_others(folder, {"libglassbox"} if is_preloaded else {"libglassbox", *stems})
    _load_as(folder, names)
    _answer_find_library(folder, stems)
    os.environ.update(variables)
    return folder / LIBRARY


def _command() -> Path:
    """The command of this wheel. One on PATH may be of another build."""
    listed = [
        Path(str(file.locate())) for file in importlib.metadata.files("glassbox") or [] if file.name == "glassbox"
    ]
    # `pip install --target` moves it here, and leaves the list wrong.
    moved = Path(__file__).parent.parent / "bin" / "glassbox"
    for path in [moved, *listed]:
        if path.is_file():
            return path
    raise ActivationError("the `glassbox` command that came with this package is gone; install the package again")


def _variables() -> dict[str, str]:
    """Has the command unpack the driver, and gives the variables that select it."""
    try:
        done = subprocess.run([_command(), "env", "--format", "plain"], capture_output=True, check=False)
    except (OSError, importlib.metadata.PackageNotFoundError) as error:
        raise ActivationError(f"cannot run the `glassbox` command: {error}") from error
    if done.returncode != 0:
        raise ActivationError(os.fsdecode(done.stderr).strip() or f"`glassbox env` gave status {done.returncode}")
    return dict(line.split("=", 1) for line in os.fsdecode(done.stdout).split("\n") if line)


def _refuse_others(folder: Path, stems: set[str]) -> None:
    """A library cannot be unloaded, and whatever holds its functions would go on calling it."""
    lines = os.fsdecode(Path("/proc/self/maps").read_bytes()).split("\n")
    mapped = {Path(line[line.index("/") :]) for line in lines if "/" in line}
    # A wheel that brings a library puts a hash after its name.
    is_opengl = re.compile(rf"({'|'.join(stems)})(-[0-9a-f]+)?\.so").match
    # The folder's name tells the build.
    others = sorted(str(path) for path in mapped if is_opengl(path.name) and path.parent.name != folder.name)
    if others:
        raise ActivationError(
            f"another OpenGL library is already loaded: {', '.join(others)}. Call glassbox.activate() before "
            "importing anything that uses OpenGL, or start Python with this package's `glassbox run --`."
        )


def _load_as(folder: Path, names: list[str]) -> None:
    """The loader read its variables when the process started. But it looks first among the names that it has loaded."""
    dlerror = ctypes.CDLL(None).dlerror
    dlerror.restype = ctypes.c_char_p
    try:
        open_in_folder = ctypes.CDLL(str(folder / REDIRECTOR)).glassbox_open
    except OSError as error:
        raise ActivationError(f"cannot load the driver: {error}") from error
    open_in_folder.restype = ctypes.c_bool
    for name in names:
        if not open_in_folder(os.fsencode(name), os.RTLD_NOW):
            raise ActivationError(f"cannot load the driver as {name}: {os.fsdecode(dlerror() or b'')}")


def _answer_find_library(folder: Path, stems: set[str]) -> None:
    """`find_library` finds nothing on a machine without OpenGL, and in conda gives the path of conda's own."""
    find_other = ctypes.util.find_library

    def find_library(name: str) -> str | None:
        return str(folder / f"lib{name}.so") if f"lib{name}" in stems else find_other(name)

    ctypes.util.find_library = find_library
