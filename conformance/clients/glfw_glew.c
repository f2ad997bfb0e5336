/* GLFW with GLEW, in a core context. */
#include <GL/glew.h>
#include <GLFW/glfw3.h>

#include "report.h"

int main(void)
{
    CHECK(glfwInit());
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 6);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(64, 64, "glfw", NULL, NULL);
    CHECK(window);
    glfwMakeContextCurrent(window);
    CHECK(glewInit() == GLEW_OK && GLEW_VERSION_4_6);
    report();
    glfwSwapInterval(1);
    glfwSwapBuffers(window);
    glfwTerminate();
    return 0;
}
