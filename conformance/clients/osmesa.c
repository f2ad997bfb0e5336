/* OSMesa. Its argument names what is checked. */
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include "report.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>

static void clear(float red, float green, float blue, float alpha)
{
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT);
}

static int integer(GLint name)
{
    GLint value = -1;
    OSMesaGetIntegerv(name, &value);
    return value;
}

static double element(const void *buffer, GLenum type, int index)
{
    return type == GL_FLOAT            ? ((const float *)buffer)[index]
           : type == GL_UNSIGNED_SHORT ? ((const uint16_t *)buffer)[index] / 65535.0
                                       : ((const uint8_t *)buffer)[index] / 255.0;
}

static void formats(void)
{
    const struct { GLenum format; const char *order; } rows[] = {
        {OSMESA_RGBA, "0123"}, {OSMESA_BGRA, "2103"}, {OSMESA_ARGB, "3012"}, {OSMESA_RGB, "012"}, {OSMESA_BGR, "210"}};
    const GLenum types[] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_FLOAT};
    const float color[] = {0.2f, 0.4f, 0.6f, 0.8f};
    for (int i = 0; i < 15; i++) {
        const char *order = rows[i / 3].order;
        int count = strlen(order);
        GLenum type = types[i % 3];
        float buffer[3 * 2 * 4] = {0}, read[4];
        OSMesaContext context = OSMesaCreateContext(rows[i / 3].format, NULL);
        CHECK(OSMesaMakeCurrent(context, buffer, type, 3, 2) && integer(OSMESA_TYPE) == (int)type);
        glColor4fv(color);
        glRectf(-1, -1, 1, 1);
        glFinish();
        for (int at = 0; at < 6 * count; at++)
            CHECK(abs((int)(1000 * (element(buffer, type, at) - color[order[at % count] - '0']))) < 2);

        /* Another context finds the picture there. */
        OSMesaContext other = OSMesaCreateContext(rows[i / 3].format, context);
        CHECK(OSMesaMakeCurrent(other, buffer, type, 3, 2));
        glReadPixels(2, 1, 1, 1, GL_RGBA, GL_FLOAT, read);
        for (int at = 0; at < count; at++)
            CHECK(abs((int)(1000 * (read[at] - color[at]))) < 2);
        OSMesaDestroyContext(context);
        OSMesaDestroyContext(other);
        CHECK(!OSMesaGetCurrentContext());
    }
    static uint16_t packed[2];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGB_565, NULL);
    CHECK(!OSMesaMakeCurrent(context, packed, GL_UNSIGNED_BYTE, 2, 1));
    CHECK(OSMesaMakeCurrent(context, packed, GL_UNSIGNED_SHORT_5_6_5, 2, 1));
    clear(1, 1, 0, 1);
    glFlush();
    CHECK(packed[0] == 0xffe0 && packed[1] == 0xffe0);
}

static void rows(void)
{
    static uint32_t buffer[2][3] = {{1, 2, 3}, {4, 5, 6}};
    CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), buffer, GL_UNSIGNED_BYTE, 2, 2));
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    CHECK(integer(OSMESA_ROW_LENGTH) == 3 && integer(OSMESA_Y_UP) == 0 && integer(OSMESA_WIDTH) == 2);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    clear(1, 1, 1, 1);
    glFlush();
    CHECK(!memcmp(buffer, (uint32_t[]){1, 2, 3, ~0u, 5, 6}, sizeof buffer));
}

static void switching(void)
{
    static uint32_t first, second, third[4];
    OSMesaContext a = OSMesaCreateContext(OSMESA_RGBA, NULL), b = OSMesaCreateContext(OSMESA_RGBA, NULL);
    CHECK(!OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL) && !OSMesaMakeCurrent(a, &first, GL_UNSIGNED_BYTE, 0, 1));
    CHECK(OSMesaMakeCurrent(a, &first, GL_UNSIGNED_BYTE, 1, 1));
    clear(1, 1, 1, 1);
    CHECK(OSMesaMakeCurrent(b, &second, GL_UNSIGNED_BYTE, 1, 1) && first == ~0u && OSMesaGetCurrentContext() == b);
    /* A buffer that is replaced, or whose context is destroyed, may have been freed. */
    clear(1, 1, 1, 1);
    CHECK(OSMesaMakeCurrent(b, third, GL_UNSIGNED_BYTE, 2, 2) && second == 0);
    clear(1, 1, 1, 1);
    OSMesaDestroyContext(b);
    CHECK(third[0] == 0 && !OSMesaMakeCurrent(b, third, GL_UNSIGNED_BYTE, 2, 2));

    int core[] = {OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 3, OSMESA_CONTEXT_MINOR_VERSION, 3, 0};
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 9, 0}, NULL));
    CHECK(OSMesaMakeCurrent(OSMesaCreateContextAttribs(core, NULL), third, GL_UNSIGNED_BYTE, 2, 2));
    CHECK(strstr((const char *)glGetString(GL_VERSION), "Core") && OSMesaGetProcAddress("OSMesaPixelStore"));
}

static void depth(void)
{
    static uint32_t color[4];
    const struct { int bits, bytes; uint32_t far; } rows[] = {{0, 0, 0}, {16, 2, 0xffff}, {24, 4, 0xffffff}, {32, 4, ~0u}};
    for (int i = 0; i < 4; i++) {
        OSMesaContext context = OSMesaCreateContextExt(OSMESA_BGRA, rows[i].bits, 0, 0, NULL);
        GLint width, height, number;
        void *values;
        CHECK(OSMesaMakeCurrent(context, color, GL_UNSIGNED_BYTE, 4, 1));
        CHECK(OSMesaGetColorBuffer(context, &width, &height, &number, &values) && values == color && number == OSMESA_BGRA);
        CHECK(OSMesaGetDepthBuffer(context, &width, &height, &number, &values) == (i > 0) && number == rows[i].bytes);
        glClear(GL_DEPTH_BUFFER_BIT);
        glFinish();
        CHECK(i == 0 || (width == 4 && (i == 1 ? ((uint16_t *)values)[3] : ((uint32_t *)values)[3]) == rows[i].far));
    }
}

static uint32_t moved_pixel;
static atomic_int has_drawn;

static void *draw_until_robbed(void *context)
{
    CHECK(OSMesaMakeCurrent(context, &moved_pixel, GL_UNSIGNED_BYTE, 1, 1));
    do {
        clear(1, 1, 1, 1);
        has_drawn = 1;
    } while (glGetString(GL_RENDERER));
    CHECK(!OSMesaGetCurrentContext());
    clear(0, 1, 0, 0);
    OSMesaMakeCurrent(NULL, NULL, 0, 0, 0);
    return NULL;
}

static void moving(void)
{
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, draw_until_robbed, context));
    while (!has_drawn)
        continue;
    CHECK(OSMesaMakeCurrent(context, &moved_pixel, GL_UNSIGNED_BYTE, 1, 1) && moved_pixel == ~0u);
    clear(1, 0, 0, 0);
    CHECK(!pthread_join(thread, NULL));
    glFinish();
    CHECK(moved_pixel == 0xff);
}

int main(int count, char **arguments)
{
    const struct { const char *name; void (*run)(void); } checks[] = {
        {"formats", formats}, {"rows", rows}, {"switching", switching}, {"depth", depth}, {"moving", moving}};
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++)
        if (count > 1 && !strcmp(arguments[1], checks[i].name)) {
            checks[i].run();
            report();
        }
    return 0;
}
