/* The four vector operations: a + b, a - b, a * b, and alpha * a + b. */
#pragma once

typedef enum { VECTOR_ADD, VECTOR_SUB, VECTOR_MUL, VECTOR_AXPY } vector_operation;
