"""`pytest --glassbox`. `run` in this folder runs these."""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

CONFTEST = """
import os
os.environ["PYOPENGL_PLATFORM"] = "egl"
import OpenGL
OpenGL.ERROR_CHECKING = False
from OpenGL import GL
import moderngl, pytest

@pytest.fixture(scope="session", autouse=True)
def context():
    context = moderngl.create_context(standalone=True, backend="egl", require=430)
    assert context.info["GL_RENDERER"] == "Glassbox"
    return context
"""

# A test's name ends with what it must come to.
SUITE = """
import os, subprocess, sys
import pytest
from OpenGL import GL

BLOCK = "#version 430\\nlayout(local_size_x = 1) in; layout(std140) uniform B { vec4 a, b; };"
BLOCK += "layout(std430, binding = 0) buffer Out { vec4 sum; }; uniform float unused; void main() { sum = a + b; }"

def mistake():
    GL.glBindBuffer(GL.GL_TEXTURE_2D, 0)

def dispatch(context, size):
    shader, buffers = context.compute_shader(BLOCK), [context.buffer(reserve=size), context.buffer(reserve=16)]
    buffers[0].bind_to_uniform_block(0)
    buffers[1].bind_to_storage_buffer(0)
    shader.run()
    return shader

@pytest.fixture
def bad_setup():
    mistake()

@pytest.fixture
def bad_teardown():
    yield
    mistake()

def test_first__gl_error(): mistake()
def test_after_one__passes(context): dispatch(context, 32)
def test_same_again__gl_error(): mistake()
def test_range__short_buffer(context): dispatch(context, 16)
def test_lookup__missing_uniform(context): GL.glGetUniformLocation(dispatch(context, 32).glo, "unused")
def test_setup__gl_error(bad_setup): pass
def test_teardown__gl_error(bad_teardown): pass
def test_after_teardown__passes(): pass

def test_shader__compile_failure():
    shader = GL.glCreateShader(GL.GL_VERTEX_SHADER)
    GL.glShaderSource(shader, "void main() { nowhere(); }")
    GL.glCompileShader(shader)

def test_no_main__link_failure(context):
    with pytest.raises(Exception):
        context.compute_shader("#version 430\\nlayout(local_size_x = 1) in;")

def test_child__gl_error():
    script = "import moderngl; moderngl.create_context(standalone=True, backend='egl').enable_direct(1)"
    subprocess.run([sys.executable, "-c", script], check=True)

def test_fork__gl_error():
    if os.fork() == 0:
        mistake()
        os._exit(0)
    os.wait()

def test_fails_anyway__its_own():
    mistake()
    raise RuntimeError("its_own")

def test_after_a_failure__passes(): pass

@pytest.mark.glassbox_allow("gl_error")
def test_allowed__passes(): mistake()

@pytest.mark.glassbox_allow("link_failure")
def test_other_kind_allowed__gl_error(): mistake()

def test_last__passes(): pass
"""


@pytest.fixture
def suite(pytester: pytest.Pytester) -> pytest.Pytester:
    pytester.makeconftest(CONFTEST)
    pytester.makepyfile(SUITE)
    return pytester


@pytest.mark.parametrize("workers", ["0", "2"])
def test_just_the_guilty_tests_fail(suite: pytest.Pytester, workers: str) -> None:
    result = suite.runpytest_subprocess("--glassbox", "-n", workers, "--junit-xml=out.xml")
    assert result.ret == pytest.ExitCode.TESTS_FAILED
    cases = list(ElementTree.parse(suite.path / "out.xml").iter("testcase"))
    assert len(cases) == SUITE.count("def test_")
    for case in cases:
        expected, messages = case.attrib["name"].split("__")[1], [outcome.attrib["message"] for outcome in case]
        assert not messages if expected == "passes" else expected in "".join(messages), (case.attrib, messages)
    result.stdout.fnmatch_lines(["*glassbox: gl_error: glBindBuffer: GL_INVALID_ENUM: *"])
    result.stdout.fnmatch_lines(["*Glassbox findings call*"])
    result.stdout.no_fnmatch_line("*no test made*")


def test_a_kind_can_be_allowed_throughout(suite: pytest.Pytester) -> None:
    result = suite.runpytest_subprocess("--glassbox", "--glassbox-allow=gl_error", "-k", "first or range")
    result.assert_outcomes(passed=1, failed=1)


def test_what_collection_causes_is_no_tests_fault(suite: pytest.Pytester) -> None:
    source = "import moderngl\nmoderngl.create_context(standalone=True, backend='egl').enable_direct(1)\n"
    result = suite.runpytest_subprocess(
        "--glassbox", "-Werror", suite.makepyfile(test_early=source + "def test(): pass")
    )
    result.assert_outcomes(passed=1)
    result.stdout.fnmatch_lines(["*outside any test*", "*glEnable*"])


def test_glassbox_run_sees_the_same_findings(suite: pytest.Pytester) -> None:
    command = [
        str(Path(sys.executable).with_name("glassbox")),
        "run",
        "--require-context",
        "--report=r.json",
        sys.executable,
    ]
    suite.run(*command, "-m", "pytest", "--glassbox", "-k", "first").assert_outcomes(failed=1)
    findings = json.loads((suite.path / "r.json").read_text())["findings"]
    assert [finding.get("command") for finding in findings] == ["glBindBuffer"]


def test_a_suite_without_a_context_is_told(pytester: pytest.Pytester) -> None:
    pytester.makepyfile("def test(): pass")
    pytester.runpytest_subprocess("--glassbox").stdout.fnmatch_lines(["*no test made an OpenGL context*"])


def test_nothing_happens_without_the_flag(pytester: pytest.Pytester) -> None:
    pytester.makepyfile("def test(): assert 'libglassbox' not in open('/proc/self/maps').read()")
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
