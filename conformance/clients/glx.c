/* GLX windows and pbuffers. Xlib keeps its default error handler, so an X error would end this program. */
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>

#include "report.h"
#include "window.h"

#include <string.h>

#define FUNCTION(type, name) ((type)glXGetProcAddress((const GLubyte *)name))

static void with_visual(Display *display, int *wanted, int is_double)
{
    XVisualInfo *visual = glXChooseVisual(display, 0, wanted);
    int value = -1;
    CHECK(visual && glXGetConfig(display, visual, GLX_DOUBLEBUFFER, &value) == Success && value == is_double);
    Window window = open_window(display, visual->visualid);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    XFree(visual);
    CHECK(glXMakeCurrent(display, window, context) && glXGetCurrentDrawable() == window);
    paint();
    glFlush();
    CHECK(shows_painting(display, window, 40, 30) == !is_double);
    glXSwapBuffers(display, window);
    CHECK(shows_painting(display, window, 40, 30));

    grow(display, window);
    glDrawBuffer(GL_FRONT);
    paint();
    glDrawBuffer(is_double ? GL_BACK : GL_FRONT);
    glFinish();
    CHECK(shows_painting(display, window, 500, 400));

    XDestroyWindow(display, window);
    glDrawBuffer(GL_FRONT);
    paint();
    glFlush();
    XSync(display, False);
    CHECK(glXMakeCurrent(display, None, NULL));
    glXDestroyContext(display, context);
}

static void with_config(Display *display)
{
    int count = 0, wanted[] = {GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT | GLX_PBUFFER_BIT, GLX_STENCIL_SIZE, 1, None};
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, wanted, &count);
    CHECK(count > 0);
    PFNGLXCREATECONTEXTATTRIBSARBPROC create = FUNCTION(PFNGLXCREATECONTEXTATTRIBSARBPROC, "glXCreateContextAttribsARB");
    int es[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 2, GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES2_PROFILE_BIT_EXT, None};
    GLXContext context = create(display, *configs, NULL, True, es);
    GLXPbuffer pbuffer = glXCreatePbuffer(display, *configs, (int[]){GLX_PBUFFER_WIDTH, 5, GLX_PBUFFER_HEIGHT, 7, None});
    CHECK(glXMakeContextCurrent(display, pbuffer, pbuffer, context));
    CHECK(strstr((const char *)glGetString(GL_VERSION), "OpenGL ES 3.2"));
    report();
    unsigned value = 0;
    glXQueryDrawable(display, pbuffer, GLX_HEIGHT, &value);
    CHECK(value == 7);
    unsigned char pixels[8];
    paint();
    glReadPixels(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    CHECK(!memcmp(pixels, "\0\0\xff\xff\xff\0\0\xff", 8));

    XVisualInfo *visual = glXGetVisualFromFBConfig(display, *configs);
    GLXWindow window = glXCreateWindow(display, *configs, open_window(display, visual->visualid), NULL);
    CHECK(glXMakeContextCurrent(display, window, pbuffer, context));
    FUNCTION(PFNGLXSWAPINTERVALEXTPROC, "glXSwapIntervalEXT")(display, window, 0);
    glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, &value);
    CHECK(value == 0);
    XFree(visual);
    XFree(configs);
}

int main(void)
{
    Display *display = XOpenDisplay(NULL);
    CHECK(display);
    with_visual(display, (int[]){GLX_RGBA, None}, False);
    with_visual(display, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_ALPHA_SIZE, 1, GLX_DEPTH_SIZE, 1, None}, True);
    with_visual(display, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4, None}, True);
    with_config(display);
    /* The context is still current with a window of this display. */
    XCloseDisplay(display);
    paint();
    glFlush();
    return 0;
}
