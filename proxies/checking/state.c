#include "proxies/checking/state.h"
#include "base/support/pattern.h"

#define COMMENT "(?s)/\\*.*?\\*/|//[^\n]*"
#define LASTING "(?:^|[;{}])\\s*(?:static|_Thread_local|thread_local|__thread)\\b"
#define NOT_CONSTANT "(?![^;=]*\\bconst(?:expr)?\\b)"
#define VARIABLE "[^;=\\[]*?(\\w+)\\s*[;=,\\[]"

bool state_check(const description *extension, GError **error)
{
    EACH (instruction, proposed, extension->instructions) {
        const snippet *emulation = proposed->emulate.text ? &proposed->emulate : &proposed->lane;
        g_autofree char *code = g_strdup(emulation->text ? emulation->text : "");
        pattern_replace(&code, COMMENT, "");
        g_auto(GStrv) state = pattern_groups(LASTING NOT_CONSTANT VARIABLE, code);
        if (state)
            return FAIL(
                error, STATUS_INPUT,
                "%s:%d: %s keeps state in the static '%s', which no stand-in can wait for. Make that an "
                "operand that it takes and gives; or, if it is a table, make it const.",
                extension->path, emulation->line, proposed->name, state[1]);
    }
    return true;
}
