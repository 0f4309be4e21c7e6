/* Solves one GNSS epoch with no heap and no operating system, and reports the memory and the
 * instructions that took. It also builds for the host, where it must print the same integers. */
#include "../float_solution.h"
#include "board.h"

#include <ilsq.h>

static FloatSolution epoch;
static unsigned char memory[CONTEXT_BYTES];
static double x[2 * MAX_AMBIGUITIES];

static void print_number(long value) {
    char digits[24], *start = digits + sizeof digits - 1;
    unsigned long rest = value < 0 ? 0 - (unsigned long)value : (unsigned long)value;
    *start = '\0';
    do *--start = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0) *--start = '-';
    *--start = ' ';
    board_print(start);
}

static void print_line(const char *label, size_t value) {
    board_print(label);
    print_number((long)value);
    board_print("\n");
}

static void print_points(size_t n) {
    board_print("integers:");
    for (size_t i = 0; i < 2 * n; i++) print_number((long)x[i]);
    board_print("\n");
}

/* Not inlined, so that its arrays are off the stack before the solve. */
static __attribute__((noinline)) void receive_epoch(uint64_t *seed) {
    Satellite sky[MAX_SATELLITES];
    spread_satellites(MAX_SATELLITES, sky);
    float_solution(MAX_SATELLITES, sky, seed, &epoch);
}

#ifdef RESOLVE
/* The whole decision, with half a cycle on the lowest satellite so that the fix is a partial one. */
static int resolve(ilsq_context *ctx, size_t n) {
    static double quality[MAX_AMBIGUITIES];
    double b[3];
    ilsq_decision decision;
    size_t fixed;
    for (size_t i = 0; i < n; i++) quality[i] = -(double)i;
    epoch.x_hat[n - 1] += 0.5;
    const ilsq_status status =
        ilsq_resolve_ranked(ctx, n, epoch.w, n, epoch.x_hat, 3, epoch.b_hat, epoch.q_b, 3, epoch.q_bx,
                            3, quality, NULL, &decision, NULL, NULL, b, NULL, 0, &fixed, NULL, NULL);
    epoch.x_hat[n - 1] -= 0.5;
    return status != ILSQ_OK || fixed != n - 1 || fabs(b[2]) > 0.03;
}
#define WORKLOAD ILSQ_WORKLOAD_RESOLVE
#else
#define WORKLOAD ILSQ_WORKLOAD_SOLVE_QUADRATIC
#endif

int main(void) {
    uint64_t seed = 1;
    receive_epoch(&seed);
    const size_t n = epoch.n;

    ilsq_context *ctx;
    board_mark_stack();
    ilsq_status status = ilsq_context_init(memory, sizeof memory, &ctx);
    uint32_t start = board_instructions();
    if (status == ILSQ_OK)
        status = ilsq_solve_quadratic(ctx, n, epoch.w, n, epoch.x_hat, 2, x, NULL);
    print_line("instructions to solve:", board_instructions() - start);
    if (status != ILSQ_OK) {
        board_print(ilsq_status_text(status));
        return 1;
    }
    int wrong = 0;
    for (size_t i = 0; i < n; i++) wrong |= x[i] != true_ambiguity(i);
    print_points(n);
#ifdef RESOLVE
    start = board_instructions();
    wrong |= resolve(ctx, n);
    print_line("instructions to resolve:", board_instructions() - start);
#endif

    /* An estimate far from every integer vector takes the solver through its deepest stages. The
     * node limit is what bounds the time of such an epoch. */
    for (size_t i = 0; i < n; i++) epoch.x_hat[i] += uniform(&seed);
    ilsq_context_set_node_limit(ctx, 300000);
    start = board_instructions();
    wrong |= ilsq_solve_quadratic(ctx, n, epoch.w, n, epoch.x_hat, 2, x, NULL) < 0;
    print_line("instructions far from integers:", board_instructions() - start);
    const size_t stack = board_stack_used();
    print_points(n);

    print_line("context:", ilsq_context_size(WORKLOAD, 3, n, 2));
    print_line("stack:", stack);
    return wrong;
}
