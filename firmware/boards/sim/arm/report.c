#include "firmware/boards/sim/arm/report.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    PROFILE_WORDS = (SOC_FLASH_SIZE + SOC_RAM_SIZE) / 4,
    PROFILE_LINES = 30,
};

struct cost {
    const char *function;
    uint64_t instructions;
};

struct arm_tally arm_start_counting(struct soc *soc, bool profile)
{
    if (profile)
        soc->profile = g_new0(uint64_t, PROFILE_WORDS);
    return (struct arm_tally){soc->instructions, soc->transfers, soc->sim->bank->spi_bytes};
}

static int dearest_first(const void *a, const void *b)
{
    const struct cost *first = a, *second = b;
    return (first->instructions < second->instructions) -
           (first->instructions > second->instructions);
}

static void print_profile(const struct soc *soc, uint64_t total)
{
    g_autoptr(GArray) costs = g_array_new(FALSE, FALSE, sizeof(struct cost));
    for (uint32_t offset = 0; offset < 4 * PROFILE_WORDS; offset += 4) {
        if (soc->profile[offset / 4] == 0)
            continue;
        const uint32_t address =
            offset < SOC_FLASH_SIZE ? SOC_FLASH + offset : SOC_RAM + offset - SOC_FLASH_SIZE;
        const struct cost fresh = {arm_image_function(&soc->image, address), 0};
        if (costs->len == 0 ||
            g_array_index(costs, struct cost, costs->len - 1).function != fresh.function)
            g_array_append_val(costs, fresh);
        g_array_index(costs, struct cost, costs->len - 1).instructions += soc->profile[offset / 4];
    }
    g_array_sort(costs, dearest_first);
    for (guint i = 0; i < MIN(costs->len, PROFILE_LINES); i++) {
        const struct cost *cost = &g_array_index(costs, struct cost, i);
        fprintf(stderr, "%12" PRIu64 " %5.1f%% %s\n", cost->instructions,
                100.0 * (double)cost->instructions / (double)total, cost->function);
    }
}

static uint32_t stack_used(const struct soc *soc)
{
    const uint32_t limit = arm_image_address(&soc->image, "stack_limit");
    uint32_t at = limit ? limit - SOC_RAM : SOC_RAM_SIZE;
    while (at < SOC_RAM_SIZE && soc->ram[at] == SOC_UNTOUCHED)
        at++;
    return SOC_RAM_SIZE - at;
}

void arm_report(struct soc *soc, const struct arm_tally *since)
{
    const uint64_t instructions = soc->instructions - since->instructions;
    const uint32_t used = stack_used(soc), worst = arm_image_address(&soc->image, "worst_stack");
    if (soc->profile)
        print_profile(soc, instructions);
    fprintf(stderr,
            "%s: %" PRIu64 " instructions, %" PRIu64 " loads and stores, %" PRIu64
            " SPI bytes, %" PRIu64 " bytes lost, %u of %u bytes of stack\n",
            g_get_prgname(), instructions, soc->transfers - since->transfers,
            soc->sim->bank->spi_bytes - since->spi_bytes, soc->lost_bytes, used, worst);
    if (used > worst)
        sim_abort(soc->sim, "the stack outgrew the worst case that the link allowed for");
}
