/* One line on the terminal that shows how long work is going, and vanishes when it is done. */
#ifndef VERIFICATION_PROGRESS_LINE_H
#define VERIFICATION_PROGRESS_LINE_H

/* Does nothing unless standard error is a terminal. Call it before anything is written there. */
void progress_line_start(void);

/* Erases the line. Call it before writing to standard output. */
void progress_line_stop(void);

#endif
