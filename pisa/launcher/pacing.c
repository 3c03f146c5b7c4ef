#include "pisa/launcher/pacing.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "pisa/runner/process.h"

static const char *readings_path(void)
{
    return text_intern("%s.readings", request.program.start.surroundings);
}

size_t pacing_room(void)
{
    return request.program.known.paced ? LIMIT_PACE_BYTES : 0;
}

void pacing_keep(shared_board *b)
{
    g_autoptr(GError) error = NULL;
    if (!file_write_bytes(readings_path(), board_pace(b), b->run.pace_used, &error))
        process_refuse("%s", error->message);
}

void pacing_load(shared_board *b)
{
    g_autoptr(GString) readings =
        request.program.known.paced ? bytes_load(readings_path(), LIMIT_PACE_BYTES, NULL) : NULL;
    if (!readings)
        return;
    memcpy(board_pace(b), readings->str, b->pace_length = readings->len);
    b->orders.pace = PACE_REPLAYED;
}
