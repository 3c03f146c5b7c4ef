/* The vector operations on two words use the paper's Barrett steps. */
#pragma once
#include "../../paper/barrett.h"
#include "../internal.h"

LANE_INLINE bool ring_is_wide(const mod128_ring *ring)
{
    return ring->barrett.shift >= 64;
}

LANE_INLINE barrett_lanes ring_spread(const mod128_ring *ring, bool wide)
{
    return barrett_spread(&ring->barrett, wide);
}
