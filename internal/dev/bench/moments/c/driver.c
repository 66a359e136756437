/* Reads priors, prints each one's moments on a line, and then times them in
 * rotation for the seconds given as the argument. The last line holds the
 * number of priors computed, and the nanoseconds for one. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "kernel.h"

static _Alignas(64) double inputs[INPUTS * PRIORS], outputs[MOMENTS * PRIORS];

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int argc, char **argv) {
    static double priors[PRIORS][INPUTS];
    const int count = fread(priors, sizeof priors[0], PRIORS, stdin);
    if (argc != 2 || count == 0) return 2;
    for (int i = 0; i < PRIORS; i++)
        for (int k = 0; k < INPUTS; k++) INPUT(i, k) = priors[i % count][k];

    for (int i = 0; i < count; i++) {
        raw_moments(inputs, outputs, i);
        for (int k = 0; k < MOMENTS; k++) printf("%.17g%c", OUTPUT(i, k), k + 1 < MOMENTS ? ' ' : '\n');
    }

    const double seconds = atof(argv[1]), start = now();
    long done = 0;
    do {
#ifdef VECTOR
        raw_moments(inputs, outputs, 0);
#else
        for (int i = 0; i < PRIORS; i++) raw_moments(inputs, outputs, i);
#endif
        done += PRIORS;
    } while (now() - start < seconds);
    printf("%ld %.1f\n", done, 1e9 * (now() - start) / done);
    return 0;
}
