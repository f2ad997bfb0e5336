/* Does to its process what its argument names, with a context current. It never releases the context. */
#define _GNU_SOURCE
#include "opengl.h"
#include "report.h"

#include "drawing.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

unsigned char glIsProgram(GLuint program);

static void after_fork(void)
{
    draw_and_report();
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        draw_and_report();
        CHECK(start_opengl());
        draw_and_report();
        exit(0);
    }
    int status = -1;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    draw_and_report();
}

static void *leave_a_context(void *unused)
{
    CHECK(start_opengl());
    draw_and_report();
    return unused;
}

static void at_exit(void)
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, leave_a_context, NULL) == 0 && pthread_join(thread, NULL) == 0);
    atexit(draw_and_report);
}

static void *start_with_nothing(void *program)
{
    CHECK(glGetString(GL_RENDERER) == NULL);
    CHECK(start_opengl() && !glIsProgram(*(GLuint *)program));
    draw_and_report();
    return NULL;
}

static void threads(void)
{
    GLuint program = glCreateProgram();
    /* The second thread may be given the memory of the first. */
    for (int turn = 0; turn < 2; turn++) {
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, start_with_nothing, &program) == 0 && pthread_join(thread, NULL) == 0);
        CHECK(glIsProgram(program));
    }
}

static long resident_kilobytes(void)
{
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%*d %ld", &pages) == 1 && fclose(file) == 0);
    return pages * sysconf(_SC_PAGESIZE) / 1024;
}

/* A leak of one smallest allocation a round would be three times the allowance. */
static void many_rounds(void)
{
    const char *source = "uniform vec4 u; void main() { gl_Position = u; }";
    long early = 0;
    for (int round = 0; round < 100000; round++) {
        GLuint program = glCreateProgram();
        attach(program, GL_VERTEX_SHADER, source);
        glLinkProgram(program);
        CHECK(glGetUniformLocation(program, "u") == 0);
        glDeleteProgram(program);
        if (round == 1000)
            early = resident_kilobytes();
    }
    CHECK(resident_kilobytes() - early < 1024);
    report();
}

static void headless(void)
{
    CHECK(!dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD) && !dlopen("libxcb.so.1", RTLD_LAZY | RTLD_NOLOAD));
    report();
}

int main(int argc, char **argv)
{
    const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {
        {"fork", after_fork}, {"exit", at_exit}, {"threads", threads}, {"rounds", many_rounds}, {"headless", headless},
    };
    CHECK(argc == 2 && start_opengl());
    for (size_t index = 0; index < sizeof parts / sizeof *parts; index++)
        if (!strcmp(argv[1], parts[index].name))
            parts[index].run();
    return 0;
}
