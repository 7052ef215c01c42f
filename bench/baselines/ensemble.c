/* Replicas of the single file from a uniform start, written the same way as ssep1d.c: the speed to beat.
 * At each of the times it takes the tracer's mean displacement, its variance and the tracer-frame density.
 *
 *   cc -O3 -march=native ensemble.c -o ensemble -lm
 *   ./ensemble exact|fixed LENGTH PARTICLES P Q REPLICAS TIME...
 *
 * With "exact" the waiting times are exponential. "fixed" advances the clock by their mean instead. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t s[4] = {0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 7};

static inline uint64_t rotl(uint64_t x, int k) { return x << k | x >> (64 - k); }

/* xoshiro256++, on [0, 1). */
static inline double uniform(void) {
  uint64_t r = rotl(s[0] + s[3], 23) + s[0], t = s[1] << 17;
  s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t, s[3] = rotl(s[3], 45);
  return (r >> 11) * 0x1p-53;
}

int main(int argc, char **argv) {
  if (argc < 8) return fputs("usage: ensemble exact|fixed LENGTH PARTICLES P Q REPLICAS TIME...\n", stderr), 2;
  const int fixed = !strcmp(argv[1], "fixed"), length = atoi(argv[2]), n = atoi(argv[3]), times = argc - 7;
  const double p = atof(argv[4]), q = atof(argv[5]), replicas = atof(argv[6]), total = 2.0 * n + p + q;
  char *taken = malloc(length);
  int *xs = malloc(n * sizeof *xs);
  double *ends = malloc(times * sizeof *ends), *sums = calloc(2 * times, sizeof *sums);
  long *histogram = calloc((size_t)times * length, sizeof *histogram);
  for (int k = 0; k < times; k++) ends[k] = atof(argv[7 + k]);

  for (long replica = 0; replica < replicas; replica++) {
    int tracer = 0;
    long displacement = 0;
    memset(taken, 0, length), taken[0] = 1;
    for (int i = 0; i < n;) {
      int x = uniform() * length;
      if (!taken[x]) xs[i++] = x, taken[x] = 1;
    }
    double time = (fixed ? 1 : -log(1 - uniform())) / total;
    for (int k = 0; k < times; k++) {
      for (; time <= ends[k]; time += (fixed ? 1 : -log(1 - uniform())) / total) {
        double u = uniform() * total;
        if (u < 2 * n) {
          int slot = u, i = slot >> 1, x = xs[i] + 1 - 2 * (slot & 1);
          if (x < 0) x += length;
          if (x >= length) x -= length;
          if (!taken[x]) taken[xs[i]] = 0, taken[x] = 1, xs[i] = x;
        } else {
          int step = u - 2 * n < p ? 1 : -1, x = (tracer + step + length) % length;
          if (!taken[x]) taken[tracer] = 0, taken[x] = 1, tracer = x, displacement += step;
        }
      }
      sums[2 * k] += displacement, sums[2 * k + 1] += (double)displacement * displacement;
      for (int i = 0; i < n; i++) histogram[k * length + xs[i] - tracer + (xs[i] < tracer ? length : 0)]++;
    }
  }
  for (int k = 0; k < times; k++) {
    double mean = sums[2 * k] / replicas, variance = (sums[2 * k + 1] - replicas * mean * mean) / (replicas - 1);
    printf("time %g mean %g variance %g front %g\n", ends[k], mean, variance, histogram[k * length + 1] / replicas);
  }
}
