#include "conscriptor/bench/session/typing.h"

#include <string.h>

#include "fontcompiler/module/boot.h"
#include "loader/host/tags.h"

#define SLICE 256
#define MOST_LINES 100

static bool send_slices(struct worker *worker, struct bob_link *link, const char *bytes,
                        size_t size, GError **error)
{
    struct bob_meter meter;
    bob_meter_start(&meter, link->watch, "Sending", size);
    for (size_t done = 0; done < size; done += SLICE) {
        size_t step = MIN(SLICE, size - done);
        if (!bob_serial_write(link->serial, bytes + done, step, error) ||
            !bob_serial_drain(link->serial, error) || !worker_listen(worker, error))
            return false;
        bob_meter_add(&meter, step);
    }
    return true;
}

static bool send_bytes(struct worker *worker, const char *bytes, size_t size, GError **error)
{
    struct bob_link *link = worker_link(worker, error);
    if (!link || !bob_serial_set_flow(link->serial, !link->debug_port, error))
        return false;
    bool sent = send_slices(worker, link, bytes, size, error);
    bob_serial_set_flow(link->serial, false, NULL);
    return sent;
}

bool typing_send_line(struct worker *worker, const char *line, const char *line_end, GError **error)
{
    struct bob_link *link = worker_link(worker, error);
    g_autofree char *text = bob_tags_expand(line, false);
    g_autofree char *ended =
        g_strconcat(text, link && link->debug_port && !*line_end ? "\r" : line_end, NULL);
    return link && send_bytes(worker, ended, strlen(ended), error);
}

bool typing_send_file(struct worker *worker, const char *path, size_t *size, GError **error)
{
    g_autoptr(GBytes) file = cs_module_read_input(path, error);
    if (!file)
        return false;
    const char *bytes = g_bytes_get_data(file, size);
    return send_bytes(worker, bytes, *size, error);
}

struct history {
    GPtrArray *lines;
    unsigned at; /* lines->len when none is being shown */
    char *typed;
};

struct history *history_new(const char *lines)
{
    struct history *history = g_new(struct history, 1);
    *history = (struct history){.lines = g_ptr_array_new_with_free_func(g_free)};
    g_auto(GStrv) each = g_strsplit(lines, "\n", 0);
    for (char **line = each; *line; line++)
        history_add(history, *line);
    return history;
}

char *history_lines(const struct history *history)
{
    GString *lines = g_string_new(NULL);
    for (unsigned i = 0; i < history->lines->len; i++)
        g_string_append_printf(lines, "%s\n", (const char *)history->lines->pdata[i]);
    return g_string_free(lines, FALSE);
}

void history_free(struct history *history)
{
    g_ptr_array_unref(history->lines);
    g_free(history->typed);
    g_free(history);
}

void history_add(struct history *history, const char *line)
{
    GPtrArray *lines = history->lines;
    if (*line && (lines->len == 0 || strcmp(line, lines->pdata[lines->len - 1]) != 0))
        g_ptr_array_add(lines, g_strdup(line));
    if (lines->len > MOST_LINES)
        g_ptr_array_remove_index(lines, 0);
    history->at = lines->len;
}

const char *history_step(struct history *history, int direction, const char *typed)
{
    unsigned end = history->lines->len;
    if (history->at == (direction < 0 ? 0 : end))
        return NULL;
    if (history->at == end) {
        g_free(history->typed);
        history->typed = g_strdup(typed);
    }
    history->at += direction;
    return history->at == end ? history->typed : history->lines->pdata[history->at];
}
