/* What the parts of the Module page share. Each follows the session and the document by itself,
 * and adds its own commands. */
#ifndef CONSCRIPTOR_BENCH_PARTS_H
#define CONSCRIPTOR_BENCH_PARTS_H

#include "conscriptor/bench/session/session.h"
#include "conscriptor/views/commands.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/ui.h"
#include "fontcompiler/module/configure.h"

#define BENCH_PAGE "module"

enum bench_view {
    VIEW_FONTS,
    VIEW_TERMINAL,
    VIEW_BOOT,
    VIEW_CONFIG,
    VIEW_SETUP,
    VIEW_FIRMWARE,
    VIEWS,
};

struct bench {
    EditorWindow *window;
    Document *document;
    struct session *session;
    GtkWidget *views, *view_list, *log;
    struct view *parts[VIEWS];
    struct screen_pane *screen;
    struct loading *loading;
    bool may_close; /* although a task is under way */

    /* Both are of this connection. */
    struct cs_config stored; /* what the module will boot with, as far as it is known */
    bool needs_reboot;
};

/* Every view's own state starts with this. */
struct view {
    struct bench *bench;
    GtkWidget *widget;
    void (*open)(void *view, const char *path); /* or NULL; a NULL path is ignored */
};

struct view *fonts_view_new(struct bench *bench);
struct view *terminal_view_new(struct bench *bench);
struct view *boot_view_new(struct bench *bench);
struct view *config_view_new(struct bench *bench);
struct view *setup_view_new(struct bench *bench);
struct view *firmware_view_new(struct bench *bench);
GtkWidget *connection_pane_new(struct bench *bench);
GtkWidget *screen_pane_new(struct bench *bench);

/* Load, which gives way to progress and Stop during any task. */
GtkWidget *loading_control_new(struct bench *bench);
void loading_set_options(struct loading *loading, bool add, bool check_screen);

/* Takes the screen. */
void screen_pane_show(struct screen_pane *pane, struct bob_screen *screen);
/* What it shows may no longer be what the module does. */
void screen_pane_doubt(struct screen_pane *pane);

void terminal_view_show_report(struct view *view, const char *report);

/* A view of that size, with its title, a line about it, and its commands. */
void *view_new(struct bench *bench, size_t size, const char *title, const char *about,
               const struct command *commands, size_t count);
/* Buttons for commands, whose names have spaces between; those after "|" go to the right. */
GtkWidget *view_buttons(const struct view *view, const char *names);
/* Two answers for a command's is_enabled. */
bool view_is_shown(void *view, int value);
bool view_can_act(void *view, int value);

/* A text view in a frame that scrolls, which is its parent. */
GtkWidget *text_box_new(const char *name, bool editable);
/* Adds to the end and follows it there, dropping the oldest text. The tag's name may be NULL. */
void text_box_append(GtkWidget *box, const char *text, const char *tag);

void bench_show_view(struct bench *bench, enum bench_view view);

/* Adds a line to the page's record of what was done. */
void bench_log(struct bench *bench, const char *text);
/* The same, and shows it as a message, which it gives. */
GtkWidget *bench_say(struct bench *bench, GtkMessageType type, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Says what went wrong, if anything did. */
bool bench_succeeded(struct bench *bench, const GError *error);
void bench_warn_of(struct bench *bench, const GPtrArray *warnings);

/* Changes the settings or the boot script, and then says `deed`, which must be a constant. */
void bench_change(struct bench *bench, const struct cs_change *change, const char *deed);
/* Reads both, and gives them to `take`. Stock firmware's report goes to the terminal instead. */
void bench_read_state(struct bench *bench, const char *what,
                      void (*take)(void *data, const struct cs_module_state *state), void *data);
void bench_reboot(struct bench *bench);
/* For a task: reboots, and disconnects if the port can then no longer be used. */
bool bench_reboot_now(struct worker *worker, const struct cs_config *stored, GError **error);

#define bench_start(bench, kind, data) \
    session_start((bench)->session, (kind), (data), sizeof *(data))

#endif
