/* A tree whose one hot function, `digest`, takes 16 cycles a round today and 4 with its instruction. It
 * does two rounds at a time, so that replay is a small part of them. */
#pragma once
#include "tests/harness.h"

#define ONE_MULTIPLY "a *= b; __asm__(\"\" : \"+r\"(a)); "
#define THREE_MULTIPLIES ONE_MULTIPLY ONE_MULTIPLY ONE_MULTIPLY

static const char MINE[] =
    "extension: mine\ninstructions:\n"
    "  - {mnemonic: mix, intrinsic: 'uint64_t mix(uint64_t a, uint64_t b)',\n"
    "     lane: result = a * b * b * b * b * b * b * b * b * b;,\n"
    "     baseline: '" THREE_MULTIPLIES THREE_MULTIPLIES THREE_MULTIPLIES "return a;',\n"
    "     hardware: {unit: multiply}}\n";

static const char DIGEST_H[] = "#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
                               "#ifdef __cplusplus\nextern \"C\"\n#endif\n"
                               "uint64_t digest(uint64_t x, long rounds);\n"
                               "#define SHOW(x) printf(\"%lx\\n\", (unsigned long)(x))\n";

static const char DIGEST_C[] = "#include \"digest.h\"\n#include <pisa/mine.h>\n"
                               "__attribute__((noinline)) uint64_t digest(uint64_t x, long rounds) {\n"
                               "    long i;\n    for (i = 0; i < rounds; i += 2)\n"
                               "        x = mix((x * 0x9e3779b97f4a7c15ul | 1) + 2, 2 * i + 3);\n"
                               "    return x;\n}\n";

#define PLAIN_MAIN "int main(void) { SHOW(digest(1, 20000)); return 0; }\n"

/* The texts get "digest.h" before them. */
static inline void save_fourfold(const char *main_c, const char *other_c)
{
    save("mine.yaml", MINE);
    save("digest.h", DIGEST_H);
    save("digest.c", DIGEST_C);
    save("main.c", g_strconcat("#include \"digest.h\"\n", main_c, NULL));
    save("other.c", g_strconcat("#include \"digest.h\"\n", other_c, NULL));
}

static inline void assert_fourfold(const json_t *result)
{
    ASSERT_BETWEEN(field_number(result, "speedup.estimate.value"), 3, 5);
}
