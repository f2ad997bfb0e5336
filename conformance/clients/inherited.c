/* With no argument, writes to descriptor 3 what it inherited. Otherwise its first argument names how to set the process
 * up, and the rest are a command to become. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int describe(void)
{
    sigset_t mask;
    sigprocmask(SIG_SETMASK, NULL, &mask);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
            dprintf(3, "ignores %d\n", number);
        if (sigismember(&mask, number) == 1)
            dprintf(3, "blocks %d\n", number);
    }
    for (int descriptor = 0; descriptor < 64; descriptor++)
        if (fcntl(descriptor, F_GETFD) != -1)
            dprintf(3, "has %d\n", descriptor);
    return 0;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return describe();
    sigset_t mask;
    strstr(argv[1], "block") ? sigfillset(&mask) : sigemptyset(&mask);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    for (int number = 1; number < NSIG; number++)
        signal(number, strstr(argv[1], "ignore") ? SIG_IGN : SIG_DFL);
    dup2(1, 3);
    for (int stream = 0; stream < 3 && strstr(argv[1], "close"); stream++)
        close(stream);
    execv(argv[2], argv + 2);
    return 1;
}
