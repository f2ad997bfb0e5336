"""`glassbox.activate()`, each time in a new process. `run` in this folder runs these."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

CLIENTS = Path(__file__).parent.parent / "clients"
REPORT = "Glassbox\ntint 0x8b52\n"
ACTIVATE = "import glassbox; glassbox.activate()\n"


def python(script: str, **variables: str) -> str:
    done = subprocess.run(
        [sys.executable, "-c", script], check=False, env=os.environ | variables, text=True, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("client", ["with_moderngl.py", "with_pyopengl.py"])
def test_headless_bindings(client: str) -> None:
    assert python(ACTIVATE + (CLIENTS / client).read_text(), PYOPENGL_PLATFORM="egl", DISPLAY="") == REPORT


def test_moderngl_on_glx() -> None:
    script = "import moderngl; print(moderngl.create_context(standalone=True).info['GL_RENDERER'])"
    assert python(ACTIVATE + script) == "Glassbox\n"


@pytest.mark.parametrize(("platform", "api"), [("glx", "NATIVE"), ("egl", "EGL")])
def test_pyopengl_in_a_glfw_window(platform: str, api: str) -> None:
    script = f"""
import glfw
from OpenGL import GL
glfw.init()
glfw.window_hint(glfw.CONTEXT_CREATION_API, glfw.{api}_CONTEXT_API)
glfw.make_context_current(glfw.create_window(16, 16, "", None, None))
print(GL.glGetString(GL.GL_RENDERER).decode())
"""
    assert python(ACTIVATE + script, PYOPENGL_PLATFORM=platform) == "Glassbox\n"


def test_pyopengl_on_osmesa() -> None:
    script = """
from OpenGL import GL, osmesa
pixel = (GL.GLubyte * 4)()
osmesa.OSMesaMakeCurrent(osmesa.OSMesaCreateContext(osmesa.OSMESA_RGBA, None), pixel, GL.GL_UNSIGNED_BYTE, 1, 1)
GL.glClearColor(0, 1, 0, 1)
GL.glClear(GL.GL_COLOR_BUFFER_BIT)
GL.glFinish()
print(GL.glGetString(GL.GL_RENDERER).decode(), *pixel)
"""
    assert python(ACTIVATE + script, PYOPENGL_PLATFORM="osmesa") == "Glassbox 0 255 0 255\n"


def test_every_name_is_one_library() -> None:
    script = """
import ctypes, ctypes.util
names = ["libGL.so", "libEGL.so.1", "libGLX.so.0", "libOpenGL.so.0", "libGLESv2.so.2", "libOSMesa.so.8"]
names += [ctypes.util.find_library("EGL"), ctypes.util.find_library("OSMesa"), glassbox.activate()]
print(len({ctypes.CDLL(name)._handle for name in names}), ctypes.util.find_library("c"))
"""
    assert python(ACTIVATE + script) == "1 libc.so.6\n"


@pytest.mark.parametrize("prelude", ["", ACTIVATE])
def test_children_inherit_it(prelude: str) -> None:
    child = prelude + (CLIENTS / "with_moderngl.py").read_text()
    assert python(ACTIVATE + f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])") == REPORT


@pytest.mark.parametrize("library", ["libGL.so.1", "libEGL.so.1"])
def test_another_opengl_is_named_and_nothing_changes(library: str) -> None:
    script = f"""
import ctypes, glassbox, os
ctypes.CDLL("{library}")
before = dict(os.environ)
try:
    glassbox.activate()
except glassbox.ActivationError as error:
    print(error, os.environ == before)
"""
    printed = python(script)
    assert "already loaded" in printed and library in printed and printed.endswith("True\n")


def test_the_command_is_installed_and_agrees() -> None:
    script = (CLIENTS / "with_moderngl.py").read_text() + ACTIVATE
    command = [str(Path(sys.executable).with_name("glassbox")), "run", "--require-context", sys.executable]
    assert subprocess.check_output([*command, "-c", script], text=True) == REPORT
