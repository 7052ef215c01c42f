/* The ring with exchanges, written the same way as ssep2d.c: the speed to beat.
 * It measures the tracer velocity and the tracer-frame density, sampled once per unit time.
 *
 *   cc -O3 -march=native ssep1d.c -o ssep1d -lm
 *   ./ssep1d LENGTH PARTICLES P Q EPSILON TIME [fixed]       (EPSILON at most 1)
 *
 * Waiting times are exponential. "fixed" advances the clock by their mean instead. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t s[4] = {0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 7};

static inline uint64_t rotl(uint64_t x, int k) { return x << k | x >> (64 - k); }

/* xoshiro256++, on [0, 1). */
static inline double uniform(void) {
  uint64_t r = rotl(s[0] + s[3], 23) + s[0], t = s[1] << 17;
  s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t, s[3] = rotl(s[3], 45);
  return (r >> 11) * 0x1p-53;
}

int main(int argc, char **argv) {
  if (argc < 7) return fputs("usage: ssep1d LENGTH PARTICLES P Q EPSILON TIME [fixed]\n", stderr), 2;
  const int length = atoi(argv[1]), n = atoi(argv[2]), fixed = argc > 7;
  const double p = atof(argv[3]), q = atof(argv[4]), epsilon = atof(argv[5]), end = atof(argv[6]);
  const double total = 2.0 * n + p + q;
  int *occupant = calloc(length, sizeof *occupant), *xs = malloc(n * sizeof *xs), tracer = 0;
  double *histogram = calloc(length, sizeof *histogram), time = 0;
  long events = 0, displacement = 0, samples = 0;

  occupant[0] = -1; /* the tracer; bath particle i is i + 1 */
  for (int i = 0; i < n;) {
    int x = uniform() * length;
    if (!occupant[x]) xs[i] = x, occupant[x] = ++i;
  }

  while (time < end) {
    time += (fixed ? 1 : -log(1 - uniform())) / total;
    for (; samples + 1 <= time; samples++)
      for (int i = 0; i < n; i++) histogram[xs[i] - tracer + (xs[i] < tracer ? length : 0)]++;

    double u = uniform() * total;
    if (u < 2 * n) {
      int k = u, i = k >> 1, x = xs[i] + 1 - 2 * (k & 1);
      if (x < 0) x += length;
      if (x >= length) x -= length;
      if (occupant[x]) continue;
      occupant[xs[i]] = 0, occupant[x] = i + 1, xs[i] = x;
    } else {
      int step = u - 2 * n < p ? 1 : -1, x = (tracer + step + length) % length, other = occupant[x];
      if (other && uniform() >= epsilon) continue;
      if (other) xs[other - 1] = tracer;
      occupant[tracer] = other, occupant[x] = -1, tracer = x, displacement += step;
    }
    events++;
  }
  printf("events %ld velocity %g front %g\n", events, displacement / time, histogram[1] / samples);
}
