#include "core/algebra/links.h"

#include "core/linalg.h"

#include <math.h>

static const double DRIVEN_SHARE = 0.01; /* a smaller scale would show the others' rounding */

double pp_driven_size(size_t n, const double *links, const double *sizes, size_t i)
{
    double own = links[i * n + i];
    return DRIVEN_SHARE * ((pp_dot(n, links + i * n, sizes) - own * sizes[i]) / (1 + own));
}

double pp_felt_size(size_t n, const double *links, double rate, const double *sizes, size_t j)
{
    double least = INFINITY;
    for (size_t i = 0; i < n; i++) {
        if (sizes[i] > 0 && links[i * n + j] > 0) {
            least = fmin(least, sizes[i] * rate / links[i * n + j]);
        }
    }
    return isinf(least) ? 0 : least;
}
