/* Gives times to the loops of a gauge that have not been tried yet. One that cannot run keeps NAN. */
#pragma once
#include "mca/model/modeller.h"
#include "proxies/hardware/gauge.h"

/* On this host. With `keeps`, times come from the cache and go to it. `ghz` may be NULL. */
bool loops_time(gauge *g, const char *cc, bool keeps, double *ghz, GError **error);

/* Times the loop of x86_width_body, waiting a while for the core to be no more crowded than `hoped`. The
 * cache keeps the time if it is the least there. Trouble only means that nothing is kept. */
void loops_time_width(const char *cc, double hoped);

/* By llvm-mca, with a model that can run that level. Gives the model's names. */
port_report *loops_model(gauge *g, modeller *m, const char *needs, GError **error);
