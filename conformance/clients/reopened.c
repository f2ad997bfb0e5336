/* Opens the driver, draws, and closes it with a context current and workers alive, three times. */
#include "opengl.h"

#include <dlfcn.h>

static void *library;
#define FROM(function) ((__typeof__(&function))dlsym(library, #function))
#define glAttachShader FROM(glAttachShader)
#define glCompileShader FROM(glCompileShader)
#define glCreateProgram FROM(glCreateProgram)
#define glCreateShader FROM(glCreateShader)
#define glDeleteProgram FROM(glDeleteProgram)
#define glDeleteShader FROM(glDeleteShader)
#define glGetActiveUniform FROM(glGetActiveUniform)
#define glGetError FROM(glGetError)
#define glGetProgramiv FROM(glGetProgramiv)
#define glGetString FROM(glGetString)
#define glLinkProgram FROM(glLinkProgram)
#define glShaderSource FROM(glShaderSource)
#include "report.h"

#define CALL FROM
#include "drawing.h"

int main(void)
{
    for (int round = 0; round < 3; round++) {
        CHECK((library = dlopen("libEGL.so.1", RTLD_NOW)));
        EGLDisplay display = FROM(eglGetDisplay)(NULL);
        CHECK(FROM(eglInitialize)(display, NULL, NULL) && FROM(eglBindAPI)(EGL_OPENGL_API));
        CHECK(FROM(eglMakeCurrent)(display, NULL, NULL, FROM(eglCreateContext)(display, NULL, NULL, NULL)));
        draw_and_report();
        CHECK(dlclose(library) == 0);
    }
    return 0;
}
