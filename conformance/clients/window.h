/* An X window, and checks of what it shows. Include it after report.h. */
#include <X11/Xutil.h>

static inline Window open_window(Display *display, VisualID id)
{
    int count;
    XVisualInfo *visual = XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = id}, &count);
    CHECK(visual);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, 40, 30, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel, &attributes);
    XFree(visual);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

static inline unsigned long shown(Display *display, Window window, int x, int y)
{
    XImage *image = XGetImage(display, window, x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned long pixel = XGetPixel(image, 0, 0) & 0xffffff;
    XDestroyImage(image);
    return pixel;
}

static inline void fill(Display *display, Drawable drawable, unsigned long pixel)
{
    GC context = XCreateGC(display, drawable, GCForeground, &(XGCValues){.foreground = pixel});
    XFillRectangle(display, drawable, context, 0, 0, 40, 30);
    XFreeGC(display, context);
    XSync(display, False);
}

/* Red, with a blue pixel at the bottom left. */
static inline void paint(void)
{
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

static inline int shows_painting(Display *display, Window window, int width, int height)
{
    return shown(display, window, 0, height - 1) == 0x0000ff && shown(display, window, 0, 0) == 0xff0000 &&
           shown(display, window, width - 1, height - 1) == 0xff0000;
}

/* The new size takes several requests to send. */
static inline void grow(Display *display, Window window)
{
    XResizeWindow(display, window, 500, 400);
    XSync(display, False);
    glViewport(0, 0, 500, 400);
}
