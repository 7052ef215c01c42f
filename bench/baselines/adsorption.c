/* The channel of ssep2d.c, in which a hole also fills at the rate ON, and a bath particle leaves at the rate OFF.
 *
 *   cc -O3 -march=native adsorption.c -o adsorption -lm
 *   ./adsorption LENGTH WIDTH PARTICLES P Q TIME ON OFF */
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
  if (argc < 9) return fputs("usage: adsorption LENGTH WIDTH PARTICLES P Q TIME ON OFF\n", stderr), 2;
  const int length = atoi(argv[1]), width = atoi(argv[2]), sites = length * width;
  const double p = atof(argv[4]), q = atof(argv[5]), end = atof(argv[6]), on = atof(argv[7]), off = atof(argv[8]);
  const int dx[] = {1, -1, 0, 0}, dy[] = {0, 0, 1, -1}, row = (width - 1) / 2 * length;
  char *occupied = calloc(sites, 1);
  int *xs = malloc(sites * sizeof *xs), *ys = malloc(sites * sizeof *ys), tracer = 0, n = 0;
  double *histogram = calloc(sites, sizeof *histogram), time = 0;
  long events = 0, displacement = 0, samples = 0;

  occupied[row] = 1;
  while (n < atoi(argv[3])) {
    int site = uniform() * sites;
    if (!occupied[site]) occupied[site] = 1, xs[n] = site % length, ys[n++] = site / length;
  }

  while (time < end) {
    const double hops = 4.0 * n, leaving = hops + off * n, filling = leaving + on * sites, total = filling + p + q;
    time -= log(1 - uniform()) / total;
    for (; samples + 1 <= time; samples++)
      for (int i = 0; i < n; i++)
        histogram[ys[i] * length + xs[i] - tracer + (xs[i] < tracer ? length : 0)]++;

    double u = uniform() * total;
    if (u < hops) {
      int k = u, i = k >> 2, x = xs[i] + dx[k & 3], y = ys[i] + dy[k & 3];
      if (y < 0 || y >= width) continue;
      if (x < 0) x += length;
      if (x >= length) x -= length;
      if (occupied[y * length + x]) continue;
      occupied[ys[i] * length + xs[i]] = 0, occupied[y * length + x] = 1, xs[i] = x, ys[i] = y;
    } else if (u < leaving) {
      int i = uniform() * n--;
      occupied[ys[i] * length + xs[i]] = 0, xs[i] = xs[n], ys[i] = ys[n];
    } else if (u < filling) {
      int site = uniform() * sites;
      if (occupied[site]) continue;
      occupied[site] = 1, xs[n] = site % length, ys[n++] = site / length;
    } else {
      int step = u - filling < p ? 1 : -1, x = (tracer + step + length) % length;
      if (occupied[row + x]) continue;
      occupied[row + tracer] = 0, occupied[row + x] = 1, tracer = x, displacement += step;
    }
    events++;
  }
  printf("events %ld velocity %g front %g\n", events, displacement / time, histogram[row + 1] / samples);
}
