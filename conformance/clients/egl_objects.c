/* EGL's configs, surfaces and images. Its argument names what is checked. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

#include "report.h"
#include "window.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define LIST(...) ((EGLint[]){__VA_ARGS__, EGL_NONE})
#define FAILS(call, error) CHECK(!(call) && eglGetError() == error)
#define BUFFER(name) ((EGLClientBuffer)(uintptr_t)(name))

enum { RED = 0xff0000ff, GREEN = 0xff00ff00 };

static Display *x11;
static EGLDisplay display;
static EGLConfig config;
static EGLContext context;
static EGLSurface pbuffer;

static EGLConfig choose(const EGLint *wanted)
{
    EGLConfig best = NULL;
    EGLint count;
    CHECK(eglChooseConfig(display, wanted, &best, 1, &count));
    return best;
}

static EGLint attribute(EGLConfig of, EGLint name)
{
    EGLint value = -1;
    CHECK(eglGetConfigAttrib(display, of, name, &value));
    return value;
}

static void start(void)
{
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    config = choose(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT | EGL_PIXMAP_BIT, EGL_ALPHA_SIZE, 8));
    pbuffer = eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 40, EGL_HEIGHT, 30));
    context = eglCreateContext(display, NULL, NULL, NULL);
    CHECK(eglMakeCurrent(display, pbuffer, pbuffer, context));
}

static uint32_t pixel(int x, int y)
{
    uint32_t value = 0;
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &value);
    return value;
}

static uint32_t texel(GLenum target)
{
    uint32_t values[40 * 30] = {0};
    glGetTexImage(target, 0, GL_RGBA, GL_UNSIGNED_BYTE, values);
    return values[0];
}

static void define(GLenum target, int level, uint32_t color)
{
    glTexImage2D(target, level, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &color);
}

static void configs(void)
{
    EGLConfig plain = choose(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_CONFORMANT, EGL_OPENGL_BIT | EGL_OPENGL_ES3_BIT));
    CHECK(attribute(plain, EGL_RED_SIZE) == 8 && attribute(plain, EGL_CONFIG_CAVEAT) == EGL_NONE);
    CHECK(attribute(choose(LIST(EGL_DEPTH_SIZE, 32)), EGL_DEPTH_SIZE) == 32);
    CHECK(attribute(choose(LIST(EGL_SAMPLES, 8)), EGL_SAMPLES) == 8);
    FAILS(eglChooseConfig(display, LIST(EGL_TRANSPARENT_TYPE, 6), NULL, 0, &(EGLint){0}), EGL_BAD_ATTRIBUTE);

    EGLConfig all[100];
    EGLint count, bits;
    CHECK(eglGetConfigs(display, all, 100, &count) && count > 0);
    while (count--) {
        EGLSurface surface = eglCreatePbufferSurface(display, all[count], LIST(EGL_WIDTH, 2, EGL_HEIGHT, 2));
        CHECK(eglMakeCurrent(display, surface, surface, context));
        glColor3f(0, 1, 0);
        glRectf(-1, -1, 1, 1);
        glGetIntegerv(GL_GREEN_BITS, &bits);
        CHECK(pixel(1, 1) == GREEN && bits == attribute(all[count], EGL_GREEN_SIZE));
        glGetIntegerv(GL_DEPTH_BITS, &bits);
        CHECK(bits == attribute(all[count], EGL_DEPTH_SIZE));
        glGetIntegerv(GL_SAMPLES, &bits);
        CHECK(bits == attribute(all[count], EGL_SAMPLES));
    }
}

static void pbuffers(void)
{
    GLint value;
    glGetIntegerv(GL_DRAW_BUFFER, &value);
    CHECK(value == GL_BACK);
    glDrawBuffer(GL_BACK_LEFT);
    glReadBuffer(GL_BACK_LEFT);
    paint();
    CHECK(pixel(1, 1) == RED);

    FAILS(eglBindTexImage(display, pbuffer, EGL_BACK_BUFFER), EGL_BAD_MATCH);
    EGLSurface source = eglCreatePbufferSurface(
        display, config, LIST(EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB, EGL_TEXTURE_TARGET, EGL_TEXTURE_2D));
    CHECK(eglMakeCurrent(display, source, source, context));
    glClearColor(0, 1, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK(eglMakeCurrent(display, pbuffer, pbuffer, context) && eglBindTexImage(display, source, EGL_BACK_BUFFER));
    CHECK(texel(GL_TEXTURE_2D) == GREEN);
    FAILS(eglBindTexImage(display, source, EGL_BACK_BUFFER), EGL_BAD_ACCESS);
    CHECK(eglReleaseTexImage(display, source, EGL_BACK_BUFFER));
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &value);
    CHECK(value == 0);
}

static void pixmaps(void)
{
    Pixmap pixmap = XCreatePixmap(x11, DefaultRootWindow(x11), 40, 30, 24), copy = XCreatePixmap(x11, pixmap, 40, 30, 24);
    fill(x11, pixmap, 0x00ff00);
    CHECK(choose(LIST(EGL_MATCH_NATIVE_PIXMAP, pixmap)));
    FAILS(eglCreatePixmapSurface(display, config, DefaultRootWindow(x11), NULL), EGL_BAD_NATIVE_PIXMAP);
    EGLSurface surface = eglCreatePixmapSurface(display, config, pixmap, NULL);
    CHECK(eglMakeCurrent(display, surface, surface, context) && (pixel(3, 3) & 0xffffff) == 0x00ff00);
    paint();
    CHECK(eglWaitClient() && shows_painting(x11, pixmap, 40, 30));
    CHECK(eglCopyBuffers(display, surface, copy) && shows_painting(x11, copy, 40, 30));
    fill(x11, pixmap, 0x00ff00);
    CHECK(eglWaitNative(EGL_CORE_NATIVE_ENGINE) && pixel(3, 3) == GREEN);

    /* This one is fetched in several bands. */
    Pixmap large = XCreatePixmap(x11, pixmap, 500, 400, 24);
    surface = eglCreatePixmapSurface(display, config, large, NULL);
    CHECK(eglMakeCurrent(display, surface, surface, context));
    paint();
    CHECK(eglWaitClient());
    XCopyArea(x11, pixmap, large, DefaultGC(x11, 0), 0, 0, 1, 1, 7, 390);
    XSync(x11, False);
    CHECK(eglWaitNative(EGL_CORE_NATIVE_ENGINE) && pixel(7, 9) == GREEN && pixel(7, 8) == RED && pixel(7, 399) == RED);
}

/* With a context that shares nothing, clears the image to green through a renderbuffer. */
static void *clear_image(void *image)
{
    GLuint framebuffer, renderbuffer;
    CHECK(eglBindAPI(EGL_OPENGL_API) && eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, NULL)));
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    ((PFNGLEGLIMAGETARGETRENDERBUFFERSTORAGEOESPROC)eglGetProcAddress("glEGLImageTargetRenderbufferStorageOES"))(GL_RENDERBUFFER, image);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK(glGetError() == 0 && eglReleaseThread());
    return NULL;
}

static void images(void)
{
    PFNGLEGLIMAGETARGETTEXTURE2DOESPROC share = (PFNGLEGLIMAGETARGETTEXTURE2DOESPROC)eglGetProcAddress("glEGLImageTargetTexture2DOES");
    glBindTexture(GL_TEXTURE_2D, 1);
    FAILS(eglCreateImage(display, context, EGL_GL_TEXTURE_2D, BUFFER(1), NULL), EGL_BAD_PARAMETER);
    define(GL_TEXTURE_2D, 0, RED);
    FAILS(eglCreateImage(display, context, EGL_GL_TEXTURE_2D, BUFFER(1), ((EGLAttrib[]){EGL_GL_TEXTURE_LEVEL, 1, EGL_NONE})), EGL_BAD_MATCH);
    EGLImage image = eglCreateImage(display, context, EGL_GL_TEXTURE_2D, BUFFER(1), NULL);
    FAILS(eglCreateImage(display, context, EGL_GL_TEXTURE_2D, BUFFER(1), NULL), EGL_BAD_ACCESS);
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, clear_image, image) && !pthread_join(thread, NULL) && texel(GL_TEXTURE_2D) == GREEN);

    /* A texture that is defined again leaves the image its pixels, and the image's handle may go first. */
    define(GL_TEXTURE_2D, 0, RED);
    glBindTexture(GL_TEXTURE_2D, 2);
    share(GL_TEXTURE_2D, image);
    CHECK(eglDestroyImage(display, image) && texel(GL_TEXTURE_2D) == GREEN);
    share(GL_TEXTURE_2D, image);
    CHECK(glGetError() == GL_INVALID_VALUE);

    glBindTexture(GL_TEXTURE_CUBE_MAP, 3);
    for (int face = 0; face < 6; face++)
        define(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, face + 1);
    share(GL_TEXTURE_2D, eglCreateImage(display, context, EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, BUFFER(3), NULL));
    define(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, RED);
    CHECK(texel(GL_TEXTURE_2D) == 4 && texel(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y) == RED && texel(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z) == 6);

    GLuint renderbuffer;
    glCreateRenderbuffers(1, &renderbuffer);
    glNamedRenderbufferStorage(renderbuffer, GL_RGBA8, 1, 1);
    image = eglCreateImage(display, context, EGL_GL_RENDERBUFFER, BUFFER(renderbuffer), NULL);
    share(GL_TEXTURE_2D, image);
    CHECK(!pthread_create(&thread, NULL, clear_image, image) && !pthread_join(thread, NULL) && texel(GL_TEXTURE_2D) == GREEN);
}

static void terminating(void)
{
    EGLContext old = context;
    CHECK(eglTerminate(display) && eglGetCurrentContext() == old && eglGetCurrentSurface(EGL_DRAW) == pbuffer);
    paint();
    CHECK(pixel(1, 1) == RED);
    FAILS(eglSwapBuffers(display, pbuffer), EGL_NOT_INITIALIZED);
    CHECK(eglInitialize(display, NULL, NULL));
    FAILS(eglMakeCurrent(display, NULL, NULL, old), EGL_BAD_CONTEXT);
    CHECK(pixel(1, 1) == RED && eglTerminate(display) && eglMakeCurrent(display, NULL, NULL, NULL) && !eglGetCurrentContext());
    start();
}

static void end_everything(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const char *text, const void *calls)
{
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)text;
    ++*(int *)calls;
    CHECK(eglMakeCurrent(display, NULL, NULL, NULL) && eglTerminate(display));
    start();
}

static void callback(void)
{
    int calls = 0;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(end_everything, &calls);
    glEnable(GL_NONE);
    CHECK(calls == 1);
}

static atomic_int is_done;

static void *churn(void *unused)
{
    CHECK(eglBindAPI(EGL_OPENGL_API));
    while (!is_done) {
        EGLContext own = eglCreateContext(display, NULL, context, NULL);
        CHECK(eglMakeCurrent(display, NULL, NULL, own) && eglMakeCurrent(display, NULL, NULL, NULL) && eglDestroyContext(display, own));
    }
    return unused;
}

static void forking(void)
{
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, churn, NULL));
    for (int i = 0, status; i < 30; i++) {
        pid_t child = fork();
        if (child == 0) {
            alarm(60);
            _exit(!eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, NULL)));
        }
        CHECK(waitpid(child, &status, 0) == child && status == 0);
    }
    is_done = 1;
    CHECK(!pthread_join(thread, NULL));
}

static pthread_barrier_t meeting;

static void *hold(void *waits)
{
    CHECK(eglMakeCurrent(display, pbuffer, pbuffer, context));
    for (int i = 0; waits && i < 2; i++)
        pthread_barrier_wait(&meeting);
    return NULL;
}

/* A thread holds its context and surface until it ends, and not in the child of a fork. */
static void abandoning(void)
{
    pthread_t thread;
    int status;
    CHECK(eglMakeCurrent(display, NULL, NULL, NULL) && !pthread_barrier_init(&meeting, NULL, 2));
    CHECK(!pthread_create(&thread, NULL, hold, &meeting));
    pthread_barrier_wait(&meeting);
    FAILS(eglMakeCurrent(display, NULL, NULL, context), EGL_BAD_ACCESS);
    pid_t child = fork();
    if (child == 0) {
        hold(NULL);
        paint();
        _exit(pixel(1, 1) != RED);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    pthread_barrier_wait(&meeting);
    CHECK(!pthread_join(thread, NULL));
    hold(NULL);
}

/* Parent and child draw to windows at once, through the driver's own connection. */
static void reconnecting(void)
{
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    start();
    VisualID visual = attribute(config, EGL_NATIVE_VISUAL_ID);
    Window windows[] = {open_window(x11, visual), open_window(x11, visual)};
    EGLSurface inherited = eglCreateWindowSurface(display, config, windows[0], NULL);
    pid_t child = fork();
    int status;
    alarm(60);
    EGLSurface surfaces[] = {inherited, eglCreateWindowSurface(display, config, windows[1], NULL)};
    for (int i = 0; i < 20; i++)
        CHECK(eglMakeCurrent(display, surfaces[i % 2], surfaces[i % 2], context) && eglSwapBuffers(display, surfaces[i % 2]));
    if (child == 0)
        _exit(0);
    CHECK(waitpid(child, &status, 0) == child && status == 0 && eglSwapBuffers(display, surfaces[1]));
}

int main(int count, char **arguments)
{
    const struct { const char *name; void (*run)(void); } checks[] = {
        {"configs", configs},         {"pbuffers", pbuffers}, {"pixmaps", pixmaps}, {"images", images},
        {"terminating", terminating}, {"callback", callback}, {"forking", forking}, {"abandoning", abandoning},
        {"reconnecting", reconnecting}};
    CHECK(count > 1 && (x11 = XOpenDisplay(NULL)));
    display = eglGetDisplay(x11);
    start();
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++)
        if (!strcmp(arguments[1], checks[i].name)) {
            checks[i].run();
            report();
        }
    return 0;
}
