/* Telling when a child has failed for want of room: a full disk, a quota, or the limit on a file's size. */
#pragma once

/* The errno for what it lacked, judged by the signal that ended it (or 0), what it said, and the temporary
 * folder as it is now. 0 if it seems to have had enough. */
int space_lacked(int signal_number, const char *said);
