#include "firmware/boards/sim/chips/supply.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void sim_supply_breach(struct sim_supply *supply, const char *who, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *what = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_snprintf(supply->last_breach, sizeof supply->last_breach, "%s: %s", who, what);
    supply->breaches++;
    if (supply->on_breach)
        supply->on_breach(supply->context, supply->last_breach);
}

/* The bits of a byte that an interrupted operation has dealt with. */
static uint8_t reached(enum sim_tear tear, uint32_t at, uint32_t length)
{
    if (tear == SIM_TEAR_HALF_THE_BITS || length == 1)
        return (uint8_t)((at + 1) * 2654435761u >> 24);
    return (at < length / 2) == (tear == SIM_TEAR_FIRST_HALF) ? 0xFF : 0;
}

static void change(uint8_t *cells, uint32_t length, bool erase, const uint8_t *data)
{
    if (erase)
        memset(cells, 0xFF, length);
    for (uint32_t i = 0; data && i < length; i++)
        cells[i] &= data[i];
}

static void change_half(enum sim_tear tear, uint8_t *cells, uint32_t length, bool erase,
                        const uint8_t *data)
{
    if (erase && data)
        memset(cells, 0xFF, length);
    for (uint32_t i = 0; i < length; i++) {
        const uint8_t done = reached(tear, i, length);
        cells[i] = (uint8_t)(data ? cells[i] & (data[i] | ~done) : cells[i] | done);
    }
}

void sim_supply_operate(struct sim_supply *supply, uint8_t *cells, uint32_t length, bool erase,
                        const uint8_t *data)
{
    if (supply->off)
        return;
    supply->off = ++supply->operations == supply->cut_at;
    if (cells && supply->off)
        change_half(supply->tear, cells, length, erase, data);
    else if (cells)
        change(cells, length, erase, data);
    if (supply->off && supply->on_cut)
        supply->on_cut(supply->context);
}

bool sim_cells_erased(const uint8_t *cells, uint32_t length)
{
    return length == 0 || (cells[0] == 0xFF && memcmp(cells, cells + 1, length - 1) == 0);
}
