// A debug callback throws, calls GL, and unregisters itself.
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <stdexcept>
#include <string>

#include "report.h"

static int calls;

static void throwing(GLenum, GLenum, GLuint, GLenum, GLsizei, const GLchar *message, const void *)
{
    throw std::runtime_error(message);
}

static void leaving(GLenum, GLenum, GLuint, GLenum, GLsizei, const GLchar *, const void *)
{
    calls++;
    CHECK(glGetError() == GL_INVALID_ENUM);
    glDebugMessageCallback(nullptr, nullptr);
}

static void erring(GLenum, GLenum, GLuint, GLenum, GLsizei, const GLchar *, const void *)
{
    calls++;
    glEnable(1);
}

template <typename Call> static bool throws(const char *command, Call call)
{
    try {
        call();
    } catch (const std::runtime_error &error) {
        return std::string(error.what()).find(command) != std::string::npos && glGetError() != GL_NO_ERROR;
    }
    return false;
}

int main()
{
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, nullptr, nullptr) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglMakeCurrent(display, nullptr, nullptr, eglCreateContext(display, nullptr, nullptr, nullptr)));
    glNewList(1, GL_COMPILE);
    glEnable(1);
    glDisable(1);
    glEndList();

    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(throwing, nullptr);
    CHECK(throws("glEnable", [] { glEnable(1); }));
    CHECK(throws("glEnable", [] { glCallList(1); }));
    CHECK(throws("glGetUniformLocation", [] { glGetUniformLocation(77, "a"); }));
    CHECK(throws("glColorTable", [] { glColorTable(0, 0, 0, 0, 0, nullptr); }));

    // The list makes two messages, and the second finds no callback.
    glDebugMessageCallback(leaving, nullptr);
    glCallList(1);
    CHECK(calls == 1);
    glDebugMessageCallback(erring, nullptr);
    glEnable(1);
    CHECK(calls == 1 + 8 && glGetError() == GL_INVALID_ENUM);
    report();
}
