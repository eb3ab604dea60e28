#include "problems.h"
#include "simd.h"

int THIS_KERNEL(linear_batch)(sdc_batch *batch, void *user) {
    const sdc_batch b = *batch;
    for (size_t lane = 0; lane < b.stride; lane += WIDTH) {
        /* The division does not wait for r. */
        vector y = AT(b.r + lane) * (1 / (1 + 4 * AT(b.a + lane)));
        AT(b.y + lane) = y;
        AT(b.z + lane) = -2 * y;
        AT(b.slope + lane) = -4 * y;
    }
    batch->iterations = 1;
    return SDC_SUCCESS;
}
