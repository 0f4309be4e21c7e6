/* The clock of the option 'time_limit'. */
#ifndef CLOCK_H
#define CLOCK_H

/* Seconds of real time since an arbitrary moment. Setting the system's date does not affect it. */
double clock_seconds(void);

#endif
