#include "verification/interrupt.h"

#include "core/memory.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static pthread_mutex_t writing = PTHREAD_MUTEX_INITIALIZER;
static sigset_t watched;

void interrupt_hold(void)
{
    pthread_mutex_lock(&writing);
}

void interrupt_release(void)
{
    pthread_mutex_unlock(&writing);
}

static void *wait_for_interrupt(void *unused)
{
    (void)unused;
    int number = SIGINT;
    sigwait(&watched, &number);
    interrupt_hold();
    fputs("\npredprey: interrupted; the work is not finished\n", stderr);
    /* Dying of the signal, not exiting, is what tells a calling shell to stop as well. */
    pthread_sigmask(SIG_UNBLOCK, &watched, NULL);
    raise(number);
    _Exit(EXIT_FAILURE);
}

void interrupt_watch(void)
{
    /* Ignored, these two come back as errors from write(), which name the file. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
    sigemptyset(&watched);
    for (size_t i = 0; i < PP_COUNT(interrupts); i++) {
        struct sigaction action;
        if (sigaction(interrupts[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&watched, interrupts[i]);
        }
    }
    pthread_t watcher;
    pthread_sigmask(SIG_BLOCK, &watched, NULL);
    if (pthread_create(&watcher, NULL, wait_for_interrupt, NULL) == 0) {
        pthread_detach(watcher);
    } else {
        pthread_sigmask(SIG_UNBLOCK, &watched, NULL);
    }
}
