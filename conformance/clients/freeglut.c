/* freeglut, with OpenGL's functions linked directly. */
#define GL_GLEXT_PROTOTYPES
#include <GL/freeglut.h>

#include "report.h"

static void display(void)
{
    report();
    glutSwapBuffers();
    exit(0);
}

int main(int argc, char **argv)
{
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_RGBA | GLUT_DOUBLE | GLUT_DEPTH);
    glutCreateWindow("freeglut");
    glutDisplayFunc(display);
    glutMainLoop();
    return 1;
}
