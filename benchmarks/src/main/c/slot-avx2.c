/* The slot of slot.c for processors that have AVX2 and no AVX-512.
 *
 *   gcc -O3 -mavx2 -mpopcnt slot-avx2.c -o slot && ./slot USERS SLOTS */
#include <immintrin.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef uint64_t words __attribute__((vector_size(32)));
typedef struct { words s0, s1, s2, s3; } generator;

/* Four lanes of xoshiro256++. */
static inline __m256i next(generator *g) {
  words sum = g->s0 + g->s3, out = (sum << 23 | sum >> 41) + g->s0, t = g->s1 << 17;
  g->s2 ^= g->s0, g->s3 ^= g->s1, g->s1 ^= g->s2, g->s0 ^= g->s3, g->s2 ^= t;
  g->s3 = g->s3 << 45 | g->s3 >> 19;
  return (__m256i)out;
}

/* 32 draws as bytes, exactly uniform on 0..rate-1. One biased draw rejects them all. */
static inline __m256i draw(generator *g, int rate) {
  __m256i r = _mm256_set1_epi16(rate), floor = _mm256_set1_epi16(65536 % rate), x, y, biased;
  do {
    x = next(g), y = next(g);
    biased = _mm256_subs_epu16(floor, _mm256_min_epu16(_mm256_mullo_epi16(x, r), _mm256_mullo_epi16(y, r)));
  } while (__builtin_expect(!_mm256_testz_si256(biased, biased), 0));
  return _mm256_packus_epi16(_mm256_mulhi_epu16(x, r), _mm256_mulhi_epu16(y, r));
}

static inline int count(__m256i mask) { return __builtin_popcount(_mm256_movemask_epi8(mask)); }

int main(int argc, char **argv) {
  if (argc != 3) return fprintf(stderr, "usage: slot USERS SLOTS\n"), 2;
  long users = atol(argv[1]) / 128 * 128, slots = atol(argv[2]), above = 0, total = 0;
  const int rates[2] = {5, 10}, thresholds[2] = {3, 5};
  uint8_t *queues = memset(aligned_alloc(64, users), 0, users);
  words seed[4];
  for (int i = 0; i < 16; i++) seed[i / 4][i % 4] = (uint64_t)rand() << 40 ^ (uint64_t)rand() << 20 ^ rand();
  generator g = {seed[0], seed[1], seed[2], seed[3]};

  struct timespec start, stop;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long t = 0; t < slots; t++) {
    long quota = users / 2 - above;
    words sum = {0};
    above = 0;
    for (int k = 0; k < 2; k++) {
      __m256i rate = _mm256_set1_epi8(rates[k]), threshold = _mm256_set1_epi8(thresholds[k]);
      for (uint8_t *p = queues + k * users / 2, *end = p + users / 2; p < end; p += 32) {
        __m256i q = _mm256_load_si256((__m256i *)p), served = _mm256_cmpgt_epi8(q, threshold);
        if (k == 1 && quota > 0) {
          __m256i tied = _mm256_cmpeq_epi8(q, threshold);
          if (__builtin_expect(count(tied) > quota, 0)) {
            uint8_t first[32];
            for (int i = 0; i < 32; i++) first[i] = p[i] == thresholds[k] && quota-- > 0 ? 0xFF : 0;
            tied = _mm256_loadu_si256((__m256i *)first);
          } else {
            quota -= count(tied);
          }
          served |= tied;
        }
        q = _mm256_add_epi8(_mm256_subs_epu8(q, served & rate), draw(&g, rates[k]));
        q = _mm256_min_epu8(q, _mm256_set1_epi8(50));
        _mm256_store_si256((__m256i *)p, q);
        above += count(_mm256_cmpgt_epi8(q, threshold));
        sum += (words)_mm256_sad_epu8(q, _mm256_setzero_si256());
      }
    }
    if (t >= slots / 2) total += sum[0] + sum[1] + sum[2] + sum[3];
  }
  clock_gettime(CLOCK_MONOTONIC, &stop);
  double nanos = (stop.tv_sec - start.tv_sec) * 1e9 + (stop.tv_nsec - start.tv_nsec);
  printf("%.4f %.5f\n", nanos / users / slots, (double)total / users / (slots - slots / 2));
}
