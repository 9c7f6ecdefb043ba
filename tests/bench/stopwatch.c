/* Usage: stopwatch PROGRAM [ARGUMENT...]. Prints its status, wall seconds and peak memory in KiB.
 * A child inherits its parent's peak, so the parent has to be a program as small as this. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    if (argc < 2)
        return EXIT_FAILURE;
    double start = now();
    pid_t child = fork();
    if (child == 0) {
        dup2(STDERR_FILENO, STDOUT_FILENO);
        execvp(argv[1], argv + 1);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0)
        return EXIT_FAILURE;
    printf("%d %.6f %ld\n", WIFEXITED(status) ? WEXITSTATUS(status) : -1, now() - start,
           usage.ru_maxrss);
    return EXIT_SUCCESS;
}
