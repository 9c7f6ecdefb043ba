/* What a run of the ARM image cost. */
#ifndef FIRMWARE_BOARDS_SIM_ARM_REPORT_H
#define FIRMWARE_BOARDS_SIM_ARM_REPORT_H

#include "firmware/boards/sim/arm/soc.h"

struct arm_tally {
    uint64_t instructions, transfers, spi_bytes;
};

/* Starts the counts afresh, and with them a profile if one is wanted. */
struct arm_tally arm_start_counting(struct soc *soc, bool profile);

/* Prints the counts since then on standard error. Faults if the stack outgrew its worst case. */
void arm_report(struct soc *soc, const struct arm_tally *since);

#endif
