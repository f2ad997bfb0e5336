/* The few EGL and OpenGL declarations that the examples and the test clients use, so that they build on a machine
 * with no OpenGL headers. An application includes <EGL/egl.h> and <GL/gl.h> instead. */
#ifndef OPENGL_H
#define OPENGL_H

#include <stddef.h>

typedef unsigned int GLenum, GLuint, EGLBoolean, EGLenum;
typedef int GLint, GLsizei, EGLint;
typedef void *EGLDisplay, *EGLConfig, *EGLContext, *EGLSurface;
typedef void (*GLDEBUGPROC)(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                            const char *message, const void *user);

enum {
    EGL_OPENGL_API = 0x30A2,

    GL_RENDERER = 0x1F01,
    GL_VERSION = 0x1F02,
    GL_DEBUG_OUTPUT = 0x92E0,

    GL_VERTEX_SHADER = 0x8B31,
    GL_TESS_CONTROL_SHADER = 0x8E88,
    GL_TESS_EVALUATION_SHADER = 0x8E87,
    GL_GEOMETRY_SHADER = 0x8DD9,
    GL_FRAGMENT_SHADER = 0x8B30,
    GL_COMPUTE_SHADER = 0x91B9,

    GL_COMPILE_STATUS = 0x8B81,
    GL_LINK_STATUS = 0x8B82,
    GL_ACTIVE_UNIFORMS = 0x8B86,
    GL_ACTIVE_UNIFORM_MAX_LENGTH = 0x8B87,
    GL_ACTIVE_UNIFORM_BLOCKS = 0x8A36,

    GL_UNIFORM_BLOCK_INDEX = 0x8A3A,
    GL_UNIFORM_OFFSET = 0x8A3B,
    GL_UNIFORM_ARRAY_STRIDE = 0x8A3C,
    GL_UNIFORM_MATRIX_STRIDE = 0x8A3D,
    GL_UNIFORM_IS_ROW_MAJOR = 0x8A3E,
    GL_UNIFORM_BLOCK_BINDING = 0x8A3F,
    GL_UNIFORM_BLOCK_DATA_SIZE = 0x8A40,
};

EGLDisplay eglGetDisplay(void *native_display);
EGLBoolean eglInitialize(EGLDisplay display, EGLint *major, EGLint *minor);
EGLBoolean eglBindAPI(EGLenum api);
EGLContext eglCreateContext(EGLDisplay display, EGLConfig config, EGLContext share, const EGLint *attributes);
EGLBoolean eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read, EGLContext context);

const unsigned char *glGetString(GLenum name);
GLenum glGetError(void);
void glEnable(GLenum capability);
void glResetMinmax(GLenum target);
void glDebugMessageCallback(GLDEBUGPROC callback, const void *user);

GLuint glCreateShader(GLenum stage);
void glShaderSource(GLuint shader, GLsizei count, const char *const *strings, const GLint *lengths);
void glCompileShader(GLuint shader);
void glGetShaderiv(GLuint shader, GLenum name, GLint *value);
void glGetShaderInfoLog(GLuint shader, GLsizei room, GLsizei *length, char *log);
void glDeleteShader(GLuint shader);
GLuint glCreateProgram(void);
void glDeleteProgram(GLuint program);
void glAttachShader(GLuint program, GLuint shader);
void glLinkProgram(GLuint program);
void glGetProgramiv(GLuint program, GLenum name, GLint *value);
void glGetProgramInfoLog(GLuint program, GLsizei room, GLsizei *length, char *log);

void glGetActiveUniform(GLuint program, GLuint index, GLsizei room, GLsizei *length, GLint *size, GLenum *type,
                        char *name);
void glGetActiveUniformsiv(GLuint program, GLsizei count, const GLuint *indices, GLenum name, GLint *values);
void glGetActiveUniformBlockiv(GLuint program, GLuint index, GLenum name, GLint *values);
void glGetActiveUniformBlockName(GLuint program, GLuint index, GLsizei room, GLsizei *length, char *name);
GLint glGetUniformLocation(GLuint program, const char *name);

/* Makes a context with no surface current, and returns whether that worked. */
static inline int start_opengl(void)
{
    EGLDisplay display = eglGetDisplay(NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        return 0;
    EGLContext context = eglCreateContext(display, NULL, NULL, NULL);
    return context && eglMakeCurrent(display, NULL, NULL, context);
}

#endif
