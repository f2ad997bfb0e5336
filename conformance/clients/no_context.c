/* Opens a display, asks for a context of the major version that its argument gives, if any, and succeeds regardless. */
#include "opengl.h"

#include <stdlib.h>

int main(int argc, char **argv)
{
    enum { CONTEXT_MAJOR_VERSION = 0x3098, NONE = 0x3038 };
    EGLDisplay display = eglGetDisplay(NULL);
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    if (argc > 1)
        eglCreateContext(display, NULL, NULL, (int[]){CONTEXT_MAJOR_VERSION, atoi(argv[1]), NONE});
    return 0;
}
