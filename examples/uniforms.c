/* Links the shaders named on the command line, and prints where each uniform is.
 *
 * This is a plain EGL and OpenGL program that knows nothing of Glassbox. `examples/run` builds it and runs it on the
 * driver. */
#include "opengl.h"
#include "type_names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static char text[1 << 16];

static _Noreturn void fail(const char *place, const char *cause)
{
    fprintf(stderr, "%s: %s\n", place, cause);
    exit(1);
}

static GLenum stage_of(const char *path)
{
    static const struct {
        const char *suffix;
        GLenum stage;
    } stages[] = {
        {".vert", GL_VERTEX_SHADER},   {".tesc", GL_TESS_CONTROL_SHADER}, {".tese", GL_TESS_EVALUATION_SHADER},
        {".geom", GL_GEOMETRY_SHADER}, {".frag", GL_FRAGMENT_SHADER},     {".comp", GL_COMPUTE_SHADER},
    };
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; suffix && i < COUNT(stages); i++)
        if (strcmp(suffix, stages[i].suffix) == 0)
            return stages[i].stage;
    fail(path, "the name must end in .vert, .tesc, .tese, .geom, .frag or .comp");
}

static char *read_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    char *source = size >= 0 ? calloc((size_t)size + 1, 1) : NULL;
    if (!source || fseek(file, 0, SEEK_SET) != 0 || fread(source, 1, (size_t)size, file) != (size_t)size) {
        perror(path);
        exit(1);
    }
    fclose(file);
    return source;
}

static GLuint compile(const char *path)
{
    GLuint shader = glCreateShader(stage_of(path));
    char *source = read_file(path);
    GLint compiled = 0;
    glShaderSource(shader, 1, (const char *const *)&source, NULL);
    free(source);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        glGetShaderInfoLog(shader, sizeof text, NULL, text);
        fail(path, text);
    }
    return shader;
}

static GLint program_value(GLuint program, GLenum name)
{
    GLint value = 0;
    glGetProgramiv(program, name, &value);
    return value;
}

static GLint uniform_value(GLuint program, GLuint index, GLenum name)
{
    GLint value = 0;
    glGetActiveUniformsiv(program, 1, &index, name, &value);
    return value;
}

static const char *type_name(GLenum type)
{
    for (size_t i = 0; i < COUNT(TYPE_NAMES); i++)
        if (TYPE_NAMES[i].type == type)
            return TYPE_NAMES[i].name;
    return "?";
}

/* A column holds a dash where the number does not apply. */
static void print_cell(int width, GLint value, GLint least)
{
    if (value >= least)
        printf("  %*d", width, value);
    else
        printf("  %*s", width, "-");
}

/* The uniforms of one block, or with -1 those outside any block. */
static void print_uniforms(GLuint program, GLint block, int name_width)
{
    for (GLuint index = 0; index < (GLuint)program_value(program, GL_ACTIVE_UNIFORMS); index++) {
        if (uniform_value(program, index, GL_UNIFORM_BLOCK_INDEX) != block)
            continue;
        GLint size;
        GLenum type;
        glGetActiveUniform(program, index, sizeof text, NULL, &size, &type, text);
        printf("  %-*s  %-22s  %4d", name_width, text, type_name(type), size);
        print_cell(8, glGetUniformLocation(program, text), 0);
        print_cell(6, uniform_value(program, index, GL_UNIFORM_OFFSET), 0);
        print_cell(12, uniform_value(program, index, GL_UNIFORM_ARRAY_STRIDE), 1);
        print_cell(13, uniform_value(program, index, GL_UNIFORM_MATRIX_STRIDE), 1);
        puts(uniform_value(program, index, GL_UNIFORM_IS_ROW_MAJOR) ? " row-major" : "");
    }
}

static void print_table(GLuint program)
{
    int name_width = program_value(program, GL_ACTIVE_UNIFORM_MAX_LENGTH) - 1;
    if (name_width < 4)
        name_width = 4;
    printf("\n  %-*s  %-22s  size  location  offset  array stride  matrix stride\n", name_width, "name", "type");
    for (GLint block = 0; block < program_value(program, GL_ACTIVE_UNIFORM_BLOCKS); block++) {
        GLint binding, bytes;
        glGetActiveUniformBlockName(program, block, sizeof text, NULL, text);
        glGetActiveUniformBlockiv(program, block, GL_UNIFORM_BLOCK_BINDING, &binding);
        glGetActiveUniformBlockiv(program, block, GL_UNIFORM_BLOCK_DATA_SIZE, &bytes);
        printf("block %s: binding %d, %d bytes\n", text, binding, bytes);
        print_uniforms(program, block, name_width);
    }
    puts("default block");
    print_uniforms(program, -1, name_width);
}

int main(int argc, char **argv)
{
    if (argc < 2)
        fail("usage", "uniforms SHADER...");
    if (!start_opengl())
        fail("EGL", "cannot make an OpenGL context");
    printf("%s, OpenGL %s\n", glGetString(GL_RENDERER), glGetString(GL_VERSION));

    GLuint program = glCreateProgram();
    for (int i = 1; i < argc; i++)
        glAttachShader(program, compile(argv[i]));
    glLinkProgram(program);
    if (!program_value(program, GL_LINK_STATUS)) {
        glGetProgramInfoLog(program, sizeof text, NULL, text);
        fail("link", text);
    }
    print_table(program);
    return 0;
}
