/* GLX's configs, drawables and errors. Its argument names what is checked. */
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>
#include <X11/Xproto.h>

#include <GL/glxproto.h>

#include "report.h"
#include "window.h"

#include <pthread.h>
#include <stdint.h>
#include <string.h>

#define LIST(...) ((int[]){__VA_ARGS__, None})
#define FUNCTION(type, name) ((type)glXGetProcAddress((const GLubyte *)name))
/* Toolkits trap errors by the serial numbers of the requests that a call made. */
#define RAISES(call, code)                                       \
    do {                                                         \
        unsigned long first = NextRequest(display);              \
        call;                                                    \
        XSync(display, False);                                   \
        CHECK(error.error_code == (code) && error.serial >= first); \
        error.error_code = 0;                                    \
    } while (0)

enum { RED = 0xff0000ff };

static Display *display;
static XVisualInfo *visual;
static GLXFBConfig config;
static GLXContext context;
static Window window;
static XErrorEvent error;

static int keep_error(Display *from, XErrorEvent *event)
{
    error = *event;
    return from == NULL;
}

static int attribute(GLXFBConfig of, int name)
{
    int value = -1;
    CHECK(glXGetFBConfigAttrib(display, of, name, &value) == Success);
    return value;
}

static uint32_t pixel(int x, int y)
{
    uint32_t value = 0;
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &value);
    return value;
}

/* Draws to a new window of the visual, and gives a state value of its context. */
static int try_visual(XVisualInfo *tried, GLenum name)
{
    GLint value = 0;
    CHECK(tried);
    window = open_window(display, tried->visualid);
    CHECK(glXMakeCurrent(display, window, glXCreateContext(display, tried, NULL, True)));
    paint();
    glXSwapBuffers(display, window);
    glGetIntegerv(name, &value);
    CHECK(shows_painting(display, window, 40, 30));
    return value;
}

static void visuals(void)
{
    CHECK(try_visual(glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_DEPTH_SIZE, 32)), GL_DEPTH_BITS) == 32);
    CHECK(try_visual(glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_DEPTH_SIZE, 1)), GL_DEPTH_BITS) == 24);
    CHECK(try_visual(glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_SAMPLES, 8)), GL_SAMPLES) == 8);
    CHECK(try_visual(glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_ACCUM_RED_SIZE, 1)), GL_ACCUM_RED_BITS) == 16);
    CHECK(glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_ALPHA_SIZE, 8))->depth == 24);

    int count, id;
    XVisualInfo *all = XGetVisualInfo(display, 0, NULL, &count), *argb = NULL;
    for (XVisualInfo *each = all; each < all + count; each++) {
        CHECK(glXGetConfig(display, each, GLX_FBCONFIG_ID, &id) == Success);
        CHECK(attribute(*glXChooseFBConfig(display, 0, LIST(GLX_FBCONFIG_ID, id), &(int){0}), GLX_VISUAL_ID) == (int)each->visualid);
        argb = each->depth == 32 ? each : argb;
    }
    CHECK(try_visual(argb, GL_ALPHA_BITS) == 8);
    glClearColor(0, 0, 0, 0.2f);
    glClear(GL_COLOR_BUFFER_BIT);
    glXSwapBuffers(display, window);
    CHECK(XGetPixel(XGetImage(display, window, 0, 0, 1, 1, AllPlanes, ZPixmap), 0, 0) == 0x33000000);
}

/* On a server with too few visuals, each request still gets what it asked for. */
static void few_visuals(void)
{
    XVisualInfo *single = glXChooseVisual(display, 0, LIST(GLX_RGBA));
    XVisualInfo *smooth = glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 8));
    XVisualInfo *srgb = glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True));
    int value = 0;
    CHECK(single && smooth && srgb && single->visualid == smooth->visualid);
    CHECK(glXGetConfig(display, srgb, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, &value) == Success && value);
    CHECK(try_visual(single, GL_DOUBLEBUFFER) == 0 && try_visual(smooth, GL_SAMPLES) == 8);
}

static void kept_picture(void)
{
    int *wishes[] = {LIST(GLX_DOUBLEBUFFER, True, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True),
                     LIST(GLX_DOUBLEBUFFER, True, GLX_ACCUM_RED_SIZE, 1)};
    paint();
    for (int i = 0, bits; i < 2; i++) {
        GLXFBConfig other = *glXChooseFBConfig(display, 0, wishes[i], &(int){0});
        CHECK(glXMakeCurrent(display, window, glXCreateNewContext(display, other, GLX_RGBA_TYPE, NULL, True)));
        glGetIntegerv(GL_ACCUM_RED_BITS, &bits);
        CHECK(pixel(1, 1) == RED && bits == 16 * i);
    }
}

static void early_queries(void)
{
    XVisualInfo *single = glXChooseVisual(display, 0, LIST(GLX_RGBA));
    Window fresh = open_window(display, single->visualid);
    unsigned value;
    int id;
    CHECK(glXMakeCurrent(display, None, NULL) && glXGetConfig(display, single, GLX_FBCONFIG_ID, &id) == Success);
    glXQueryDrawable(display, fresh, GLX_FBCONFIG_ID, &value);
    CHECK(value == (unsigned)id);
    FUNCTION(PFNGLXSWAPINTERVALEXTPROC, "glXSwapIntervalEXT")(display, fresh, 0);
    CHECK(glXMakeCurrent(display, fresh, context));
    glXQueryDrawable(display, fresh, GLX_SWAP_INTERVAL_EXT, &value);
    CHECK(value == 0);
}

static void errors(void)
{
    PFNGLXCREATECONTEXTATTRIBSARBPROC create = FUNCTION(PFNGLXCREATECONTEXTATTRIBSARBPROC, "glXCreateContextAttribsARB");
    int base;
    CHECK(glXQueryExtension(display, &base, NULL));
    RAISES(CHECK(!create(display, config, NULL, True, LIST(GLX_CONTEXT_MAJOR_VERSION_ARB, 9))), BadMatch);
    CHECK(error.minor_code == X_GLXCreateContextAttribsARB);
    RAISES(create(display, config, NULL, True, LIST(GLX_DEPTH_SIZE, 1)), BadValue);
    RAISES(create(display, config, NULL, True, LIST(GLX_CONTEXT_PROFILE_MASK_ARB, 3)), base + GLXBadProfileARB);
    RAISES(glXCreateWindow(display, config, 0x7654321, NULL), BadWindow);
    RAISES(glXCreatePixmap(display, config, window, NULL), BadPixmap);
    RAISES(glXCreatePbuffer(display, config, LIST(GLX_PBUFFER_WIDTH, 1 << 20)), BadAlloc);
    RAISES(glXDestroyPbuffer(display, window), base + GLXBadPbuffer);
    Window lost = open_window(display, visual->visualid);
    GLXWindow orphan = glXCreateWindow(display, config, lost, NULL);
    RAISES(CHECK(!glXCreateWindow(display, config, lost, NULL)), BadAlloc);
    XDestroyWindow(display, lost);
    RAISES(CHECK(!glXMakeCurrent(display, orphan, context)), base + GLXBadWindow);
    RAISES(glXDestroyWindow(display, orphan), base + GLXBadWindow);
    lost = open_window(display, visual->visualid);
    CHECK(glXMakeCurrent(display, lost, context) && glXMakeCurrent(display, window, context));
    XDestroyWindow(display, lost);
    RAISES(CHECK(!glXMakeCurrent(display, lost, context)), base + GLXBadDrawable);
    RAISES(glXUseXFont(0x7654321, 0, 1, 1), BadFont);
    RAISES(CHECK(!glXMakeCurrent(display, 0x7654321, context)), base + GLXBadDrawable);
    CHECK(error.resourceid == 0x7654321 && glXGetCurrentDrawable() == window);
}

static void *paint_too(void *drawable)
{
    Display *other = XOpenDisplay(NULL);
    XVisualInfo *same = XGetVisualInfo(other, VisualIDMask, visual, &(int){0});
    CHECK(glXMakeCurrent(other, *(GLXDrawable *)drawable, glXCreateContext(other, same, NULL, True)));
    paint();
    CHECK(glXMakeCurrent(other, None, NULL));
    XCloseDisplay(other);
    return NULL;
}

static void sharing(void)
{
    GLXDrawable drawables[] = {window, glXCreatePbuffer(display, config, LIST(GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 4))};
    for (int i = 0; i < 2; i++) {
        pthread_t thread;
        CHECK(glXMakeCurrent(display, drawables[i], context) && pixel(1, 1) != RED);
        CHECK(!pthread_create(&thread, NULL, paint_too, &drawables[i]) && !pthread_join(thread, NULL) && pixel(1, 1) == RED);
    }
}

static void pixmaps(void)
{
    Pixmap pixmap = XCreatePixmap(display, window, 40, 30, 24);
    fill(display, pixmap, 0x00ff00);
    GLXPixmap drawable = glXCreateGLXPixmap(display, visual, pixmap);
    CHECK(glXMakeCurrent(display, drawable, context) && (pixel(3, 3) & 0xffffff) == 0x00ff00);
    paint();
    glXWaitGL();
    CHECK(shows_painting(display, pixmap, 40, 30));
    fill(display, pixmap, 0x00ff00);
    glXWaitX();
    CHECK((pixel(3, 3) & 0xffffff) == 0x00ff00);
    glXDestroyGLXPixmap(display, drawable);
}

/* The lists draw just what the server does. */
static void fonts(void)
{
    const char text[] = "Fg, j";
    Pixmap expected = XCreatePixmap(display, window, 40, 30, 24);
    XGCValues values = {.font = XLoadFont(display, "fixed"), .foreground = 0xffffff};
    fill(display, expected, 0);
    XDrawString(display, expected, XCreateGC(display, expected, GCFont | GCForeground, &values), 3, 20, text, 5);
    glPixelStorei(GL_UNPACK_LSB_FIRST, 1);
    glXUseXFont(values.font, 32, 96, 132);
    glClear(GL_COLOR_BUFFER_BIT);
    glWindowPos2i(3, 9);
    glListBase(100);
    glCallLists(5, GL_UNSIGNED_BYTE, text);
    int lit = 0;
    for (int at = 0; at < 40 * 30; at++) {
        CHECK((pixel(at % 40, 29 - at / 40) & 0xffffff) == shown(display, expected, at % 40, at / 40));
        lit += pixel(at % 40, at / 40) & 1;
    }
    CHECK(lit > 20);
}

static void copying(void)
{
    GLXContext target = glXCreateContext(display, visual, NULL, True);
    GLfloat width;
    glLineWidth(3);
    glEnable(GL_FOG);
    RAISES(glXCopyContext(display, target, context, GL_LINE_BIT), BadAccess);
    glXCopyContext(display, context, target, GL_LINE_BIT);
    CHECK(glXMakeCurrent(display, window, target));
    glGetFloatv(GL_LINE_WIDTH, &width);
    CHECK(width == 3 && !glIsEnabled(GL_FOG));
}

static void old_extensions(void)
{
    GLXFBConfig found = FUNCTION(PFNGLXGETFBCONFIGFROMVISUALSGIXPROC, "glXGetFBConfigFromVisualSGIX")(display, visual);
    GLXPbuffer pbuffer = FUNCTION(PFNGLXCREATEGLXPBUFFERSGIXPROC, "glXCreateGLXPbufferSGIX")(display, found, 5, 7, NULL);
    GLXContext own = FUNCTION(PFNGLXCREATECONTEXTWITHCONFIGSGIXPROC, "glXCreateContextWithConfigSGIX")(display, found, GLX_RGBA_TYPE, NULL, True);
    unsigned height = 0;
    FUNCTION(PFNGLXQUERYGLXPBUFFERSGIXPROC, "glXQueryGLXPbufferSGIX")(display, pbuffer, GLX_HEIGHT, &height);
    CHECK(found == config && height == 7);
    CHECK(FUNCTION(PFNGLXMAKECURRENTREADSGIPROC, "glXMakeCurrentReadSGI")(display, window, pbuffer, own));
    CHECK(glXGetCurrentReadDrawable() == pbuffer);
    paint();
    FUNCTION(PFNGLXCOPYSUBBUFFERMESAPROC, "glXCopySubBufferMESA")(display, window, 10, 0, 5, 5);
    CHECK(shown(display, window, 10, 29) == 0xff0000 && shown(display, window, 9, 29) == 0);
}

int main(int count, char **arguments)
{
    const struct { const char *name; void (*run)(void); } checks[] = {
        {"visuals", visuals}, {"early_queries", early_queries}, {"errors", errors},   {"sharing", sharing},
        {"pixmaps", pixmaps}, {"fonts", fonts},                 {"copying", copying}, {"old_extensions", old_extensions},
        {"few_visuals", few_visuals}, {"kept_picture", kept_picture}};
    CHECK(count > 1 && XInitThreads() && (display = XOpenDisplay(NULL)));
    XSetErrorHandler(keep_error);
    config = *glXChooseFBConfig(display, 0, LIST(GLX_DOUBLEBUFFER, True), &(int){0});
    visual = glXGetVisualFromFBConfig(display, config);
    window = open_window(display, visual->visualid);
    context = glXCreateContext(display, visual, NULL, True);
    CHECK(glXMakeCurrent(display, window, context));
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++)
        if (!strcmp(arguments[1], checks[i].name)) {
            checks[i].run();
            report();
        }
    XSync(display, False);
    return error.error_code;
}
