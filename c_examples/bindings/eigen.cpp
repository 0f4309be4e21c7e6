// Calls ilsq on Eigen's matrices. They are column-major, so even a block needs no copy.
#include <Eigen/Dense>
#include <ilsq.h>

#include <iostream>
#include <memory>
#include <stdexcept>

using Context = std::unique_ptr<ilsq_context, decltype(&ilsq_context_free)>;

static void require_ok(ilsq_status status) {
    if (status != ILSQ_OK) throw std::runtime_error(ilsq_status_text(status));
}

static Context make_context() {
    ilsq_context *ctx = nullptr;
    require_ok(ilsq_context_create(0, &ctx));
    return {ctx, ilsq_context_free};
}

static Eigen::MatrixXd closest_integers(const Context &ctx,
                                        const Eigen::Ref<const Eigen::MatrixXd> &w,
                                        const Eigen::Ref<const Eigen::VectorXd> &x_hat,
                                        Eigen::Index count) {
    Eigen::MatrixXd x(x_hat.size(), count);
    require_ok(ilsq_solve_quadratic(ctx.get(), x_hat.size(), w.data(), w.outerStride(),
                                    x_hat.data(), count, x.data(), nullptr));
    return x;
}

int main() {
    // A filter's state: one real parameter, then three ambiguities.
    const Eigen::Vector4d state(0.7, 5.45, 3.10, 2.97);
    Eigen::Matrix4d covariance;
    covariance << 1, 0, 0, 0, 0, 6.290, 5.978, 0.544, 0, 5.978, 6.292, 2.340, 0, 0.544, 2.340,
        6.288;

    const Eigen::MatrixXd x =
        closest_integers(make_context(), covariance.bottomRightCorner(3, 3), state.tail(3), 2);
    std::cout << "best: " << x.col(0).transpose() << "\nsecond: " << x.col(1).transpose() << "\n";
}
