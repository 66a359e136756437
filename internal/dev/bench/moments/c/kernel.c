#include <math.h>

#include "kernel.h"

#define DV(k) INPUT(i, k)
#define MU(k) INPUT(i, 2 + k)
#define SIGMA(j, k) INPUT(i, 6 + 4 * j + k)
#define MOMENT(k) OUTPUT(i, k)

void raw_moments(const double *restrict inputs, double *restrict outputs, int i) {
#ifdef VECTOR
#pragma omp simd
    for (i = 0; i < PRIORS; i++)
#endif
    {
#include "sympy.h"
    }
}
