#include "driver.h"
#include <Eigen/Core>

enum { n = 64 };
static Eigen::MatrixXf a;
static Eigen::VectorXf x, y;

/* Small integers keep every sum exact, fused or not. */
void prepare()
{
    a.resize(n, n), x.resize(n);
    for (int i = 0; i < n * n; i++)
        a(i) = int(random_word() % 7) - 3, x(i % n) = int(random_word() % 7) - 3;
    y = a * x;
}

void work()
{
    for (int round = 0; round < 4000; round++)
        y.noalias() += a * x;
}

uint64_t digest()
{
    return hash_bytes(y.data(), n * sizeof(float));
}
