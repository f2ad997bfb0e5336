/* A client with the system's headers and a compatibility context, which runs the part that its argument names. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <pthread.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "report.h"

#include "drawing.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

struct part {
    const char *name;
    void (*run)(void);
};

static inline EGLContext start_context(EGLContext share)
{
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    EGLContext context = eglCreateContext(display, NULL, share, NULL);
    CHECK(context && eglMakeCurrent(display, NULL, NULL, context));
    return context;
}

/* The context must go on afterwards. */
static inline int run_part(int argc, char **argv, const struct part *parts, size_t count)
{
    CHECK(argc == 2);
    alarm(600);
    start_context(NULL);
    for (size_t index = 0; index < count; index++)
        if (!strcmp(argv[1], parts[index].name)) {
            parts[index].run();
            draw_points();
            report();
        }
    return 0;
}
