/* bobsim-arm: the ARM image on an emulated AT91SAM7S256, behind bobsim's options. */
#include "firmware/boards/sim/arm/report.h"
#include "firmware/boards/sim/bob4.h"
#include "firmware/boards/sim/bootloader.h"
#include "firmware/module/module.h"
#include "loader/wire/bytes.h"

struct arm {
    struct sim_machine machine;
    struct soc soc;
    uint32_t module, last_status, field_rate_of, width_of, height_of, row_of; /* addresses */
    uint32_t field_rate;
    bool has_input;
    struct arm_tally start;
};

static char *image_option;
static gboolean profile_option;

static enum module_status last_status(const struct arm *arm)
{
    return wire_get32(arm->soc.ram + arm->last_status % SOC_RAM_SIZE);
}

static uint32_t ask(struct arm *arm, uint32_t function)
{
    return soc_call(&arm->soc, function, arm->module, 0, NULL, 0);
}

static void boot(struct sim_machine *machine)
{
    struct arm *arm = (struct arm *)machine;
    arm->soc.sim->boots++;
    soc_reset(&arm->soc);
    do
        soc_run(&arm->soc);
    while (arm->soc.state == SOC_RUNNING);
}

static void destroy(struct sim_machine *machine)
{
    struct arm *arm = (struct arm *)machine;
    if (arm->soc.instructions > 0)
        arm_report(&arm->soc, &arm->start);
    soc_close(&arm->soc);
    g_free(arm);
}

static uint32_t receive(struct sim_machine *machine, enum board_port port, const uint8_t *bytes,
                        uint32_t length)
{
    struct arm *arm = (struct arm *)machine;
    if (!arm->has_input)
        arm->start = arm_start_counting(&arm->soc, profile_option);
    arm->has_input = true;
    return soc_receive(&arm->soc, port, bytes, length);
}

/* A sleeper is woken at every poll. The chip's timer would wake it more often, to no other end. */
static enum sim_activity poll_arm(struct sim_machine *machine)
{
    struct arm *arm = (struct arm *)machine;
    struct soc *soc = &arm->soc;
    if (soc->state == SOC_RESETTING) {
        if (last_status(arm) == MODULE_BOOTLOADER)
            return SIM_BOOTLOADER;
        boot(machine);
        return SIM_WAITING;
    }
    soc_run(soc);
    if (soc->state != SOC_ASLEEP)
        return SIM_BUSY;
    if (soc->on_the_line[BOARD_MAIN_PORT]->len + soc->on_the_line[BOARD_DEBUG_PORT]->len > 0) {
        soc_spend(soc, SIM_SECOND / 1000);
        return SIM_BUSY;
    }
    return last_status(arm) == MODULE_WAITING ? SIM_WAITING : SIM_IDLE;
}

/* The image counts fields by its own timer. */
static void field(struct sim_machine *machine)
{
    (void)machine;
}

static uint32_t field_rate(struct sim_machine *machine)
{
    struct arm *arm = (struct arm *)machine;
    if (arm->soc.state == SOC_ASLEEP)
        arm->field_rate = ask(arm, arm->field_rate_of);
    return arm->field_rate;
}

static void screen(struct sim_machine *machine, struct sim_picture *picture)
{
    struct arm *arm = (struct arm *)machine;
    sim_picture_resize(picture, (int32_t)ask(arm, arm->width_of),
                       (int32_t)ask(arm, arm->height_of));
    for (int32_t y = 0; y < picture->height; y++)
        soc_call(&arm->soc, arm->row_of, arm->module, (uint32_t)y,
                 picture->pixels + y * picture->width, (uint32_t)picture->width);
}

static bool is_strapped_as_spi_slave(const struct sim *sim)
{
    return (sim->options.pins.straps & 0xE) == 0xA;
}

static struct sim_machine *create(struct sim *sim, int variant, GError **error)
{
    if (is_strapped_as_spi_slave(sim)) {
        g_set_error(error, SIM_ERROR, 0,
                    "--straps: the ARM board cannot be an SPI slave; bobsim can");
        return NULL;
    }
    if (!sim_keep_internal_flash(sim, error))
        return NULL;
    struct arm *arm = g_new0(struct arm, 1);
    arm->machine =
        (struct sim_machine){boot, destroy, receive, poll_arm, field, field_rate, screen};
    if (!soc_open(&arm->soc, sim, image_option ? image_option : ARM_IMAGE, error)) {
        destroy(&arm->machine);
        return NULL;
    }
    const struct arm_image *image = &arm->soc.image;
    arm->module = arm_image_address(image, "module");
    arm->last_status = arm_image_address(image, "module_last_status");
    arm->field_rate_of = arm_image_address(image, "module_field_rate");
    arm->width_of = arm_image_address(image, "module_screen_width");
    arm->height_of = arm_image_address(image, "module_screen_height");
    arm->row_of = arm_image_address(image, "module_screen_row");
    arm->field_rate = 60;
    arm->soc.strapped_stock = variant == SIM_BOB4_STOCK;
    return sim_add_bootloader(sim, &arm->machine, error);
}

int main(int argc, char **argv)
{
    static const struct sim_model models[] = {
        {"bob4", create, SIM_BOB4_OURS, .has_debug_port = true, .has_spi_flash = true},
        {"bob4-stock", create, SIM_BOB4_STOCK, .has_debug_port = true, .has_spi_flash = true},
        {NULL},
    };
    static const GOptionEntry options[] = {
        {"image", 0, 0, G_OPTION_ARG_FILENAME, &image_option, "Run this in place of bob4.elf",
         "ELF"},
        {"profile", 0, 0, G_OPTION_ARG_NONE, &profile_option, "Count instructions by function",
         NULL},
        {NULL},
    };
    static const struct sim_program program = {
        .name = "bobsim-arm",
        .summary = "The ARM image on an emulated AT91SAM7S256. At the end it reports what it did\n"
                   "from the first byte of input on.",
        .models = models,
        .options = options,
    };
    return sim_main(&program, argc, argv);
}
