/* Twice calls a command that the driver lacks, and prints the debug messages and the errors. */
#include "opengl.h"

#include <stdio.h>

static void print(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const char *message,
                  const void *user)
{
    (void)source, (void)type, (void)id, (void)severity, (void)user;
    printf("%.*s\n", length, message);
}

int main(void)
{
    GLenum errors[2];
    if (!start_opengl())
        return 1;
    printf("%s\n", glGetString(GL_RENDERER));
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(print, NULL);
    for (int i = 0; i < 2; i++) {
        glResetMinmax(0x802E);
        errors[i] = glGetError();
    }
    printf("errors %#x %#x\n", errors[0], errors[1]);
    return 0;
}
