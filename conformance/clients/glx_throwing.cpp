// An X error handler throws.
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>

#include "report.h"

template <typename Call> static bool throws(Call call)
{
    try {
        call();
    } catch (int) {
        return true;
    }
    return false;
}

int main()
{
    Display *display = XOpenDisplay(nullptr);
    int count, none[] = {None};
    CHECK(display);
    XSetErrorHandler([](Display *, XErrorEvent *event) -> int { throw int(event->error_code); });
    GLXFBConfig config = *glXChooseFBConfig(display, 0, none, &count);
    auto create = (PFNGLXCREATEGLXPBUFFERSGIXPROC)glXGetProcAddress((const GLubyte *)"glXCreateGLXPbufferSGIX");
    CHECK(throws([&] { glXCreateWindow(display, config, 0x7654321, nullptr); }));
    CHECK(throws([&] { create(display, config, 1 << 20, 1, nullptr); }));
    CHECK(glXMakeCurrent(display, create(display, config, 1, 1, nullptr), glXCreateNewContext(display, config, GLX_RGBA_TYPE, nullptr, True)));
    report();
}
