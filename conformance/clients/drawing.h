/* A draw that the driver shares among its workers. Include it after report.h, and run with GLASSBOX_THREADS above 1. */
#include <dirent.h>

/* A client that opens the library itself defines this to look a function up. */
#ifndef CALL
#define CALL(function) function
#endif

#ifdef OPENGL_H
enum {
    GL_POINTS = 0,
    GL_UNSIGNED_BYTE = 0x1401,
    GL_RGBA = 0x1908,
    GL_RGBA8 = 0x8058,
    GL_COLOR_ATTACHMENT0 = 0x8CE0,
    GL_FRAMEBUFFER = 0x8D40,
    GL_RENDERBUFFER = 0x8D41,
};
void glBindFramebuffer(GLenum target, GLuint framebuffer);
void glCreateFramebuffers(GLsizei count, GLuint *names);
void glCreateRenderbuffers(GLsizei count, GLuint *names);
void glDeleteFramebuffers(GLsizei count, const GLuint *names);
void glDeleteRenderbuffers(GLsizei count, const GLuint *names);
void glDrawArrays(GLenum mode, GLint first, GLsizei count);
void glFramebufferRenderbuffer(GLenum target, GLenum attachment, GLenum kind, GLuint renderbuffer);
void glNamedRenderbufferStorage(GLuint renderbuffer, GLenum format, GLsizei width, GLsizei height);
void glReadPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type, void *pixels);
void glUseProgram(GLuint program);
void glViewport(GLint x, GLint y, GLsizei width, GLsizei height);
#endif

struct target {
    GLuint framebuffer, image;
};

static inline struct target bind_target(int width, int height)
{
    struct target target;
    CALL(glCreateFramebuffers)(1, &target.framebuffer);
    CALL(glCreateRenderbuffers)(1, &target.image);
    CALL(glNamedRenderbufferStorage)(target.image, GL_RGBA8, width, height);
    CALL(glBindFramebuffer)(GL_FRAMEBUFFER, target.framebuffer);
    CALL(glFramebufferRenderbuffer)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, target.image);
    CALL(glViewport)(0, 0, width, height);
    return target;
}

static inline GLuint use_program(const char *vertex, const char *fragment)
{
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex);
    attach(program, GL_FRAGMENT_SHADER, fragment);
    glLinkProgram(program);
    CALL(glUseProgram)(program);
    CHECK(glGetError() == 0);
    return program;
}

/* The threads of this process. */
static inline int count_threads(void)
{
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    CHECK(tasks);
    for (struct dirent *task; (task = readdir(tasks));)
        count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}

/* Draws a point on each pixel of an image of its own, and checks them all. */
static inline void draw_points(void)
{
    enum { SIDE = 64 };
    unsigned pixels[SIDE * SIDE];
    struct target target = bind_target(SIDE, SIDE);
    GLuint program = use_program(
        "#version 330\nvoid main() { gl_Position = vec4(vec2(gl_VertexID % 64, gl_VertexID / 64) - 31.5, 0, 32); }",
        "#version 330\nout vec4 color; void main() { color = vec4(floor(gl_FragCoord.xy) / 255, 0, 1); }");
    CALL(glDrawArrays)(GL_POINTS, 0, SIDE * SIDE);
    CALL(glReadPixels)(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    CHECK(glGetError() == 0);
    for (unsigned at = 0; at < SIDE * SIDE; at++)
        CHECK(pixels[at] == (0xff000000 | at / SIDE << 8 | at % SIDE));
    CALL(glUseProgram)(0);
    glDeleteProgram(program);
    CALL(glDeleteFramebuffers)(1, &target.framebuffer);
    CALL(glDeleteRenderbuffers)(1, &target.image);
}

/* The tests ask for four threads: the caller and three workers. */
static inline void draw_and_report(void)
{
    draw_points();
    CHECK(count_threads() >= 4);
    report();
}
