/* The peripheral DMA controller. */
#include "firmware/boards/sim/arm/soc.h"

static void take_next_buffer(struct soc_dma *dma)
{
    if (dma->count > 0 || dma->next_count == 0)
        return;
    dma->address = dma->next_address;
    dma->count = dma->next_count;
    dma->next_count = 0;
}

uint8_t *soc_dma_next(struct soc *soc, struct soc_dma *dma)
{
    if (!dma->enabled || dma->count == 0)
        return NULL;
    const uint32_t address = dma->address++;
    dma->count--;
    take_next_buffer(dma);
    if (address - SOC_RAM < SOC_RAM_SIZE)
        return soc->ram + (address - SOC_RAM);
    if (dma != &soc->registers.spi_out || address - SOC_FLASH >= SOC_FLASH_SIZE || soc->flash_busy)
        soc_fault(soc, "DMA cannot reach 0x%X", address);
    return soc->flash + (address - SOC_FLASH);
}

static void control(struct soc_dma *dma, uint32_t enable_and_disable)
{
    dma->enabled = (dma->enabled || enable_and_disable & 1) && !(enable_and_disable & 2);
}

bool soc_access_dma(struct soc_dma *in, struct soc_dma *out, uint32_t key, uint32_t *value)
{
    switch (key) {
    case SOC_READ(0x100): /* RPR */
        *value = in->address;
        break;
    case SOC_WRITE(0x100):
        in->address = *value;
        break;
    case SOC_WRITE(0x104): /* RCR */
        in->count = *value & 0xFFFF;
        break;
    case SOC_WRITE(0x108): /* TPR */
        out->address = *value;
        break;
    case SOC_WRITE(0x10C): /* TCR */
        out->count = *value & 0xFFFF;
        break;
    case SOC_WRITE(0x110): /* RNPR */
        in->next_address = *value;
        break;
    case SOC_WRITE(0x114): /* RNCR */
        in->next_count = *value & 0xFFFF;
        break;
    case SOC_WRITE(0x120): /* PTCR */
        control(in, *value);
        control(out, *value >> 8);
        break;
    default:
        return false;
    }
    take_next_buffer(in);
    return true;
}
