/* Opens the EGL and OpenGL libraries that its two arguments name, and prints the renderer. */
#include "opengl.h"

#include <dlfcn.h>
#include <stdio.h>

#define FROM(library, function) ((__typeof__(&function))dlsym(library, #function))

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    void *egl = dlopen(argv[1], RTLD_NOW), *gl = dlopen(argv[2], RTLD_NOW);
    if (!egl || !gl) {
        fprintf(stderr, "%s\n", dlerror());
        return 1;
    }
    EGLDisplay display = FROM(egl, eglGetDisplay)(NULL);
    FROM(egl, eglInitialize)(display, NULL, NULL);
    FROM(egl, eglBindAPI)(EGL_OPENGL_API);
    EGLContext context = FROM(egl, eglCreateContext)(display, NULL, NULL, NULL);
    if (!context || !FROM(egl, eglMakeCurrent)(display, NULL, NULL, context))
        return 1;
    printf("%s\n", FROM(gl, glGetString)(GL_RENDERER));
    return 0;
}
