/* bobsim, the virtual module. */
#include "firmware/boards/sim/bob4.h"
#include "firmware/boards/sim/legacy.h"

static const struct sim_model models[] = {
    {"bob4", sim_bob4_new, SIM_BOB4_OURS, .has_debug_port = true, .has_spi_flash = true},
    {"bob4-stock", sim_bob4_new, SIM_BOB4_STOCK, .has_debug_port = true, .has_spi_flash = true},
    {"bob3", sim_legacy_new, .variant = LEGACY_BOB3},
    {"xbob-e", sim_legacy_new, .variant = LEGACY_XBOB_E},
    {"bob2", sim_legacy_new, .variant = LEGACY_BOB2},
    {"sv2000", sim_legacy_new, .variant = LEGACY_SV2000},
    {NULL},
};

int main(int argc, char **argv)
{
    static const struct sim_program bobsim = {
        .name = "bobsim",
        .summary = "A virtual video overlay module: the firmware itself, on this computer.\n\n"
                   "  bobsim --state flash --main port --spi0 AT45DB041D\n"
                   "  bobsim --play commands.bin --screenshot screen.png",
        .models = models,
        .options = sim_legacy_options,
    };
    return sim_main(&bobsim, argc, argv);
}
