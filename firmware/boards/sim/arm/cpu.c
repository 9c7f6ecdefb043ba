/* The processor, its memories, and the checks on what it does. */
#include <string.h>

#include "firmware/boards/sim/arm/soc.h"

#define PERIPHERALS 0xFFFC0000u

enum {
    PERIPHERALS_SIZE = 0x40000,
    /* Not part of the chip: the stack and the return address of soc_call(). */
    VISITOR = 0x300000,
    VISITOR_SIZE = 0x2000,
    VISITOR_RETURN = VISITOR + VISITOR_SIZE,
    SLICE_INSTRUCTIONS = 100000,
    SUPERVISOR_MODE = 0xD3,
};

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* Unicorn 2.0 never frees its map of a page that holds both code and data. */
const char *__lsan_default_suppressions(void)
{
    return "leak:tb_invalidate_phys_page_fast";
}
#endif

static bool in_flash(uint64_t address)
{
    return address - SOC_FLASH < SOC_FLASH_SIZE;
}

static void on_block(uc_engine *cpu, uint64_t address, uint32_t size, void *context)
{
    struct soc *soc = context;
    if (soc->visiting) {
        if (address == VISITOR_RETURN)
            uc_emu_stop(cpu);
        return;
    }
    soc->block = (uint32_t)address;
    if (soc->instructions >= soc->stop_at && !soc->flash_busy) {
        uc_emu_stop(cpu);
        return;
    }
    if (soc->flash_busy && in_flash(address))
        soc_fault(soc, "%s ran from flash while it was being programmed", "code");
    if (soc->flash_busy)
        soc_check_watchdog(soc);
    soc->instructions += size / 4;
    if (soc->profile)
        soc->profile[in_flash(address) ? (address - SOC_FLASH) / 4
                                       : (SOC_FLASH_SIZE + address % SOC_RAM_SIZE) / 4] += size / 4;
}

/* An ARM7 does not trap these. It rotates or drops bytes, where Unicorn would be forgiving. */
static void on_memory(uc_engine *cpu, uc_mem_type type, uint64_t address, int size, int64_t value,
                      void *context)
{
    (void)cpu;
    struct soc *soc = context;
    soc->transfers += !soc->visiting;
    if (address & (size - 1))
        soc_fault(soc, "unaligned access of %d bytes at 0x%X", size, (uint32_t)address);
    if (!in_flash(address))
        return;
    if (soc->flash_busy)
        soc_fault(soc, "flash was used at 0x%X while it was being programmed", (uint32_t)address);
    if (type == UC_MEM_WRITE)
        soc_latch(soc, (uint32_t)address, (uint32_t)size, (uint32_t)value);
}

static bool on_bad_address(uc_engine *cpu, uc_mem_type type, uint64_t address, int size,
                           int64_t value, void *context)
{
    (void)cpu, (void)size, (void)value;
    struct soc *soc = context;
    if (type == UC_MEM_WRITE_PROT && in_flash(address))
        return true; /* it went to the latch */
    soc_fault(soc, "there is no memory or register at 0x%X", (uint32_t)address);
}

static bool dispatch(struct soc *soc, struct soc_access *access)
{
    const uint32_t address = access->address;
    if (address >= 0xFFFFFF00)
        return soc_access_flash(soc, access);
    switch (address & ~0x1FFu) {
    case 0xFFFC0000:
        return soc_access_uart(soc, BOARD_MAIN_PORT, access);
    case 0xFFFD8000:
        return soc_access_adc(soc, access);
    case 0xFFFE0000:
        return soc_access_spi(soc, access);
    case 0xFFFFF200:
        return soc_access_uart(soc, BOARD_DEBUG_PORT, access);
    case 0xFFFFF400:
        return soc_access_pins(soc, access);
    default:
        return address >= 0xFFFFF000 && soc_access_system(soc, access);
    }
}

static uint32_t access_register(struct soc *soc, struct soc_access access, unsigned size)
{
    soc_spend(soc, 0);
    if (size != 4 || !dispatch(soc, &access))
        soc_fault(soc, "unknown register: a %s of %u bytes at 0x%X",
                  access.is_write ? "write" : "read", size, access.address);
    if (soc->state != SOC_RUNNING)
        soc->stop_at = 0;
    return access.value;
}

static uint64_t on_read(uc_engine *cpu, uint64_t offset, unsigned size, void *soc)
{
    (void)cpu;
    return access_register(soc, (struct soc_access){PERIPHERALS + (uint32_t)offset, false, 0},
                           size);
}

static void on_write(uc_engine *cpu, uint64_t offset, unsigned size, uint64_t value, void *soc)
{
    (void)cpu;
    access_register(soc, (struct soc_access){PERIPHERALS + (uint32_t)offset, true, (uint32_t)value},
                    size);
}

static void check(struct soc *soc, uc_err status)
{
    if (status != UC_ERR_OK)
        soc_fault(soc, "%s", uc_strerror(status));
}

/* Unicorn takes its callbacks as object pointers. */
#define HOOK(soc, type, callback)                                                                 \
    check(soc, uc_hook_add((soc)->cpu, &(uc_hook){0}, type, __extension__(void *)(callback), soc, \
                           1, 0))

bool soc_open(struct soc *soc, struct sim *sim, const char *image, GError **error)
{
    soc->sim = sim;
    soc->flash = memset(g_aligned_alloc(SOC_FLASH_SIZE, 1, 4096), 0xFF, SOC_FLASH_SIZE);
    soc->ram = memset(g_aligned_alloc(SOC_RAM_SIZE, 1, 4096), SOC_UNTOUCHED, SOC_RAM_SIZE);
    for (int i = 0; i < BOARD_PORTS; i++)
        soc->on_the_line[i] = g_byte_array_new();
    memcpy(soc->flash + (SOC_STORE - SOC_FLASH), sim->bank->internal, FLASH_INTERNAL_SIZE);
    if (!arm_image_load(&soc->image, image, soc->flash + (SOC_APPLICATION - SOC_FLASH),
                        SOC_APPLICATION, SOC_STORE - SOC_APPLICATION, error))
        return false;

    check(soc, uc_open(UC_ARCH_ARM, UC_MODE_ARM, &soc->cpu));
    uc_engine *cpu = soc->cpu;
    check(soc, uc_ctl_set_cpu_model(cpu, UC_CPU_ARM_TI925T)); /* the one ARMv4T that it has */
    check(soc,
          uc_mem_map_ptr(cpu, SOC_FLASH, SOC_FLASH_SIZE, UC_PROT_READ | UC_PROT_EXEC, soc->flash));
    check(soc, uc_mem_map_ptr(cpu, SOC_RAM, SOC_RAM_SIZE, UC_PROT_ALL, soc->ram));
    check(soc, uc_mem_map(cpu, VISITOR, 2 * VISITOR_SIZE, UC_PROT_ALL));
    check(soc, uc_mmio_map(cpu, PERIPHERALS, PERIPHERALS_SIZE, on_read, soc, on_write, soc));
    HOOK(soc, UC_HOOK_BLOCK, on_block);
    HOOK(soc, UC_HOOK_MEM_READ | UC_HOOK_MEM_WRITE, on_memory);
    HOOK(soc, UC_HOOK_MEM_INVALID, on_bad_address);
    return true;
}

void soc_close(struct soc *soc)
{
    if (soc->cpu)
        uc_close(soc->cpu);
    for (int i = 0; i < BOARD_PORTS; i++)
        g_byte_array_unref(soc->on_the_line[i]);
    arm_image_clear(&soc->image);
    g_aligned_free(soc->flash);
    g_aligned_free(soc->ram);
    g_free(soc->profile);
}

void soc_reset(struct soc *soc)
{
    const uint32_t mode = SUPERVISOR_MODE;
    soc->registers = (struct soc_registers){.watchdog_mode = 0x3FFF2FFF};
    soc->watchdog_fed_at = soc->instructions;
    soc->state = SOC_RUNNING;
    soc->block = SOC_APPLICATION;
    uc_reg_write(soc->cpu, UC_ARM_REG_CPSR, &mode);
}

void soc_run(struct soc *soc)
{
    soc->state = SOC_RUNNING;
    soc->stop_at = soc->instructions + SLICE_INSTRUCTIONS;
    check(soc, uc_emu_start(soc->cpu, soc->block, 0, 0, 0));
    soc_spend(soc, 0);
    soc_check_watchdog(soc);
}

uint32_t soc_call(struct soc *soc, uint32_t function, uint32_t first, uint32_t second, void *out,
                  uint32_t size)
{
    const int names[] = {UC_ARM_REG_R0, UC_ARM_REG_R1, UC_ARM_REG_R2, UC_ARM_REG_SP, UC_ARM_REG_LR};
    const uint32_t values[] = {first, second, VISITOR, VISITOR + VISITOR_SIZE, VISITOR_RETURN};
    uc_context *saved = NULL;
    uint32_t result = 0;

    check(soc, uc_context_alloc(soc->cpu, &saved));
    uc_context_save(soc->cpu, saved);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        uc_reg_write(soc->cpu, names[i], &values[i]);
    soc->visiting = true;
    check(soc, uc_emu_start(soc->cpu, function, 0, 0, 0));
    soc->visiting = false;
    uc_reg_read(soc->cpu, UC_ARM_REG_R0, &result);
    if (out)
        check(soc, uc_mem_read(soc->cpu, VISITOR, out, size));
    uc_context_restore(soc->cpu, saved);
    uc_context_free(saved);
    return result;
}
