#include <ilsq.h>

int main(void) {
    const double w[] = {11026, 1050, 1050, 100}, x_hat[] = {5.38, 18.34};
    double x[2];
    return ilsq_solve_quadratic(NULL, 2, w, 2, x_hat, 1, x, NULL) != ILSQ_OK || x[0] != 2 ||
           x[1] != 18;
}
