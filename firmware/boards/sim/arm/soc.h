/* An AT91SAM7S256 under Unicorn. The models of its peripherals give the registers by number, from
 * the data sheet, so that they do not share a mistake in the drivers' header. */
#ifndef FIRMWARE_BOARDS_SIM_ARM_SOC_H
#define FIRMWARE_BOARDS_SIM_ARM_SOC_H

#include <unicorn/unicorn.h>

#include "firmware/boards/sim/arm/image.h"
#include "firmware/boards/sim/sim.h"

enum {
    SOC_FLASH = 0x100000,
    SOC_FLASH_SIZE = 0x40000,
    SOC_APPLICATION = 0x104000,
    SOC_STORE = SOC_FLASH + SOC_FLASH_SIZE - FLASH_INTERNAL_SIZE,
    SOC_RAM = 0x200000,
    SOC_RAM_SIZE = 0x10000,
    SOC_CYCLES_PER_INSTRUCTION = 2,
    SOC_UNTOUCHED = 0xA5, /* what RAM holds at power-up */
};

/* One direction of a DMA channel. */
struct soc_dma {
    uint32_t address, count, next_address, next_count;
    bool enabled;
};

struct soc_uart {
    uint32_t mode, rate;
    bool receives, sends;
    struct soc_dma in, out;
    int64_t in_free_at, out_free_at; /* by spent_ns */
};

/* What a reset clears. */
struct soc_registers {
    uint32_t oscillator, pll, master_clock, peripheral_clocks;
    uint32_t flash_mode;
    uint32_t timer_mode;
    int64_t timer_started_ns;
    uint64_t timer_periods_read;
    uint32_t watchdog_mode;
    bool watchdog_set;
    uint32_t interrupts;

    uint32_t pins_given_away, pins_driven, pin_levels;
    uint32_t adc_channels, adc_converted;

    uint32_t spi_mode, spi_format;
    bool spi_enabled, spi_received;
    uint8_t spi_byte;
    struct soc_dma spi_in, spi_out;

    struct soc_uart uarts[BOARD_PORTS];
};

enum soc_state {
    SOC_RUNNING,
    SOC_ASLEEP,
    SOC_RESETTING,
};

struct soc {
    struct sim *sim;
    struct arm_image image;
    uc_engine *cpu;
    uint8_t *flash, *ram;
    struct soc_registers registers;
    bool strapped_stock;

    enum soc_state state;
    uint32_t block;                   /* the address of the code in hand */
    uint64_t instructions, transfers; /* the second counts loads and stores */
    uint64_t stop_at, timed_instructions, watchdog_fed_at;
    uint64_t *profile; /* instructions, for each word of flash and then of RAM; may be NULL */
    bool visiting;     /* in soc_call() */

    /* Time that the chip has spent. The simulator's clock also has the time that it lagged. */
    int64_t spent_ns;

    uint32_t latch[FLASH_INTERNAL_PAGE_SIZE / 4];
    uint64_t latched; /* a bit for each word */
    bool flash_busy;
    int64_t flash_takes_ns;

    GByteArray *on_the_line[BOARD_PORTS]; /* when paced, what the UARTs have yet to receive */
    uint64_t lost_bytes;
};

/* cpu.c */

bool soc_open(struct soc *soc, struct sim *sim, const char *image, GError **error);
void soc_close(struct soc *soc);
void soc_reset(struct soc *soc);
/* Until it sleeps or resets, or for a slice of time. */
void soc_run(struct soc *soc);
/* Calls a function of the image as a debugger would: unseen, and on a stack of its own. If `out` is
 * not NULL, a third argument points to room for its `size` bytes. */
uint32_t soc_call(struct soc *soc, uint32_t function, uint32_t first, uint32_t second, void *out,
                  uint32_t size);
#define soc_fault(soc, format, ...)                    \
    sim_abort((soc)->sim, "in %s, near 0x%X: " format, \
              arm_image_function(&(soc)->image, (soc)->block), (soc)->block, __VA_ARGS__)

/* Each of these reads or writes a register, and is false if it has none such. */

struct soc_access {
    uint32_t address;
    bool is_write;
    uint32_t value;
};

#define SOC_READ(address) ((address)*2u)
#define SOC_WRITE(address) ((address)*2u + 1)
#define SOC_KEY(access, base) (((access)->address - (base)) * 2u + (access)->is_write)

bool soc_access_system(struct soc *soc, struct soc_access *access);
bool soc_access_flash(struct soc *soc, struct soc_access *access);
bool soc_access_pins(struct soc *soc, struct soc_access *access);
bool soc_access_adc(struct soc *soc, struct soc_access *access);
bool soc_access_spi(struct soc *soc, struct soc_access *access);
bool soc_access_uart(struct soc *soc, enum board_port port, struct soc_access *access);
bool soc_access_dma(struct soc_dma *in, struct soc_dma *out, uint32_t key, uint32_t *value);

/* system.c */

uint32_t soc_clock_hz(const struct soc *soc);
void soc_need_clock(struct soc *soc, uint32_t peripheral);
/* Lets time pass, after that of the instructions so far. Only when paced. */
void soc_spend(struct soc *soc, int64_t nanoseconds);
void soc_check_watchdog(struct soc *soc);

/* flash.c */

void soc_latch(struct soc *soc, uint32_t address, uint32_t size, uint32_t value);

/* spi.c */

/* After a change of the pins that are driven low. */
void soc_follow_chip_selects(struct soc *soc, uint32_t low_before, uint32_t low_now);
uint32_t soc_low_pins(const struct soc *soc);

/* dma.c */

/* The memory for the channel's next byte, which it then moves past. NULL when it has none. */
uint8_t *soc_dma_next(struct soc *soc, struct soc_dma *dma);

/* uart.c */

/* Returns how many bytes it took. */
uint32_t soc_receive(struct soc *soc, enum board_port port, const uint8_t *bytes, uint32_t length);
/* Receives what is due by spent_ns. */
void soc_advance_uarts(struct soc *soc);

#endif
