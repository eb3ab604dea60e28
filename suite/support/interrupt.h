/* Lets a long command wind up after SIGINT or SIGTERM. A second SIGINT ends it at once. */
#ifndef INTERRUPT_H
#define INTERRUPT_H

void catch_interrupts(void);
void fail_if_interrupted(void);

#endif
