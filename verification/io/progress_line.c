/* A thread of its own draws the line, so the clock runs even where no method reports. */
#include "verification/io/progress_line.h"

#include "core/progress.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum {
    WIDTH = 79, /* a line that wraps could not be erased */
    TICKS_PER_SECOND = 4,
    QUIET_TICKS = 2 * TICKS_PER_SECOND,
    TICK_NANOSECONDS = 1000000000 / TICKS_PER_SECOND
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* guards all that follows */
static bool is_running;
static char stage[WIDTH + 1], detail[WIDTH + 1];

static void hear(const char *words, bool is_stage)
{
    pthread_mutex_lock(&lock);
    *detail = '\0';
    snprintf(is_stage ? stage : detail, WIDTH + 1, "%s", words);
    pthread_mutex_unlock(&lock);
}

/* What erases the line is left in the stream's buffer. It reaches the terminal just ahead of the
 * next message, so no other writer needs to know of the line. */
static void draw(int seconds)
{
    char line[4 * WIDTH];
    snprintf(line, sizeof line, "predprey: working for %d s%s%s%s%s", seconds, *stage ? "; " : "",
             stage, *detail ? "; " : "", detail);
    flockfile(stderr);
    fprintf(stderr, "\r%.*s", WIDTH, line);
    fflush(stderr);
    fprintf(stderr, "\r%*s\r", WIDTH, "");
    funlockfile(stderr);
}

static void *keep_drawing(void *unused)
{
    bool goes_on = true;
    for (int tick = 1; goes_on; tick++) {
        nanosleep(&(struct timespec){.tv_nsec = TICK_NANOSECONDS}, NULL);
        pthread_mutex_lock(&lock);
        goes_on = is_running;
        /* A job in the background must not draw over the shell's prompt. */
        if (goes_on && tick >= QUIET_TICKS && tcgetpgrp(STDERR_FILENO) == getpgrp()) {
            draw(tick / TICKS_PER_SECOND);
        }
        pthread_mutex_unlock(&lock);
    }
    return unused;
}

void progress_line_start(void)
{
    static char buffer[BUFSIZ];
    pthread_t thread;
    is_running = isatty(STDERR_FILENO) && setvbuf(stderr, buffer, _IOLBF, sizeof buffer) == 0;
    if (is_running && pthread_create(&thread, NULL, keep_drawing, NULL) == 0) {
        pthread_detach(thread);
        pp_progress_listen(hear);
    }
}

void progress_line_stop(void)
{
    pthread_mutex_lock(&lock);
    is_running = false;
    fflush(stderr);
    pthread_mutex_unlock(&lock);
}
