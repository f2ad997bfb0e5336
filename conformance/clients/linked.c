/* Calls EGL and OpenGL directly, as a program linked with -lEGL -lGL does. Exits with its context current. */
#include "opengl.h"

#include <stdio.h>

int main(void)
{
    const char *source = "#version 330\n"
                         "layout(std140) uniform Block { vec2 shift; float weights[2]; };\n"
                         "void main() { gl_Position = vec4(shift, weights[0], weights[1]); }\n";
    if (!start_opengl())
        return 1;
    printf("%s\n", glGetString(GL_RENDERER));

    GLuint program = glCreateProgram(), shader = glCreateShader(GL_VERTEX_SHADER);
    GLint count = 0;
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLuint index = 0; index < (GLuint)count; index++) {
        char name[32];
        GLint size, offset;
        GLenum type;
        glGetActiveUniform(program, index, sizeof name, NULL, &size, &type, name);
        glGetActiveUniformsiv(program, 1, &index, GL_UNIFORM_OFFSET, &offset);
        printf("%s at %d\n", name, offset);
    }
    return glGetError() != 0;
}
