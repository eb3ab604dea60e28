/* What may be expected of any correct program in double precision, from several runs of a case. */
#ifndef GENERATOR_TOLERANCES_H
#define GENERATOR_TOLERANCES_H

#include "generator.h"

void expect_from_runs(const generator_case *c, generated_reference *made);

#endif
