// The closest vector by fplll, set up for its best speed: machine integers and doubles, no pruning.
#include <fplll.h>

#include <chrono>
#include <cmath>
#include <vector>

using namespace fplll;
using Integer = Z_NR<long>;
using Real = FP_NR<double>;

// The least |target - basis x|^2, where `basis` is n by n and column-major. fplll takes integer
// bases, so this one is scaled until rounding it moves the norm by well under 1e-6.
extern "C" double closest(int n, const double *basis, const double *target, int block,
                          double *seconds) {
    double largest = 0;
    for (int i = 0; i < n * n; i++) largest = std::fmax(largest, std::fabs(basis[i]));
    const double scale = std::ldexp(1.0, 40) / largest;
    ZZ_mat<long> rows(n, n), no_transform, no_inverse;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) rows[i][j] = std::lround(scale * basis[j + i * n]);

    const auto start = std::chrono::steady_clock::now();
    MatGSO<Integer, Real> gso(rows, no_transform, no_inverse, GSO_DEFAULT);
    LLLReduction<Integer, Real> lll(gso, LLL_DEF_DELTA, LLL_DEF_ETA, LLL_DEFAULT);
    lll.lll();
    if (block > 0) {
        std::vector<Strategy> no_pruning;
        BKZParam parameters(block, no_pruning);
        parameters.flags = BKZ_AUTO_ABORT;
        BKZReduction<Integer, Real>(gso, lll, parameters).bkz();
    }
    gso.update_gso();

    // The target in Gram-Schmidt coordinates, and a radius that holds Babai's point.
    std::vector<Real> coordinates(n);
    std::vector<double> products(n);
    double radius = 0;
    Real entry;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) products[i] += scale * target[j] * rows[i][j].get_d();
        for (int j = 0; j < i; j++) products[i] -= gso.get_mu(entry, i, j).get_d() * products[j];
        coordinates[i] = products[i] / gso.get_r(entry, i, i).get_d();
        radius += entry.get_d() / 4;
    }
    FastEvaluator<Real> evaluator;
    Enumeration<Integer, Real> enumeration(gso, evaluator);
    Real bound = radius;
    enumeration.enumerate(0, n, bound, 0, coordinates);
    *seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return evaluator.empty() ? NAN : evaluator.begin()->first.get_d() / (scale * scale);
}
