/* Figures from the data sheets. Most of the times are those of a close relative. */
#include <string.h>

#include "firmware/boards/sim/chips/model.h"

static const struct sim_times at45_b = {7000, 10000, 6000, 7000, 0};
static const struct sim_times at45_c = {8000, 16000, 8000, 20000, 0};
static const struct sim_times at45_small_d = {2000, 14000, 13000, 30000, 1600000};
static const struct sim_times at45_large_d = {3000, 17000, 15000, 45000, 1600000};
static const struct sim_times at45_e = {1500, 10000, 12000, 30000, 700000};
static const struct sim_times at26_df = {1500, 0, 50000, 350000, 700000};
static const struct sim_times at26_f004 = {15, 0, 100000, 380000, 750000};
static const struct sim_times at26_df041 = {5000, 12000, 8000, 10000, 12000};

static const struct sim_sheet sheets[FLASH_PART_COUNT] = {
    {"AT26F004", 33, &at26_f004, 256, .sequential = true, .top_kb = {32, 8, 8, 16}},
    {"AT26DF041", 33, &at26_df041, 256, .sequential = false},
    {"AT26DF081A", 70, &at26_df, 256, .sequential = true, .top_kb = {16, 8, 8, 32}},
    {"AT26DF161", 66, &at26_df, 512, .chip_erase_fault = true},
    {"AT26DF161A", 70, &at26_df, 256, .sequential = true},
    {"AT26DF321", 66, &at26_df, 256, .sequential = false},
    {"AT45DB011B", 20, &at45_b, 256, .buffers = 1},
    {"AT45DB011D", 66, &at45_small_d, 128, .buffers = 1},
    {"AT45DB021B", 20, &at45_b, 256, .buffers = 2},
    {"AT45DB021D", 66, &at45_small_d, 128, .buffers = 1},
    {"AT45DB041B", 20, &at45_b, 256, .buffers = 2},
    {"AT45DB041D", 66, &at45_small_d, 256, .buffers = 2},
    {"AT45DB041E", 85, &at45_e, 256, .buffers = 2},
    {"AT45DB081B", 20, &at45_b, 256, .buffers = 2},
    {"AT45DB081D", 66, &at45_small_d, 256, .buffers = 2},
    {"AT45DB161D", 66, &at45_large_d, 256, .buffers = 2},
    {"AT45DB321C", 25, &at45_c, 512, .buffers = 2},
    {"AT45DB321D", 66, &at45_large_d, 128, .buffers = 2, .chip_erase_fault = true},
    {"AT45DB642D", 66, &at45_large_d, 256, .buffers = 2, .chip_erase_fault = true},
};

const struct sim_sheet *sim_sheet_of(const struct flash_part *part)
{
    for (size_t i = 0; i < G_N_ELEMENTS(sheets); i++) {
        if (strcmp(sheets[i].name, part->name) == 0)
            return &sheets[i];
    }
    g_assert_not_reached();
}
