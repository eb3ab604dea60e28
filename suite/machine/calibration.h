#ifndef CALIBRATION_H
#define CALIBRATION_H

/* The seconds that a fixed piece of work takes just now, which track the machine's drift. */
double calibration_seconds(void);

#endif
