/* Neighbours pushing each other apart, found through a hashed grid at a cost linear in their number. */
#pragma once

#include "base/workers.h"
#include "sim/store.h"

/* x, y and z for each row, for a strength of 1, to hold from `from` to `to`; free it when done. Those not alive at
 * `from` neither push nor are pushed. Positions are taken halfway through, which keeps a group from heating up. */
float *separation_pushes(const Store *store, double radius, bool planar, Ticks from, Ticks to, Workers *workers);
