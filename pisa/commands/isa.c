#include "pisa/commands/commands.h"
#include "proxies/header.h"

bool command_isa(session *s, GError **error)
{
    g_autoptr(description) extension = description_load(s->options->files->pdata[0], error);
    if (extension)
        s->plain_output = header_generate(extension);
    return extension != NULL;
}
