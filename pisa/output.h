/* Hands the finished record to the user: on standard output, and in the folder of -o. */
#pragma once
#include "pisa/session.h"

bool output_deliver(const session *s, GError **error);
bool output_print(const char *text, GError **error);
