/* What every client does once it has a context. Include it after the OpenGL declarations. */
#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition)                                                          \
    do {                                                                          \
        if (!(condition)) {                                                       \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
            exit(1);                                                              \
        }                                                                         \
    } while (0)

static inline void attach(GLuint program, GLenum stage, const char *source)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static inline GLuint link_program(void)
{
    GLuint program = glCreateProgram();
    GLint linked = 0;
    attach(program, GL_VERTEX_SHADER, "#version 100\nuniform vec4 tint; void main() { gl_Position = tint; }");
    attach(program, GL_FRAGMENT_SHADER, "#version 100\nvoid main() { gl_FragColor = vec4(1); }");
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    CHECK(linked);
    return program;
}

/* Prints the renderer, and the name and type of a new program's uniform. */
static inline void report(void)
{
    GLuint program = link_program();
    char name[16] = "";
    GLint size = 0;
    GLenum type = 0;
    glGetActiveUniform(program, 0, sizeof name, NULL, &size, &type, name);
    glDeleteProgram(program);
    CHECK(glGetError() == 0);
    printf("%s\n%s %#x\n", glGetString(GL_RENDERER), name, type);
    fflush(stdout);
}
