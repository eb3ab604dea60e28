#ifndef COMPLEX_OF_H
#define COMPLEX_OF_H

#include <complex.h>

/* As CMPLX, which glibc before 2.38 hides from Clang. */
static inline double complex complex_of(double real, double imaginary) {
    union {
        double parts[2];
        double complex whole;
    } number = {{real, imaginary}};
    return number.whole;
}

#endif
