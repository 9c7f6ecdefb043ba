/* What the flash memories of one module share: the power, the clock and the count of breaches. */
#ifndef FIRMWARE_BOARDS_SIM_CHIPS_SUPPLY_H
#define FIRMWARE_BOARDS_SIM_CHIPS_SUPPLY_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Which half of an operation is done when the power goes. */
enum sim_tear {
    SIM_TEAR_FIRST_HALF,
    SIM_TEAR_SECOND_HALF,
    SIM_TEAR_HALF_THE_BITS,
    SIM_TEARS,
};

struct sim_supply {
    /* Whether operations take their typical times. Otherwise each lasts for one poll. */
    bool timed;
    int64_t now_ns;

    uint32_t operations; /* erases and programs begun */
    uint32_t cut_at;     /* the power goes when `operations` reaches this; 0 for never */
    enum sim_tear tear;
    bool off; /* nothing answers, and nothing changes */

    uint32_t breaches;
    char last_breach[160];

    /* Either may be NULL. on_cut() need not return. */
    void (*on_cut)(void *context);
    void (*on_breach)(void *context, const char *message);
    void *context;
};

void sim_supply_breach(struct sim_supply *supply, const char *who, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* One operation on a run of cells: an erase, a program (data is not NULL), or one then the other.
 * With NULL for cells it counts as an operation but changes nothing. */
void sim_supply_operate(struct sim_supply *supply, uint8_t *cells, uint32_t length, bool erase,
                        const uint8_t *data);

bool sim_cells_erased(const uint8_t *cells, uint32_t length);

#endif
