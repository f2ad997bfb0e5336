/* Prints the renderer through libGL.so.1, which must not be the vendor library that EGL has loaded by then. */
#include "opengl.h"

#include <dlfcn.h>
#include <stdio.h>

int main(void)
{
    if (!start_opengl())
        return 1;
    void *gl = dlopen("libGL.so.1", RTLD_NOW);
    if (!gl || dlsym(gl, "__egl_Main"))
        return 2;
    printf("%s\n", ((__typeof__(&glGetString))dlsym(gl, "glGetString"))(GL_RENDERER));
    return 0;
}
