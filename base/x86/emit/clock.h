/* The functions of clock.S. */
#pragma once

/* A timed function's first instructions jump here. */
void x86_time_call(void);

/* Timed functions that are chains of that many multiplies. */
void x86_timed_chain_16(void), x86_timed_chain_32(void);
