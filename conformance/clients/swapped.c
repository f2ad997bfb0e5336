/* Shows a red frame and then a green one, and draws a blue one that it never shows. */
#include <GL/freeglut.h>
#include <string.h>

int main(int count, char **arguments)
{
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE);
    glutInitWindowSize(40, 30);
    glutCreateWindow("swapped");
    for (int frame = 0; frame < 3; frame++) {
        glClearColor(frame == 0, frame == 1, frame == 2, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        if (frame < 2)
            glutSwapBuffers();
    }
    glFinish();
    return strcmp((const char *)glGetString(GL_RENDERER), "Glassbox") != 0;
}
