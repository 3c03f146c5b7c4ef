#include "pisa/toolchain/assembly/callees.h"
#include "base/support/text.h"

#define CLOCKS                                                                                               \
    "clock clock_gettime gettimeofday time timespec_get getpid _ZNSt6chrono3_V212steady_clock3nowEv "        \
    "_ZNSt6chrono3_V212system_clock3nowEv"

/* Functions that read no data of the program's but through these arguments. Any other may read everything. */
static const struct {
    const char *names;
    callee_kind kind;
    unsigned integers, floats;
    bool has_paths;
} KNOWN[] = {
    {"memcpy memmove mempcpy __memcpy_chk __memmove_chk", CALLEE_COPIES, 3, 0, false},
    {"memset __memset_chk", CALLEE_FILLS, 3, 0, false},
    {"malloc free _Znwm _Znam _ZdlPv _ZdaPv __tls_get_addr __cxa_guard_acquire __cxa_guard_release",
     CALLEE_BY_VALUE, 1, 0, false},
    {"explicit_bzero calloc aligned_alloc _ZdlPvm _ZdaPvm _ZnwmSt11align_val_t _ZdlPvSt11align_val_t",
     CALLEE_BY_VALUE, 2, 0, false},
    {"__explicit_bzero_chk posix_memalign _ZdlPvmSt11align_val_t", CALLEE_BY_VALUE, 3, 0, false},
    {CLOCKS " rand random lrand48 drand48 __errno_location", CALLEE_BY_VALUE, 0, 0, false},
    {"fread fread_unlocked", CALLEE_BY_VALUE, 4, 0, true},
    {"write memcmp bcmp memchr", CALLEE_READS, 3, 0, true},
    {"fwrite fwrite_unlocked", CALLEE_READS, 4, 0, true},
    {"printf fprintf sprintf snprintf __printf_chk __fprintf_chk __sprintf_chk __snprintf_chk", CALLEE_PRINTS,
     6, 8, true},
    {"puts fputs strlen strcmp strncmp", CALLEE_PRINTS, 3, 0, true},
    {"putchar putc fputc fflush fclose close pthread_exit pthread_join pthread_mutex_lock "
     "pthread_mutex_unlock pthread_cond_wait pthread_cond_signal pthread_cond_broadcast pthread_barrier_wait",
     CALLEE_BY_VALUE, 2, 0, true},
    {"atoi atol getenv perror", CALLEE_PRINTS, 1, 0, true},
    {"fopen fopen64 stat stat64 lstat lstat64 strchr strrchr", CALLEE_PRINTS, 2, 0, true},
    {"open open64 strtol strtoul strtoull", CALLEE_PRINTS, 3, 0, true},
    {"ferror feof clearerr fileno ftell rewind isatty getc fgetc", CALLEE_BY_VALUE, 1, 0, true},
    {"fstat fstat64", CALLEE_BY_VALUE, 2, 0, true},
    {"pthread_create GOMP_parallel", CALLEE_BY_VALUE, 4, 0, true},
    {"omp_get_thread_num omp_get_num_threads GOMP_barrier", CALLEE_BY_VALUE, 0, 0, true},
    {"read lseek lseek64 fseek fgets", CALLEE_BY_VALUE, 3, 0, true},
    {"__udivti3 __umodti3 __divti3 __modti3", CALLEE_BY_VALUE, 4, 0, true},
    {"sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh erf erfc "
     "sqrtf cbrtf expf exp2f expm1f logf log2f log10f log1pf sinf cosf tanf asinf acosf atanf sinhf coshf "
     "tanhf erff erfcf floor ceil round lround floorf ceilf roundf lroundf",
     CALLEE_BY_VALUE, 0, 1, true},
    {"pow fmod atan2 hypot powf fmodf atan2f hypotf", CALLEE_BY_VALUE, 0, 2, true},
};

/* The function's row, or the number of rows. */
static size_t row_of(const char *name)
{
    size_t row = 0;
    while (row < G_N_ELEMENTS(KNOWN) && !text_among(name, KNOWN[row].names))
        row++;
    return row;
}

/* From "name@PLT" or "*name@GOTPCREL(%rip)". */
static const char *name_in(const char *operands)
{
    operands += *operands == '*';
    return text_intern("%.*s", (int)strcspn(operands, "@( \t"), operands);
}

static void find_callee(const unit *u, piece *p, GHashTable *built, GHashTable *exported)
{
    const x86_instruction *last = piece_ending(u, p);
    const char *operands = unit_statement(u, p->last)->operands;
    if (last->flow != FLOW_CALL && last->flow != FLOW_JUMP && last->flow != FLOW_BRANCH)
        return;
    if (last->direct && g_hash_table_contains(built, GSIZE_TO_POINTER(p->end + (uint64_t)last->displacement)))
        return;
    /* Which definition the dynamic linker picks, only running tells. */
    if ((!last->direct && !strstr(operands, "@GOTPCREL")) ||
        g_hash_table_contains(exported, name_in(operands))) {
        p->callee.kind = CALLEE_POINTER;
        return;
    }
    p->callee_name = name_in(operands);
    p->callee.kind = CALLEE_UNKNOWN;
    const size_t row = row_of(p->callee_name);
    if (row < G_N_ELEMENTS(KNOWN))
        p->callee = (callee){KNOWN[row].kind, x86_arguments(KNOWN[row].integers, KNOWN[row].floats)};
}

/* A timed function starts with its clock, which is no piece. */
static void add_entries(GHashTable *built, const piece *p, const image *library)
{
    const symbol *function = p->labelled ? image_function_at(library, p->address) : NULL;
    g_hash_table_add(built, GSIZE_TO_POINTER(p->address));
    if (function)
        g_hash_table_add(built, GSIZE_TO_POINTER(function->address));
}

void callees_find(const GPtrArray *units, const image *library)
{
    g_autoptr(GHashTable) built = g_hash_table_new(NULL, NULL);
    EACH (unit, u, units)
        EACH_VALUE (piece, p, u->pieces)
            if (p->linked)
                add_entries(built, p, library);
    g_autoptr(GHashTable) exported = g_hash_table_new(NULL, NULL);
    EACH (symbol, each, library->symbols)
        if (each->global &&
            (each->resolver || g_hash_table_contains(built, GSIZE_TO_POINTER(each->address))) &&
            row_of(each->name) == G_N_ELEMENTS(KNOWN))
            g_hash_table_add(exported, (void *)name_in(each->name));
    EACH (unit, u, units)
        EACH_VALUE (piece, p, u->pieces)
            if (p->linked)
                find_callee(u, p, built, exported);
}

bool callee_has_paths(const piece *p)
{
    if (!p->callee_name)
        return false;
    const size_t row = row_of(p->callee_name);
    return row == G_N_ELEMENTS(KNOWN) || KNOWN[row].has_paths;
}

bool callee_is_chance(const piece *p)
{
    return p->callee_name && text_among(p->callee_name, CLOCKS " getrandom getentropy arc4random");
}
