/* As a library, opens another by its bare name. As a program, has the library at a path do so. */
#include <dlfcn.h>
#include <stdio.h>

int opens(const char *name)
{
    return dlopen(name, RTLD_NOW) != NULL;
}

int main(int argc, char **argv)
{
    void *library = argc == 3 ? dlopen(argv[1], RTLD_NOW) : NULL;
    return !library || puts(((int (*)(const char *))dlsym(library, "opens"))(argv[2]) ? "opened" : dlerror()) < 0;
}
