#include <stdio.h>
#include <unistd.h>

#include "fontcompiler/cli/cli.h"
#include "fontcompiler/model/text.h"

#define BAR_WIDTH 30
#define BAR_INTERVAL_US 100000

static bool quiet, bar_shown;

void cli_set_quiet(bool value)
{
    quiet = value;
}

G_GNUC_PRINTF(1, 0) static char *compose(const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    return cs_text_harmless(text);
}

void cli_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = compose(format, arguments);
    va_end(arguments);
    cli_progress_end();
    fputs(text, stdout);
}

G_GNUC_PRINTF(2, 0) static void say(const char *prefix, const char *format, va_list arguments)
{
    g_autofree char *text = compose(format, arguments);
    cli_progress_end();
    fflush(stdout);
    fprintf(stderr, "%s%s\n", prefix, text);
}

void cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!quiet)
        say("", format, arguments);
    va_end(arguments);
}

void cli_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("bobtool: warning: ", format, arguments);
    va_end(arguments);
}

void cli_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("bobtool: error: ", format, arguments);
    va_end(arguments);
}

void cli_progress(const char *label, uint64_t done, uint64_t total)
{
    static gint64 drawn_at;
    gint64 now = g_get_monotonic_time();
    if (quiet || (bar_shown && done < total && now - drawn_at < BAR_INTERVAL_US) ||
        !isatty(STDERR_FILENO))
        return;
    drawn_at = now;
    int percent = done < total ? (int)(100 * done / total) : 100;
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < percent * BAR_WIDTH / 100 ? '#' : '.';
    g_autofree char *shown = cs_text_printable(label);
    fprintf(stderr, "\r[%s] %3d%% %.40s\033[K", bar, percent, shown);
    bar_shown = true;
}

void cli_progress_end(void)
{
    if (bar_shown)
        fputs("\r\033[K", stderr);
    bar_shown = false;
}
