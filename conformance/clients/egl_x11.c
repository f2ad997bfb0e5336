/* EGL windows on the Xlib, xcb and default displays. Xlib keeps its default error handler. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <X11/Xlib-xcb.h>

#include "report.h"
#include "window.h"

static void with_display(Display *x11, EGLDisplay display, int is_xcb)
{
    EGLConfig config;
    EGLint count = 0, visual = 0, width = 0;
    CHECK(eglInitialize(display, NULL, NULL));
    CHECK(eglChooseConfig(display, (EGLint[]){EGL_NONE}, &config, 1, &count) && count == 1);
    CHECK(eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &visual));
    CHECK(!eglCreateWindowSurface(display, config, 0x7654321, NULL) && eglGetError() == EGL_BAD_NATIVE_WINDOW);

    Window window = open_window(x11, visual);
    xcb_window_t id = window;
    EGLSurface surface = eglCreatePlatformWindowSurface(display, config, is_xcb ? (void *)&id : &window, NULL);
    CHECK(!eglCreateWindowSurface(display, config, window, NULL) && eglGetError() == EGL_BAD_ALLOC);
    EGLContext context = eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE});
    CHECK(eglMakeCurrent(display, surface, surface, context));
    report();
    paint();
    CHECK(!shows_painting(x11, window, 40, 30) && eglSwapBuffers(display, surface));
    CHECK(shows_painting(x11, window, 40, 30));
    grow(x11, window);
    paint();
    CHECK(eglSwapBuffers(display, surface) && shows_painting(x11, window, 500, 400));
    CHECK(eglQuerySurface(display, surface, EGL_WIDTH, &width) && width == 500);
    CHECK(((PFNEGLCREATESYNCKHRPROC)eglGetProcAddress("eglCreateSyncKHR"))(display, EGL_SYNC_FENCE_KHR, NULL));

    XDestroyWindow(x11, window);
    XSync(x11, False);
    CHECK(!eglWaitClient() && eglGetError() == EGL_BAD_CURRENT_SURFACE);
    CHECK(!eglWaitNative(EGL_CORE_NATIVE_ENGINE) && eglGetError() == EGL_BAD_CURRENT_SURFACE);
    eglSwapBuffers(display, surface);
    XSync(x11, False);
    CHECK(eglMakeCurrent(display, NULL, NULL, NULL) && eglTerminate(display));
}

int main(void)
{
    Display *x11 = XOpenDisplay(NULL);
    CHECK(x11);
    with_display(x11, eglGetDisplay(x11), 0);
    with_display(x11, eglGetPlatformDisplay(EGL_PLATFORM_XCB_EXT, XGetXCBConnection(x11), NULL), 1);
    CHECK(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, NULL, NULL) == eglGetDisplay(EGL_DEFAULT_DISPLAY));
    with_display(x11, eglGetDisplay(EGL_DEFAULT_DISPLAY), 0);
    XCloseDisplay(x11);
    return 0;
}
