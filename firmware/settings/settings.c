#include "firmware/settings/settings.h"

#include <string.h>

#include "loader/wire/bytes.h"
#include "loader/wire/crc32.h"

#define MAGIC 0x47464342u /* "BCFG" */

/* Later versions must keep the first three and the last. */
enum slot_offset {
    AT_MAGIC = 0,
    AT_SEQUENCE = 4,
    AT_VERSION = 8,
    AT_SCRIPT_LENGTH = 10,
    AT_PRESENT = 12,
    AT_VALUES = 20,
    AT_SCRIPT = 120,
    AT_CRC = AT_SCRIPT + BOOT_SCRIPT_MAX,
};

_Static_assert(AT_CRC + 4 == SETTINGS_SLOT_SIZE, "a record fills its slot");

static void reset_values(int32_t *values)
{
    memset(values, 0, SETTING_NUMBERS * sizeof *values);
    for (int i = 0; i < SETTING_COUNT; i++)
        values[setting_table[i].number] = setting_table[i].initial;
}

void settings_reset(struct settings *settings)
{
    reset_values(settings->values);
    settings->script_length = sizeof DEFAULT_BOOT_SCRIPT - 1;
    memcpy(settings->script, DEFAULT_BOOT_SCRIPT, settings->script_length);
}

static const uint8_t *slot_at(const struct flash_hardware *flash, int index)
{
    return flash->internal + FLASH_INTERNAL_SIZE - (2 - index) * SETTINGS_SLOT_SIZE;
}

static bool is_whole(const uint8_t *slot)
{
    return wire_get32(slot + AT_MAGIC) == MAGIC &&
           wire_get32(slot + AT_CRC) == wire_crc32(0, slot, AT_CRC);
}

static const uint8_t *newest_slot(const struct flash_hardware *flash)
{
    const uint8_t *first = slot_at(flash, 0);
    const uint8_t *second = slot_at(flash, 1);

    if (!is_whole(second))
        return is_whole(first) ? first : NULL;
    if (!is_whole(first))
        return second;
    const uint32_t lead = wire_get32(second + AT_SEQUENCE) - wire_get32(first + AT_SEQUENCE);
    return lead <= INT32_MAX ? second : first;
}

/* Seven bits a byte, lowest first, with the sign in the lowest bit of all. */
static uint8_t *put_value(uint8_t *at, int32_t value)
{
    uint32_t bits = value < 0 ? ~((uint32_t)value << 1) : (uint32_t)value << 1;
    for (; bits >= 0x80; bits >>= 7)
        *at++ = (uint8_t)(bits | 0x80);
    *at = (uint8_t)bits;
    return at + 1;
}

static const uint8_t *get_value(const uint8_t *at, int32_t *value)
{
    uint32_t bits = 0;
    for (int shift = 0; shift < 32; shift += 7) {
        bits |= (uint32_t)(*at & 0x7F) << shift;
        if (!(*at++ & 0x80))
            break;
    }
    *value = (int32_t)(bits & 1 ? ~(bits >> 1) : bits >> 1);
    return at;
}

static void read_values(const uint8_t *slot, int32_t *values)
{
    const uint8_t *at = slot + AT_VALUES;
    for (int number = 0; number < SETTING_NUMBERS; number++) {
        if (!(slot[AT_PRESENT + number / 8] >> number % 8 & 1))
            continue;
        const struct setting *setting = setting_numbered(number);
        int32_t value;
        at = get_value(at, &value);
        if (setting && setting_accepts(setting, value))
            values[number] = value;
    }
}

enum settings_status settings_peek(const struct flash_hardware *flash,
                                   struct stored_settings *stored)
{
    const uint8_t *slot = newest_slot(flash);

    reset_values(stored->values);
    stored->script = (const uint8_t *)DEFAULT_BOOT_SCRIPT;
    stored->script_length = sizeof DEFAULT_BOOT_SCRIPT - 1;
    if (slot && wire_get16(slot + AT_VERSION) > SETTINGS_VERSION)
        return SETTINGS_TOO_NEW;
    if (!slot || wire_get16(slot + AT_SCRIPT_LENGTH) > BOOT_SCRIPT_MAX)
        return SETTINGS_NONE;
    read_values(slot, stored->values);
    stored->script = slot + AT_SCRIPT;
    stored->script_length = wire_get16(slot + AT_SCRIPT_LENGTH);
    return SETTINGS_FOUND;
}

enum settings_status settings_load(const struct flash_hardware *flash, struct settings *settings)
{
    struct stored_settings stored;
    const enum settings_status status = settings_peek(flash, &stored);

    memcpy(settings->values, stored.values, sizeof settings->values);
    settings->script_length = stored.script_length;
    memcpy(settings->script, stored.script, stored.script_length);
    return status;
}

static void encode(const struct settings *settings, uint32_t sequence, uint8_t *slot)
{
    uint8_t *at = slot + AT_VALUES;

    memset(slot, 0, SETTINGS_SLOT_SIZE);
    wire_put32(slot + AT_MAGIC, MAGIC);
    wire_put32(slot + AT_SEQUENCE, sequence);
    wire_put16(slot + AT_VERSION, SETTINGS_VERSION);
    wire_put16(slot + AT_SCRIPT_LENGTH, (uint16_t)settings->script_length);
    for (int i = 0; i < SETTING_COUNT; i++) {
        const int number = setting_table[i].number;
        slot[AT_PRESENT + number / 8] |= (uint8_t)(1 << number % 8);
        at = put_value(at, settings->values[number]);
    }
    memcpy(slot + AT_SCRIPT, settings->script, settings->script_length);
    wire_put32(slot + AT_CRC, wire_crc32(0, slot, AT_CRC));
}

bool settings_save(const struct flash_hardware *flash, const struct settings *settings)
{
    uint32_t words[SETTINGS_SLOT_SIZE / 4];
    uint8_t *record = (uint8_t *)words;
    const uint8_t *newest = newest_slot(flash);
    const uint8_t *target = slot_at(flash, newest == slot_at(flash, 0));

    encode(settings, newest ? wire_get32(newest + AT_SEQUENCE) + 1 : 0, record);
    if (newest && memcmp(newest + AT_VERSION, record + AT_VERSION, AT_CRC - AT_VERSION) == 0)
        return true;
    for (uint32_t at = 0; at < SETTINGS_SLOT_SIZE; at += FLASH_INTERNAL_PAGE_SIZE) {
        const uint32_t offset = (uint32_t)(target - flash->internal) + at;
        if (!flash->write_internal(flash->context, offset, words + at / 4, true))
            return false;
    }
    return memcmp(target, record, SETTINGS_SLOT_SIZE) == 0;
}
