/* Feeds the harness repeatable random bytes: seeded FIRST_SEED RUNS */
#include "../../c_examples/noise.h"
#include "harness.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    const uint64_t first = strtoull(argv[1], NULL, 10), runs = strtoull(argv[2], NULL, 10);
    for (uint64_t seed = first; seed < first + runs; seed++) {
        uint8_t bytes[2048];
        uint64_t state = seed * 0x9E3779B97F4A7C15u;
        for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = (uint8_t)(256 * uniform(&state));
        fuzz_one(bytes, sizeof bytes);
    }
    return 0;
}
