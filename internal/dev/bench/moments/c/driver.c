/* Reads priors, prints each one's moments on a line, and then times them in
 * rotation for the seconds given as the argument. The last line holds the
 * number of calls, the nanoseconds for one, and SymPy's count of operations. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOMENTS = 69, MAX_PRIORS = 64, ROUNDS = 1000 };

extern const int operations;
void raw_moments(const double dv[2], const double mu[4], const double sigma[4][4], double *out);

static struct prior { double dv[2], mu[4], sigma[4][4]; } priors[MAX_PRIORS];

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int argc, char **argv) {
    const size_t count = fread(priors, sizeof priors[0], MAX_PRIORS, stdin);
    if (argc != 2 || count == 0) return 2;

    double out[MOMENTS];
    for (struct prior *p = priors; p < priors + count; p++) {
        raw_moments(p->dv, p->mu, p->sigma, out);
        for (int i = 0; i < MOMENTS; i++) printf("%.17g%c", out[i], i + 1 < MOMENTS ? ' ' : '\n');
    }

    const double seconds = atof(argv[1]), start = now();
    long calls = 0;
    do {
        for (int round = 0; round < ROUNDS; round++)
            for (struct prior *p = priors; p < priors + count; p++) raw_moments(p->dv, p->mu, p->sigma, out);
        calls += ROUNDS * count;
    } while (now() - start < seconds);
    printf("%ld %.1f %d\n", calls, 1e9 * (now() - start) / calls, operations);
    return 0;
}
