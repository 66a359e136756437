enum { PRIORS = 1000, INPUTS = 22, MOMENTS = 69 };

/* Each kind of kernel has the layout that suits it: a vector one has an array
 * for each number, and a scalar one keeps a prior's numbers together. */
#ifdef VECTOR
#define INPUT(i, k) inputs[(k) * PRIORS + (i)]
#define OUTPUT(i, k) outputs[(k) * PRIORS + (i)]
#else
#define INPUT(i, k) inputs[(i) * INPUTS + (k)]
#define OUTPUT(i, k) outputs[k]
#endif

/* Computes the moments of prior i or, if it is a vector kernel, of all. */
void raw_moments(const double *restrict inputs, double *restrict outputs, int i);
