/* Solves the recorded problems of each file named, with and without the vector instructions. A
 * record is n, x_hat, W, the two best points and their squared norms, as little-endian doubles. */
#include "check.h"

enum { MAX_N = 64 };

static void check_problem(ilsq_context *ctx, size_t n, const double *record) {
    const double *x_hat = record, *w = x_hat + n, *points = w + n * n, *sq_norms = points + 2 * n;
    double x[2 * MAX_N], found[2];
    OK(ilsq_solve_quadratic(ctx, n, w, n, x_hat, 2, x, found));
    CHECK(same(x, points, 2 * n));
    for (int k = 0; k < 2; k++) CHECK(near(found[k], sq_norms[k], 1e-6 * sq_norms[k]));
}

int main(int argc, char **argv) {
    static double record[MAX_N * (MAX_N + 3) + 2];
    ilsq_context *ctx;
    OK(ilsq_context_create(0, &ctx));
    CHECK(argc > 1);
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        CHECK(file);
        double size;
        int problems = 0;
        for (; fread(&size, sizeof size, 1, file) == 1; problems++) {
            CHECK(size >= 1 && size <= MAX_N);
            const size_t n = (size_t)size, len = n * (n + 3) + 2;
            CHECK(fread(record, sizeof *record, len, file) == len);
            for (int portable = 0; portable <= (problems % 8 == 0); portable++) {
                OK(ilsq_context_set_portable(ctx, portable));
                check_problem(ctx, n, record);
            }
        }
        CHECK(problems > 0);
        fclose(file);
    }
    ilsq_context_free(ctx);
    return 0;
}
