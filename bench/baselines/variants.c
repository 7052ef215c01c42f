/* Four variations of ssep2d.c, each compiled to a loop of its own. They measure the tracer's velocity alone.
 *
 *   cc -O3 -march=native variants.c -o variants -lm
 *   ./variants active|side|adsorption|sticky TIME */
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

enum { ACTIVE, SIDE, ADSORPTION, STICKY };
enum { HOLE, BATH, TRACER };

static inline int wrap(int x, int length) { return x < 0 ? x + length : x >= length ? x - length : x; }

static inline __attribute__((always_inline)) int simulate(int model, int length, int width, int n, double end) {
  const int dx[] = {1, -1, 0, 0}, dy[] = {0, 0, 1, -1}, ways = width > 1 ? 4 : 2;
  const double p = 1.5, q = 0.5, on = 0.04, off = 0.06, epsilon = 0.2;
  const double sticking[] = {exp(-1), exp(-0.5), 1}, bathRate = model == STICKY ? exp(0.5) : 1;
  char site[256] = {0};
  int xs[256], ys[256], tx = 0, ty = width / 2, forwards = 1;
  double time = 0;
  long events = 0, displacement = 0;

  site[ty * length] = TRACER;
  for (int i = 0; i < n;) {
    int at = uniform() * length * width;
    if (!site[at]) site[at] = BATH, xs[i] = at % length, ys[i++] = at / length;
  }

  while (time < end) {
    const double hops = bathRate * ways * n;
    const double leaving = model == ADSORPTION ? hops + off * n : hops;
    const double filling = model == ADSORPTION ? leaving + on * length : hops;
    const double total = filling + (model == ACTIVE ? (forwards ? 3.1 : 2.3) : model == SIDE ? p + q + 2 : p + q);
    time -= log(1 - uniform()) / total;
    double u = uniform() * total;
    if (u < hops) {
      double scaled = u * (1 / bathRate);
      int k = scaled, i = k / ways, way = k % ways, x = wrap(xs[i] + dx[way], length), y = ys[i] + dy[way];
      if (y < 0 || y >= width || site[y * length + x]) continue;
      if (model == STICKY) {
        int gained = site[wrap(x + dx[way], length)] == BATH, lost = site[wrap(xs[i] - dx[way], length)] == BATH;
        if (scaled - k >= sticking[1 + gained - lost]) continue;
      }
      site[ys[i] * length + xs[i]] = HOLE, site[y * length + x] = BATH, xs[i] = x, ys[i] = y;
    } else if (u < leaving) {
      int i = uniform() * n--;
      site[xs[i]] = HOLE, xs[i] = xs[n];
    } else if (u < filling) {
      int x = uniform() * length;
      if (site[x]) continue;
      site[x] = BATH, xs[n] = x, ys[n++] = 0;
    } else if (model == ACTIVE && u - filling >= (forwards ? 3 : 2)) {
      forwards = !forwards;
    } else {
      u -= filling;
      int way = model == ACTIVE ? !forwards : u < p ? 0 : u < p + q ? 1 : u < p + q + 1 ? 2 : 3;
      int x = wrap(tx + dx[way], length), y = ty + dy[way];
      if (y < 0 || y >= width) continue;
      char met = site[y * length + x];
      if (met) {
        if (model != STICKY || uniform() >= epsilon) continue;
        int i = 0;
        while (xs[i] != x) i++;
        xs[i] = tx;
      }
      site[ty * length + tx] = met, site[y * length + x] = TRACER, tx = x, ty = y, displacement += dx[way];
    }
    events++;
  }
  printf("events %ld velocity %g\n", events, displacement / time);
  return 0;
}

int main(int argc, char **argv) {
  const char *name = argc > 2 ? argv[1] : "";
  if (!strcmp(name, "active")) return simulate(ACTIVE, 31, 5, 45, atof(argv[2]));
  if (!strcmp(name, "side")) return simulate(SIDE, 31, 3, 35, atof(argv[2]));
  if (!strcmp(name, "adsorption")) return simulate(ADSORPTION, 60, 1, 24, atof(argv[2]));
  if (!strcmp(name, "sticky")) return simulate(STICKY, 60, 1, 20, atof(argv[2]));
  return fputs("usage: variants active|side|adsorption|sticky TIME\n", stderr), 2;
}
