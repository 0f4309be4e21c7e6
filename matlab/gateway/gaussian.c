#include "gaussian.h"

Parts parts_of(const mxArray *doubles) {
    if (!mxIsComplex(doubles)) return (Parts){mxGetPr(doubles), NULL, 1};
#if MX_HAS_INTERLEAVED_COMPLEX
    double *pairs = (double *)mxGetComplexDoubles(doubles);
    return (Parts){pairs, pairs + 1, 2};
#else
    return (Parts){mxGetPr(doubles), mxGetPi(doubles), 1};
#endif
}

void write_real_vector(Parts from, size_t first, size_t len, double *to) {
    for (size_t k = 0, at = first * from.step; k < len; k++, at += from.step) {
        to[2 * k] = from.re[at];
        to[2 * k + 1] = from.im ? from.im[at] : 0;
    }
}

void write_real_matrix(Parts from, size_t first, size_t rows, size_t columns, double *to) {
    size_t at = first * from.step;
    for (size_t j = 0; j < columns; j++) {
        double *left = to + 4 * rows * j, *right = left + 2 * rows;
        for (size_t i = 0; i < rows; i++, at += from.step) {
            const double re = from.re[at], im = from.im ? from.im[at] : 0;
            left[2 * i] = re;
            left[2 * i + 1] = im;
            right[2 * i] = -im;
            right[2 * i + 1] = re;
        }
    }
}

mxArray *from_real_form(mxArray *real_form) {
    const size_t rows = mxGetM(real_form) / 2, columns = mxGetN(real_form);
    mxArray *result = mxCreateDoubleMatrix((mwSize)rows, (mwSize)columns, mxCOMPLEX);
    if (!mxIsEmpty(result)) {
        const double *from = mxGetPr(real_form);
        const Parts to = parts_of(result);
        /* Adding zero turns -0 into 0, which would otherwise be displayed as "- 0i". */
        for (size_t k = 0; k < rows * columns; k++) {
            to.re[k * to.step] = from[2 * k] + 0.0;
            to.im[k * to.step] = from[2 * k + 1] + 0.0;
        }
    }
    mxDestroyArray(real_form);
    return result;
}
