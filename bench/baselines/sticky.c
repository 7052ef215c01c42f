/* The channel of ssep2d.c with a bath that sticks to itself. A hop has the rate exp(J (after - before) / 2), where those
 * count the bath on the three other neighbours of the target and of the site that is left.
 *
 *   cc -O3 -march=native sticky.c -o sticky -lm
 *   ./sticky LENGTH WIDTH PARTICLES P Q TIME J */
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

enum { HOLE, BATH, FIXED };

int main(int argc, char **argv) {
  if (argc < 8) return fputs("usage: sticky LENGTH WIDTH PARTICLES P Q TIME J\n", stderr), 2;
  const int length = atoi(argv[1]), width = atoi(argv[2]), n = atoi(argv[3]), sites = length * width;
  const double p = atof(argv[4]), q = atof(argv[5]), end = atof(argv[6]), j = atof(argv[7]);
  const double fastest = exp(1.5 * fabs(j)), hops = 4 * fastest * n, total = hops + p + q;
  const int row = (width - 1) / 2 * length;
  /* One more site stands for the walls. */
  char *held = calloc(sites + 1, 1);
  int *places = malloc(n * sizeof *places), *xs = malloc(sites * sizeof *xs), (*next)[4] = malloc(sites * sizeof *next);
  double *histogram = calloc(sites, sizeof *histogram), chance[7], time = 0;
  long events = 0, displacement = 0, samples = 0;
  int tracer = 0;

  for (int gain = -3; gain <= 3; gain++) chance[gain + 3] = exp(j * gain / 2) / fastest;
  for (int site = 0; site < sites; site++) {
    int x = xs[site] = site % length;
    next[site][0] = site - x + (x + 1) % length, next[site][1] = site - x + (x + length - 1) % length;
    next[site][2] = site + length < sites ? site + length : sites, next[site][3] = site >= length ? site - length : sites;
  }
  held[row] = held[sites] = FIXED;
  for (int i = 0; i < n;) {
    int site = uniform() * sites;
    if (!held[site]) held[site] = BATH, places[i++] = site;
  }

  while (time < end) {
    time -= log(1 - uniform()) / total;
    for (; samples + 1 <= time; samples++)
      for (int i = 0; i < n; i++) histogram[places[i] - tracer + (xs[places[i]] < tracer ? length : 0)]++;

    double u = uniform() * total;
    if (u < hops) {
      int k = uniform() * 4 * n, i = k >> 2, from = places[i], to = next[from][k & 3], gain = -1;
      if (held[to]) continue;
      for (int side = 0; side < 4; side++) gain += (held[next[to][side]] & BATH) - (held[next[from][side]] & BATH);
      if (u >= hops * chance[gain + 3]) continue;
      held[from] = HOLE, held[to] = BATH, places[i] = to;
    } else {
      int step = u - hops < p ? 1 : -1, x = (tracer + step + length) % length;
      if (held[row + x]) continue;
      held[row + tracer] = HOLE, held[row + x] = FIXED, tracer = x, displacement += step;
    }
    events++;
  }
  printf("events %ld velocity %g front %g\n", events, displacement / time, histogram[row + 1] / samples);
}
