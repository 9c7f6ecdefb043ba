/* The registers of the AT91SAM7S256 that this board uses, by Atmel's names. */
#ifndef FIRMWARE_BOARDS_SAM7S_REGISTERS_H
#define FIRMWARE_BOARDS_SAM7S_REGISTERS_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(uintptr_t)(address))
#define BIT(n) (1u << (n))

#define MASTER_CLOCK_HZ 47923200u
#define FLASH_START 0x00100000u

#define ID_SYSTEM 1
#define ID_PIO 2
#define ID_ADC 4
#define ID_SPI 5
#define ID_USART0 6

/* The two UARTs share these offsets. */
#define USART0 0xFFFC0000u
#define DBGU 0xFFFFF200u
#define UART_CR 0x00
#define UART_CR_RESET (BIT(2) | BIT(3) | BIT(8))
#define UART_CR_RXEN BIT(4)
#define UART_CR_TXEN BIT(6)
#define UART_MR 0x04
#define UART_MR_CLOCK_FROM_PIN (3u << 4)
#define UART_MR_LENGTH_SHIFT 6 /* data bits less 5 */
#define UART_MR_SYNC BIT(8)
#define UART_MR_PARITY_SHIFT 9 /* as enum board_parity */
#define UART_MR_STOP_SHIFT 12  /* half bits less 2 */
#define UART_SR 0x14
#define UART_SR_TXRDY BIT(1)
#define UART_SR_TXEMPTY BIT(9)
#define UART_THR 0x1C
#define UART_BRGR 0x20
#define UART_BRGR_EIGHTHS_SHIFT 16

/* The DMA controller, at these offsets from a UART or the SPI. */
#define PDC_RPR 0x100
#define PDC_RCR 0x104
#define PDC_TPR 0x108
#define PDC_TCR 0x10C
#define PDC_RNPR 0x110
#define PDC_RNCR 0x114
#define PDC_PTCR 0x120
#define PDC_RXTEN BIT(0)
#define PDC_RXTDIS BIT(1)
#define PDC_TXTEN BIT(8)
#define PDC_TXTDIS BIT(9)

#define SPI 0xFFFE0000u
#define SPI_CR (SPI + 0x00)
#define SPI_CR_SPIEN BIT(0)
#define SPI_MR (SPI + 0x04)
#define SPI_MR_MSTR BIT(0)
#define SPI_MR_MODFDIS BIT(4)
#define SPI_MR_NPCS0 (0xEu << 16)
#define SPI_RDR (SPI + 0x08)
#define SPI_TDR (SPI + 0x0C)
#define SPI_SR (SPI + 0x10)
#define SPI_SR_RDRF BIT(0)
#define SPI_SR_ENDRX BIT(4)
#define SPI_SR_ENDTX BIT(5)
#define SPI_SR_TXEMPTY BIT(9)
#define SPI_CSR0 (SPI + 0x30)
#define SPI_CSR_MODE_0 BIT(1)
#define SPI_CSR_DIVIDER_SHIFT 8

#define ADC 0xFFFD8000u
#define ADC_CR (ADC + 0x00)
#define ADC_CR_START BIT(1)
#define ADC_MR (ADC + 0x04)
#define ADC_CHER (ADC + 0x10)
#define ADC_SR (ADC + 0x1C) /* bit n: channel n is converted */
#define ADC_CDR6 (ADC + 0x48)
#define ADC_CDR7 (ADC + 0x4C)

#define AIC_IECR 0xFFFFF120u

#define PIO_PER 0xFFFFF400u
#define PIO_PDR 0xFFFFF404u
#define PIO_OER 0xFFFFF410u
#define PIO_SODR 0xFFFFF430u
#define PIO_CODR 0xFFFFF434u
#define PIO_PDSR 0xFFFFF43Cu
#define PIO_ASR 0xFFFFF470u

#define PMC_SCDR 0xFFFFFC04u
#define PMC_SCDR_PROCESSOR BIT(0)
#define PMC_PCER 0xFFFFFC10u
#define PMC_MOR 0xFFFFFC20u
#define PMC_MOR_MOSCEN BIT(0)
#define PMC_PLLR 0xFFFFFC2Cu
#define PMC_MCKR 0xFFFFFC30u
#define PMC_MCKR_SOURCE 3u
#define PMC_MCKR_PLL 3u
#define PMC_MCKR_HALVED (1u << 2)
#define PMC_SR 0xFFFFFC68u
#define PMC_SR_MOSCS BIT(0)
#define PMC_SR_LOCK BIT(2)
#define PMC_SR_MCKRDY BIT(3)

#define SYSTEM_KEY 0xA5000000u
#define RSTC_CR 0xFFFFFD00u
#define RSTC_CR_PROCRST BIT(0)
#define RSTC_CR_PERRST BIT(2)
#define RSTC_MR 0xFFFFFD08u
#define RSTC_MR_URSTEN BIT(0)

#define PIT_MR 0xFFFFFD30u
#define PIT_MR_PITEN BIT(24)
#define PIT_MR_PITIEN BIT(25)
#define PIT_PIVR 0xFFFFFD38u
#define PIT_COUNT_MASK 0xFFFFFu
#define PIT_PERIODS_SHIFT 20

#define WDT_CR 0xFFFFFD40u
#define WDT_CR_RESTART BIT(0)
#define WDT_MR 0xFFFFFD44u
#define WDT_MR_LONGEST 0xFFFu /* in 256ths of a second */
#define WDT_MR_WDRSTEN BIT(13)
#define WDT_MR_NO_WINDOW (0xFFFu << 16)

#define MC_FMR 0xFFFFFF60u
#define MC_FMR_NEBP BIT(7)
#define MC_FMR_WAIT_STATE (1u << 8)
#define MC_FMR_FMCN_SHIFT 16
#define MC_FCR 0xFFFFFF64u
#define MC_FCR_KEY 0x5A000000u
#define MC_FCR_WRITE_PAGE 1u
#define MC_FCR_PAGE_SHIFT 8
#define MC_FSR 0xFFFFFF68u
#define MC_FSR_FRDY BIT(0)
#define MC_FSR_LOCKE BIT(2)
#define MC_FSR_PROGE BIT(3)

#endif
