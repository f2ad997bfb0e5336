/* SDL2 with libepoxy. SDL_VIDEODRIVER chooses between a window and none. */
#include <SDL.h>
#include <epoxy/gl.h>

#include "report.h"

int main(void)
{
    CHECK(SDL_Init(SDL_INIT_VIDEO) == 0);
    SDL_Window *window = SDL_CreateWindow("sdl", 0, 0, 64, 64, SDL_WINDOW_OPENGL);
    SDL_GLContext context = window ? SDL_GL_CreateContext(window) : NULL;
    if (!context) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return 1;
    }
    CHECK(epoxy_gl_version() == 46);
    report();
    SDL_GL_SwapWindow(window);
    SDL_GL_DeleteContext(context);
    SDL_Quit();
    return 0;
}
