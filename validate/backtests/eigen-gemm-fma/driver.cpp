#include "driver.h"
#include <pisa/fused.h>
#if !PISA_HAS_FUSED_VFUSED
#undef __FMA__
#endif
#include <Eigen/Core>

enum { n = 96 };
static Eigen::MatrixXf a, b, c;

/* Small integers keep every sum exact, fused or not. */
void prepare()
{
    a.resize(n, n), b.resize(n, n);
    for (int i = 0; i < n * n; i++)
        a(i) = int(random_word() % 15) - 7, b(i) = int(random_word() % 15) - 7;
    c = a * b;
}

void work()
{
    for (int round = 0; round < 32; round++)
        c.noalias() += a * b;
}

uint64_t digest()
{
    return hash_bytes(c.data(), n * n * sizeof(float));
}
