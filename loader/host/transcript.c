#include "loader/host/transcript.h"

#include <string.h>

#include "loader/host/tags.h"

#define ESC '\033'

static const char *const names[] = {"NUL", "SOH", "STX", "ETX",  "EOT", "ENQ", "ACK", "BEL",
                                    "BS",  "TAB", "LF",  "VT",   "FF",  "CR",  "SO",  "SI",
                                    "DLE", "XON", "DC2", "XOFF", "DC4", "NAK", "SYN", "ETB",
                                    "CAN", "EM",  "SUB", "ESC",  "FS",  "GS",  "RS",  "US"};

static void show_text(struct bob_transcript *transcript, GString *text)
{
    if (text->len > 0)
        transcript->show(transcript->context, text->str, false);
    g_string_truncate(text, 0);
}

/* Shows the control code or stray byte at the start, and gives its length. */
static size_t show_name(struct bob_transcript *transcript, const char *bytes, size_t length)
{
    guint8 byte = (guint8)bytes[0];
    bool pair = byte == ESC && length > 1 && bytes[1] && strchr("[QRX\\", bytes[1]);
    g_autofree char *name = pair ? bob_tags_show((char[]){ESC, bytes[1], '\0'})
                            : byte < G_N_ELEMENTS(names) ? g_strdup_printf("<%s>", names[byte])
                                                         : g_strdup_printf("<0x%02X>", byte);
    transcript->show(transcript->context, name, true);
    return pair ? 2 : 1;
}

/* Gives how many bytes were shown: all, if they are the last. */
static size_t show_some(struct bob_transcript *transcript, const char *bytes, size_t length,
                        bool last)
{
    g_autoptr(GString) text = g_string_new(NULL);
    size_t at = 0;
    while (at < length) {
        size_t left = length - at;
        gunichar code = bytes[at] ? g_utf8_get_char_validated(bytes + at, (gssize)left) : 0;
        bool unfinished = (code == (gunichar)-2 && left < sizeof transcript->held) ||
                          (left == 1 && (code == ESC || code == '\r'));
        if (unfinished && !last)
            break;
        if (code == '\r' && left > 1 && bytes[at + 1] == '\n') {
            at++;
        } else if (code == '\n' || (g_unichar_validate(code) && !g_unichar_iscntrl(code))) {
            g_string_append_unichar(text, code);
            at += (size_t)g_unichar_to_utf8(code, NULL);
        } else {
            show_text(transcript, text);
            at += show_name(transcript, bytes + at, left);
        }
    }
    show_text(transcript, text);
    return at;
}

void bob_transcript_add(struct bob_transcript *transcript, const void *bytes, size_t length)
{
    g_autoptr(GString) all = g_string_new_len(transcript->held, (gssize)transcript->held_length);
    g_string_append_len(all, bytes, (gssize)length);
    size_t shown = show_some(transcript, all->str, all->len, false);
    transcript->held_length = all->len - shown;
    memcpy(transcript->held, all->str + shown, transcript->held_length);
}

void bob_transcript_flush(struct bob_transcript *transcript)
{
    show_some(transcript, transcript->held, transcript->held_length, true);
    transcript->held_length = 0;
}
