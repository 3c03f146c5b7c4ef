/* One plain instruction of each kind of work, which every x86-64 CPU has. */
#pragma once

typedef enum {
    SAMPLE_ADD,
    SAMPLE_SHIFT,
    SAMPLE_MULTIPLY,
    SAMPLE_DIVIDE,
    SAMPLE_JUMP,
    SAMPLE_LOAD,
    SAMPLE_STORE,
    SAMPLE_VECTOR_ADD,
    SAMPLE_VECTOR_SHIFT,
    SAMPLE_SHUFFLE,
    SAMPLE_VECTOR_MULTIPLY,
    SAMPLE_VECTOR_LOAD,
    SAMPLE_VECTOR_STORE,
    SAMPLE_FLOAT_ADD,
    SAMPLE_FLOAT_MULTIPLY,
    SAMPLE_ROLES, /* those above each stand for what a port can do */
    SAMPLE_ADD_FROM_MEMORY = SAMPLE_ROLES,
    SAMPLE_VECTOR_ADD_FROM_MEMORY,
    SAMPLE_FLOAT_ADD_FROM_MEMORY,
    SAMPLES
} x86_sample;

const char *x86_sample_text(x86_sample kind);
