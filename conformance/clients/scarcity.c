/* Asks for more than a capped address space holds. The cap is a little above what is in use, so that this is quick. */
#include "parts.h"

/* A figure of /proc/self/status, found by a format for `sscanf`. */
static size_t megabytes(const char *format)
{
    size_t kilobytes = 0;
    char line[256];
    FILE *file = fopen("/proc/self/status", "r");
    CHECK(file);
    while (fgets(line, sizeof line, file) && sscanf(line, format, &kilobytes) != 1)
        continue;
    CHECK(fclose(file) == 0 && kilobytes > 0);
    return kilobytes >> 10;
}

static void leave_megabytes(size_t count)
{
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = (megabytes("VmSize: %zu") + count) << 20;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static void start_scarcity(void)
{
    draw_points();
    bind_target(64, 64);
    leave_megabytes(64);
}

#define REFUSED(call) CHECK(glGetError() == 0 && (call, glGetError() == GL_OUT_OF_MEMORY))

static void objects(void)
{
    enum { MANY = 1 << 22 };
    GLuint name, *names = calloc(MANY, sizeof *names);
    void *zeros = calloc(1 << 26, 1);
    CHECK(names && zeros);
    glCreateTextures(GL_TEXTURE_2D, 1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 16384, 8192, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    start_scarcity();
    REFUSED(glGenerateMipmap(GL_TEXTURE_2D));
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 8192, 8192, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    glCreateRenderbuffers(1, &name);
    REFUSED(glNamedRenderbufferStorage(name, GL_RGBA8, 8192, 8192));
    glCreateBuffers(1, &name);
    REFUSED(glNamedBufferData(name, 1 << 28, NULL, GL_STATIC_DRAW));
    REFUSED(glGenBuffers(MANY, names));
    REFUSED(glCreateVertexArrays(MANY / 16, names));
    REFUSED(glGenLists(MANY));
    REFUSED(glMultiDrawArrays(GL_POINTS, zeros, zeros, 1 << 24));
    REFUSED(glDrawPixels(1 << 20, 1, GL_RED, GL_UNSIGNED_BYTE, zeros));
}

static void vertices(void)
{
    start_scarcity();
    glBegin(GL_POINTS);
    for (int count = 0; count < 1 << 22; count++) {
        glColor3f(1, 0, 0);
        glVertex2f(9, 9);
    }
    glEnd();
    CHECK(glGetError() == GL_OUT_OF_MEMORY);
}

/* The name keeps the list that it had. */
static void lists(void)
{
    enum { MANY = 1 << 23 };
    void *zeros = calloc(MANY, 8);
    float width = 0;
    glNewList(1, GL_COMPILE);
    glLineWidth(3);
    glEndList();
    start_scarcity();
    glNewList(1, GL_COMPILE);
    for (int count = 0; count < 1 << 21; count++)
        glLineWidth(5);
    REFUSED(glEndList());
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, zeros);
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_POINTS, 0, MANY);
    REFUSED(glEndList());
    glDisableClientState(GL_VERTEX_ARRAY);
    glNewList(1, GL_COMPILE);
    for (int count = 0; count < 200; count++)
        glCallLists(1 << 20, GL_UNSIGNED_BYTE, zeros);
    REFUSED(glEndList());
    glCallList(1);
    glGetFloatv(GL_LINE_WIDTH, &width);
    CHECK(width == 3);
}

/* Objects are refused while there is still room to draw. */
static void full(void)
{
    static GLuint names[1000];
    size_t count = 0;
    start_scarcity();
    do {
        CHECK(count < COUNT(names));
        glCreateBuffers(1, &names[count]);
        glNamedBufferData(names[count++], 1 << 20, NULL, GL_STATIC_DRAW);
    } while (glGetError() == 0);
    while (glGetError())
        continue;
    unsigned pixel = 0;
    glRectf(-1, -1, 1, 1);
    glReadPixels(9, 9, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    CHECK(glGetError() == 0 && pixel == 0xffffffff);
    glDeleteBuffers(count, names);
}

static void contexts(void)
{
    EGLDisplay display = eglGetCurrentDisplay();
    EGLContext last = NULL;
    start_scarcity();
    for (EGLContext next; (next = eglCreateContext(display, NULL, NULL, NULL));)
        last = next;
    CHECK(eglGetError() == EGL_BAD_ALLOC && eglDestroyContext(display, last));
    leave_megabytes(1024);
}

/* With no room for a stack, the calling thread draws alone. */
static void no_workers(void)
{
    leave_megabytes(7);
    bind_target(1024, 512);
    unsigned pixel = 0;
    glRectf(-1, -1, 1, 1);
    glReadPixels(999, 499, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    CHECK(glGetError() == 0 && pixel == 0xffffffff && count_threads() == 1);
    leave_megabytes(1024);
}

/* A primitive for each dash, or a vertex for each bit, would take some 100 MB. */
static void scratch(void)
{
    enum { ENDS = 1200, SIDE = 2048, ROWS = 256 };
    static float ends[ENDS][2];
    static GLubyte bits[SIDE * ROWS / 8];
    for (int end = 0; end < ENDS; end++)
        ends[end][0] = end % 2 ? 1 : -1, ends[end][1] = 0.5f / ROWS;
    memset(bits, 0xff, sizeof bits);
    draw_points();
    bind_target(SIDE, ROWS);
    size_t before = megabytes("VmRSS: %zu");
    unsigned pixels[2];
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(1, 0x5555);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, ends);
    glDrawArrays(GL_LINES, 0, ENDS);
    glReadPixels(1000, ROWS / 2, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    CHECK(pixels[0] == 0xffffffff && pixels[1] == 0);
    glWindowPos2i(0, 0);
    glBitmap(SIDE, ROWS, 0, 0, 0, 0, bits);
    glReadPixels(0, ROWS - 1, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    CHECK(pixels[0] == 0xffffffff && pixels[1] == 0xffffffff);
    CHECK(megabytes("VmHWM: %zu") < before + 40);
}

int main(int argc, char **argv)
{
    const struct part parts[] = {
        {"objects", objects}, {"vertices", vertices},     {"lists", lists},
        {"full", full},       {"no-workers", no_workers}, {"scratch", scratch},
        {"contexts", contexts},
    };
    return run_part(argc, argv, parts, COUNT(parts));
}
