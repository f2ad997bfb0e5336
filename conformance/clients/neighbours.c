/* The application's signals, threads, mappings and forks go on beside the driver's work. */
#include "parts.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/wait.h>

static atomic_int is_done, draws;
static EGLContext first_context;
static GLuint shared_program, shared_buffer;

/* A worker that had one of these open would take it, and the process would end. */
static void signals(void)
{
    const int numbers[] = {SIGTERM, SIGINT, SIGHUP, SIGUSR1, SIGPIPE, SIGRTMIN};
    draw_points();
    CHECK(count_threads() == 4);
    for (size_t index = 0; index < COUNT(numbers); index++) {
        sigset_t set, before;
        int taken = 0;
        sigemptyset(&set);
        sigaddset(&set, numbers[index]);
        CHECK(pthread_sigmask(SIG_BLOCK, &set, &before) == 0 && !sigismember(&before, numbers[index]));
        CHECK(kill(getpid(), numbers[index]) == 0 && usleep(20000) == 0);
        CHECK(sigwait(&set, &taken) == 0 && taken == numbers[index]);
    }
}

/* Word 0 is this thread's alone. Word 1 it shares with the shader. */
static void *count_in_mapping(void *mapping)
{
    atomic_uint *words = mapping;
    for (unsigned count = 0; !is_done; count++) {
        CHECK(words[0] == count);
        words[0] = count + 1;
        words[1]++;
    }
    return NULL;
}

/* Gives how much the shader added to word 1. */
static unsigned dispatch_beside_a_writer(const char *statement)
{
    const GLbitfield access = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    enum { INVOCATIONS = 1 << 14, BYTES = 4 * (2 + INVOCATIONS) };
    char source[512];
    snprintf(source, sizeof source,
             "#version 430\nlayout(local_size_x = 64) in; layout(std430) buffer B { uint host, both, own[]; };\n"
             "void main() { uint i = gl_GlobalInvocationID.x, h = i; for (int k = 0; k < 99; k++) h = h * h + 7u; %s }",
             statement);
    GLuint buffer, program = glCreateProgram();
    attach(program, GL_COMPUTE_SHADER, source);
    glLinkProgram(program);
    glUseProgram(program);
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, BYTES, NULL, access);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    unsigned *words = glMapNamedBufferRange(buffer, 0, BYTES, access);
    pthread_t thread;
    is_done = 0;
    CHECK(words && pthread_create(&thread, NULL, count_in_mapping, words) == 0);
    glDispatchCompute(INVOCATIONS / 64, 1, 1);
    usleep(10000);
    is_done = 1;
    CHECK(pthread_join(thread, NULL) == 0 && glGetError() == 0);
    return words[1] - words[0];
}

static void mapping(void)
{
    for (int round = 0; round < 4; round++) {
        /* The groups' words interleave, so the driver runs them again in order. */
        CHECK(dispatch_beside_a_writer("own[i % 128u * 128u + i / 128u] = h;") == 0);
        CHECK(dispatch_beside_a_writer("own[i] = h; atomicAdd(both, 1u); atomicMax(host, 0u);") == 1 << 14);
    }
}

static void *draw_in_own_fog(void *number)
{
    const int side = number != NULL;
    start_context(first_context);
    bind_target(1, 1);
    glUseProgram(shared_program);
    glFogfv(GL_FOG_COLOR, (const float[]){side, !side, 0, 1});
    for (int round = 0; round < 10000; round++) {
        unsigned pixel = 0;
        glDrawArrays(GL_POINTS, 0, 1);
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
        CHECK(pixel == (side ? 0xff0000ff : 0xff00ff00));
    }
    return NULL;
}

static void builtin_uniforms(void)
{
    pthread_t threads[2];
    first_context = eglGetCurrentContext();
    shared_program = use_program("#version 130\nvoid main() { gl_Position = vec4(0, 0, 0, 1); }",
                                 "#version 130\nvoid main() { gl_FragColor = gl_Fog.color; }");
    for (size_t index = 0; index < 2; index++)
        CHECK(pthread_create(&threads[index], NULL, draw_in_own_fog, (void *)index) == 0);
    CHECK(pthread_join(threads[0], NULL) == 0 && pthread_join(threads[1], NULL) == 0);
}

static void *draw_a_while(void *unused)
{
    start_context(first_context);
    for (int round = 0; round < 10; round++)
        draw_points();
    return unused;
}

/* They compete for three workers. */
static void eight_threads(void)
{
    pthread_t threads[8];
    first_context = eglGetCurrentContext();
    for (size_t index = 0; index < COUNT(threads); index++)
        CHECK(pthread_create(&threads[index], NULL, draw_a_while, NULL) == 0);
    for (size_t index = 0; index < COUNT(threads); index++)
        CHECK(pthread_join(threads[index], NULL) == 0);
    CHECK(count_threads() >= 4);
}

enum { SHARED_POINTS = 1 << 13 };

static void *draw_until_done(void *unused)
{
    start_context(first_context);
    bind_target(64, 64);
    glEnableClientState(GL_VERTEX_ARRAY);
    while (!is_done) {
        glBindBuffer(GL_ARRAY_BUFFER, shared_buffer);
        glVertexPointer(2, GL_FLOAT, 0, NULL);
        glDrawArrays(GL_POINTS, 0, SHARED_POINTS);
        CHECK(glGetError() == 0);
        draws++;
    }
    return unused;
}

/* The child writes the buffer that the other thread is drawing from. */
static void fork_during_a_draw(void)
{
    pthread_t thread;
    first_context = eglGetCurrentContext();
    glCreateBuffers(1, &shared_buffer);
    glNamedBufferData(shared_buffer, 8 * SHARED_POINTS, NULL, GL_DYNAMIC_DRAW);
    CHECK(pthread_create(&thread, NULL, draw_until_done, NULL) == 0);
    for (int round = 0; round < 12; round++) {
        for (int seen = draws; draws == seen;)
            usleep(100 * round);
        pid_t child = fork();
        if (child == 0) {
            alarm(60);
            glNamedBufferSubData(shared_buffer, 0, sizeof round, &round);
            draw_points();
            start_context(first_context);
            draw_points();
            _exit(count_threads() == 4 ? 0 : 1);
        }
        int status = -1;
        CHECK(waitpid(child, &status, 0) == child && status == 0);
    }
    is_done = 1;
    CHECK(pthread_join(thread, NULL) == 0);
}

int main(int argc, char **argv)
{
    const struct part parts[] = {
        {"signals", signals}, {"mapping", mapping}, {"builtins", builtin_uniforms}, {"fork", fork_during_a_draw},
        {"threads", eight_threads},
    };
    return run_part(argc, argv, parts, COUNT(parts));
}
