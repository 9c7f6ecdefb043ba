/* bobsim, the virtual module. */
#include "firmware/boards/sim/bob4.h"

static const struct sim_model models[] = {
    {"bob4", sim_bob4_new, SIM_BOB4_OURS, .has_debug_port = true, .has_spi_flash = true},
    {"bob4-stock", sim_bob4_new, SIM_BOB4_STOCK, .has_debug_port = true, .has_spi_flash = true},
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
    };
    return sim_main(&bobsim, argc, argv);
}
