/* Compiles, draws and reads back in several floating-point environments. Results and environments must not change. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <fenv.h>
#include <string.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "report.h"

enum { SIDE = 256 };

static void frame(GLuint *pixels)
{
    GLuint program = glCreateProgram();
    attach(program, GL_FRAGMENT_SHADER,
           "const float third = 1.0 / 3.0; uniform float zero; void main() { gl_FragColor = vec4("
           "third * gl_Color.r / gl_FragCoord.y, 1e-37 / gl_FragCoord.x, 1.0 / zero, sqrt(zero - 1.0) > 0.0); }");
    glLinkProgram(program);
    glUseProgram(program);
    CHECK(glGetUniformLocation(program, "zeor") == -1);
    glLoadIdentity();
    glScaled(3.1, 3.1, 1);
    glColor3ub(77, 0, 0);
    glRecti(-1, -1, 1, 1);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, pixels);
    CHECK(glGetError() == GL_NO_ERROR);
}

static void set_environment(int kind)
{
    fesetenv(FE_DFL_ENV);
    if (kind == 0)
        fesetround(FE_UPWARD);
    if (kind == 1)
        feenableexcept(FE_ALL_EXCEPT);
#ifdef __x86_64__
    if (kind == 2)
        _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
}

int main(void)
{
    static GLuint first[SIDE * SIDE * 4], pixels[SIDE * SIDE * 4];
    GLuint names[2];
    /* The driver's threads start under this one. */
    set_environment(0);
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, NULL)));
    glCreateRenderbuffers(1, &names[0]);
    glNamedRenderbufferStorage(names[0], GL_RGBA32F, SIDE, SIDE);
    glGenFramebuffers(1, &names[1]);
    glBindFramebuffer(GL_FRAMEBUFFER, names[1]);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, names[0]);
    glViewport(0, 0, SIDE, SIDE);
    glEnable(GL_DEBUG_OUTPUT);
    frame(first);
    CHECK(first[SIDE * 4 - 3] != 0);
    for (int kind = 1; kind < 4; kind++) {
        fenv_t before, after;
        set_environment(kind);
        fegetenv(&before);
        frame(pixels);
        fegetenv(&after);
        CHECK(memcmp(&before, &after, sizeof before) == 0);
        CHECK(memcmp(first, pixels, sizeof first) == 0);
    }
    report();
}
