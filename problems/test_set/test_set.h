/* Public problems from the Test Set for IVP Solvers (University of Bari), and from Hairer and
 * Wanner, Solving Ordinary Differential Equations II. Unknowns count from 0 here. */
#ifndef TEST_SET_H
#define TEST_SET_H

#include "problems.h"

#define J(row, column) (*sdc_entry(out, row, column))

/* Adds the stored end values and the Test Set's mixed error to a model that has its equations, y0
 * and t_end. It takes problem.user for itself. */
const char *complete_test_problem(sdc_model *model, const char *name);

#endif
