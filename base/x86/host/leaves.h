/* What the leaves of cpuid say of the core that runs this. */
#pragma once

enum { EAX, EBX, ECX, EDX };

/* 0 for a leaf that the CPU lacks. */
unsigned cpuid(unsigned leaf, unsigned subleaf, unsigned reg);

/* Of the data cache at level 1, 2 or 3 that one core can use; 0 if it has none, or that is unknown. */
long cpu_cache_bytes(unsigned level);
