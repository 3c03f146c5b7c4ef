/* What CMake and Meson have configured holds the absolute path of the user's tree, and would build that one.
 */
#pragma once

/* Removes it from a copy of the tree. Gives a sentence on that, for when the build fails; or "". Interned. */
const char *configured_remove(const char *work);
