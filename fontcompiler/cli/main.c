#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "fontcompiler/cli/cli.h"
#include "fontcompiler/model/text.h"

enum status {
    STATUS_DONE,
    STATUS_FAILED,
    STATUS_USAGE,
};

static void list_commands(FILE *out, const char *title, const struct cli_command *const *commands)
{
    fprintf(out, "\n%s:\n", title);
    for (; *commands; commands++)
        fprintf(out, "  %-12s%s\n", (*commands)->name, (*commands)->summary);
}

static void print_help(FILE *out)
{
    fputs("Usage: bobtool COMMAND [ARGUMENT...]\n"
          "Compiles fonts for video overlay modules, and loads them over a serial port.\n",
          out);
    list_commands(out, "Fonts", cli_font_commands);
    list_commands(out, "Modules", cli_port_commands);
    fputs("\n'bobtool COMMAND --help' describes a command; 'bobtool --version' gives the version.\n"
          "Exit status: 0 done, 1 failed, 2 wrong usage.\n",
          out);
}

static const struct cli_command *find_command(const char *name, GError **error)
{
    const struct cli_command *const *tables[] = {cli_font_commands, cli_port_commands};
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const struct cli_command *const *command = tables[i]; *command; command++) {
            if (strcmp((*command)->name, name) == 0)
                return *command;
            g_ptr_array_add(names, (void *)(*command)->name);
        }
    }
    g_ptr_array_add(names, (void *)"--help");
    g_ptr_array_add(names, (void *)"--version");
    g_ptr_array_add(names, NULL);
    g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "unknown command '%s'; did you mean '%s'?", name,
                cs_text_nearest(name, (const char *const *)names->pdata));
    return NULL;
}

static enum status run(const char *name, char **words)
{
    g_autoptr(GError) error = NULL;
    const struct cli_command *command = find_command(name, &error);
    if (command && cli_run(command, words, &error))
        return STATUS_DONE;
    if (error)
        cli_error("%s", error->message);
    if (!g_error_matches(error, CS_ERROR, CS_ERROR_USAGE))
        return STATUS_FAILED;
    fprintf(stderr, "Try 'bobtool %s%s--help'.\n", command ? name : "", command ? " " : "");
    return STATUS_USAGE;
}

static enum status dispatch(char **words)
{
    if (!words[0]) {
        print_help(stderr);
        return STATUS_USAGE;
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("bobtool " CONSCRIPTOR_VERSION);
        return STATUS_DONE;
    }
    if (!g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, words[0]))
        return run(words[0], words + 1);
    if (words[1])
        return run(words[1], (char *[]){(char *)"--help", NULL});
    print_help(stdout);
    return STATUS_DONE;
}

/* By default glibc grows a thread's heap a page at a time, with a system call for each. */
static void grow_heap_in_strides(void)
{
#ifdef M_TOP_PAD
    mallopt(M_TOP_PAD, 16 << 20);
    mallopt(M_MMAP_THRESHOLD, 512 << 10);
#endif
}

int main(int argc, char **argv)
{
    grow_heap_in_strides();
    /* A file size limit is then an error like a full disk, which leaves no partial file. */
    signal(SIGXFSZ, SIG_IGN);
    enum status status = dispatch(argv + (argc > 0));
    cli_progress_end();
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == STATUS_DONE) {
        cli_error("cannot write to standard output: %s", g_strerror(errno));
        return STATUS_FAILED;
    }
    return (int)status;
}
