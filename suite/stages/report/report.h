#ifndef REPORT_H
#define REPORT_H

#include "stages/check/check.h"
#include "stages/check/claims.h"

/* The page, with the figures' SVG files, which must be up to date. */
const char *report_html(const result_folder *folder, const check_outcome *checks,
                        const claim_list *claims);

#endif
