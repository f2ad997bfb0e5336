/* Makes the mistakes that a report lists. Each argument names a step. */
#define _DEFAULT_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "report.h"

static void start(void)
{
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, 3, EGL_HEIGHT, 2, EGL_NONE};
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLConfig config;
    EGLint count;
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    CHECK(strcmp((const char *)glGetString(GL_RENDERER), "Glassbox") == 0);
}

static GLuint build(GLenum stage, const char *source)
{
    GLuint program = glCreateProgram();
    attach(program, stage, source);
    glLinkProgram(program);
    return program;
}

static GLuint lit(void)
{
    return build(GL_VERTEX_SHADER, "#version 420\n"
                                   "// </pre></script><script>document.title = 'injected'</script> caf\xe9\n"
                                   "layout(std140, binding = 2) uniform Light { float range; vec3 colour; };\n"
                                   "uniform float exposure;\n"
                                   "uniform vec4 unused;\n"
                                   "void main() { gl_Position = vec4(colour * range, exposure); }\n");
}

static void lookups(void)
{
    GLuint program = lit();
    CHECK(glGetUniformLocation(program, "exposure") == 0);
    for (int frame = 0; frame < 1000; frame++)
        CHECK(glGetUniformLocation(program, "exposrue") == -1);
    glGetProgramResourceLocation(program, GL_UNIFORM, "unused");
    glGetUniformLocation(program, "\"><img src=x onerror=\"document.title='injected'\">");
}

static void ranges(void)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glUseProgram(lit());
    glBindBufferBase(GL_UNIFORM_BUFFER, 2, buffer);
    glBufferData(GL_UNIFORM_BUFFER, 64, NULL, GL_STATIC_DRAW);
    glDrawArrays(GL_POINTS, 0, 1);
    glBindBufferRange(GL_UNIFORM_BUFFER, 2, buffer, 0, 32);
    glDrawArrays(GL_POINTS, 0, 1);
    glBindBufferRange(GL_UNIFORM_BUFFER, 2, buffer, 48, 32);
    glDrawArrays(GL_POINTS, 0, 1);
    glDrawArrays(GL_POINTS, 0, 1);
    glBindBufferRange(GL_UNIFORM_BUFFER, 2, buffer, 0, 28);
    glBindBufferRange(GL_UNIFORM_BUFFER, 3, buffer, 0, 4);
    glUseProgram(build(GL_COMPUTE_SHADER, "#version 430\nlayout(local_size_x = 1) in;\n"
                                          "layout(std430) buffer Sums { uint total; uint each[]; };\n"
                                          "void main() { total = each[0]; }\n"));
    glDispatchCompute(1, 1, 1);
}

static void error(void)
{
    glBindBuffer(GL_TEXTURE_2D, 0);
}

static void flood(void)
{
    for (GLuint name = 1000; name < 21000; name++)
        glUseProgram(name);
}

static void bad_compile(void)
{
    attach(glCreateProgram(), GL_FRAGMENT_SHADER, "#version 330\nvoid main() { missing = 1; }\n");
}

static void bad_link(void)
{
    build(GL_VERTEX_SHADER, "#version 330\nvoid other() {}\n");
}

static void fifty(void)
{
    for (int number = 0; number < 50; number++) {
        char source[200];
        snprintf(source, sizeof source, "#version 330\nuniform vec4 tint_%02d;\nvoid main() { gl_Position = tint_%02d; }",
                 number, number);
        build(GL_VERTEX_SHADER, source);
    }
}

/* An error before a fork, and one on each side after it. */
static void forked(void)
{
    error();
    pid_t child = fork();
    error();
    if (child == 0)
        _exit(0);
    CHECK(waitpid(child, NULL, 0) == child);
}

/* Blue, with a red pixel at the top left. What follows the flush is no frame. */
static void frame(void)
{
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    glClearColor(0, 0, 1, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 1, 1, 1);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFlush();
    glDisable(GL_SCISSOR_TEST);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void crash(void)
{
    raise(SIGKILL);
}

int main(int count, char **arguments)
{
#define STEP(function) {#function, function}
    const struct {
        const char *name;
        void (*run)(void);
    } steps[] = {STEP(report),   STEP(lookups), STEP(ranges), STEP(error), STEP(flood), STEP(bad_compile),
                 STEP(bad_link), STEP(fifty),   STEP(forked), STEP(frame), STEP(crash)};
    start();
    for (int at = 1; at < count; at++) {
        size_t step = 0;
        while (strcmp(steps[step].name, arguments[at]) != 0)
            CHECK(++step < sizeof steps / sizeof *steps);
        steps[step].run();
    }
    return 0;
}
