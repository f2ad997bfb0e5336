/* Stands for another driver, under any library's name. It has what opened.c calls, and all of it succeeds. */
#define SUCCEEDS(name) long name(void) { return 1; }

SUCCEEDS(eglGetDisplay)
SUCCEEDS(eglInitialize)
SUCCEEDS(eglBindAPI)
SUCCEEDS(eglCreateContext)
SUCCEEDS(eglMakeCurrent)

const char *glGetString(void)
{
    return "another driver";
}
