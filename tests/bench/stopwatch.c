/* Runs a command, and appends a line to a file: its CPU seconds, wall seconds and peak megabytes.
 *
 *     stopwatch [--own-memory] FILE COMMAND [ARGUMENT...]
 *
 * The times include the command's children. So does the peak, which is that of the largest process.
 * With --own-memory it is the command's alone, as Linux shows it while the command runs. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
static const double RUSAGE_BYTES = 1;
#else
static const double RUSAGE_BYTES = 1024;
#endif
static const double PROC_BYTES = 1024, MEGABYTE = 1e6;
static const struct timespec BETWEEN_LOOKS = {.tv_nsec = 2000000};

enum {
    LONGEST_LINE = 256,
    NOT_STARTED = 127
};

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double seconds(struct timeval time)
{
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

/* Leaves *bytes as it is once the process has ended. */
static void read_high_water_mark(pid_t process, double *bytes)
{
    static const char label[] = "VmHWM:";
    char line[LONGEST_LINE];
    snprintf(line, sizeof line, "/proc/%ld/status", (long)process);
    FILE *status = fopen(line, "r");
    if (!status) {
        return;
    }
    while (fgets(line, sizeof line, status)) {
        if (strncmp(line, label, strlen(label)) == 0) {
            *bytes = PROC_BYTES * strtod(line + strlen(label), NULL);
        }
    }
    fclose(status);
}

/* Watches the memory unless own_peak is NULL. */
static bool run(char **command, double *own_peak)
{
    pid_t child = fork(), ended;
    if (child == 0) {
        execvp(command[0], command);
        perror(command[0]);
        _exit(NOT_STARTED);
    }
    int status = 0;
    while ((ended = waitpid(child, &status, own_peak ? WNOHANG : 0)) == 0 && own_peak) {
        read_high_water_mark(child, own_peak);
        nanosleep(&BETWEEN_LOOKS, NULL);
    }
    return ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

int main(int count, char **arguments)
{
    bool own_memory = count > 1 && strcmp(arguments[1], "--own-memory") == 0;
    if (count - own_memory < 3) {
        fputs("usage: stopwatch [--own-memory] FILE COMMAND [ARGUMENT...]\n", stderr);
        return EXIT_FAILURE;
    }
    const char *path = arguments[1 + own_memory];
    double start = now(), own_peak = 0;
    if (!run(arguments + 2 + own_memory, own_memory ? &own_peak : NULL)) {
        return EXIT_FAILURE;
    }
    double wall = now() - start;

    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    double peak = own_peak > 0 ? own_peak : RUSAGE_BYTES * (double)usage.ru_maxrss;
    FILE *file = fopen(path, "a");
    if (!file) {
        perror(path);
        return EXIT_FAILURE;
    }
    fprintf(file, "%.6f %.6f %.3f\n", seconds(usage.ru_utime) + seconds(usage.ru_stime), wall,
            peak / MEGABYTE);
    return fclose(file) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
