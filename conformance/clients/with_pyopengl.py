"""PyOpenGL on the default display, with a pbuffer. Needs PYOPENGL_PLATFORM=egl."""

from OpenGL import EGL, GL
from OpenGL.GL import shaders

display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
EGL.eglInitialize(display, None, None)
wanted = [EGL.EGL_SURFACE_TYPE, EGL.EGL_PBUFFER_BIT, EGL.EGL_NONE]
configs, count = (EGL.EGLConfig * 1)(), EGL.EGLint()
EGL.eglChooseConfig(display, wanted, configs, 1, count)
surface = EGL.eglCreatePbufferSurface(display, configs[0], [EGL.EGL_WIDTH, 8, EGL.EGL_HEIGHT, 8, EGL.EGL_NONE])
EGL.eglBindAPI(EGL.EGL_OPENGL_API)
context = EGL.eglCreateContext(display, configs[0], EGL.EGL_NO_CONTEXT, None)
EGL.eglMakeCurrent(display, surface, surface, context)

source = "uniform vec4 tint; void main() { gl_Position = tint; }"
program = shaders.compileProgram(shaders.compileShader(source, GL.GL_VERTEX_SHADER))
name, _, kind = GL.glGetActiveUniform(program, 0)
print(GL.glGetString(GL.GL_RENDERER).decode())
print(bytes(name).rstrip(b"\0").decode(), hex(kind))
