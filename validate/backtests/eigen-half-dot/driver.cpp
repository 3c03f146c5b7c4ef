#include "driver.h"
#include <pisa/halves.h>
#include <Eigen/Core>

using namespace Eigen::internal;

enum { length = 1024, rows = 8, rounds = 512 };
alignas(64) static Eigen::half weights[rows][length], input[length];
static float products[rounds][rows];

static Eigen::half random_half()
{
    return Eigen::half(float(int(random_word() % 2001) - 1000) / 500);
}

void prepare()
{
    for (int i = 0; i < length; i++) {
        input[i] = random_half();
        for (auto &row : weights)
            row[i] = random_half();
    }
    random_bytes(products, sizeof products);
}

/* Eigen's expressions cast one element at a time, so this uses its packets. */
static Packet8f widened(const Eigen::half *from)
{
    return pcast<Packet8h, Packet8f>(pload<Packet8h>(from));
}

__attribute__((noinline)) static float dot(const Eigen::half *a, const Eigen::half *b)
{
    Packet8f sum[4] = {};
    for (int i = 0; i < length; i += 32)
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sum[k] = pmadd(widened(a + i + 8 * k), widened(b + i + 8 * k), sum[k]);
    return predux(padd(padd(sum[0], sum[1]), padd(sum[2], sum[3])));
}

void work()
{
    for (auto &product : products)
        for (int row = 0; row < rows; row++)
            product[row] = dot(weights[row], input);
}

uint64_t digest()
{
    return hash_bytes(products, sizeof products);
}
