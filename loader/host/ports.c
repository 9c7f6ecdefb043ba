#include "loader/host/ports.h"

#include <string.h>
#include <unistd.h>

static void free_port(void *data)
{
    struct bob_port *port = data;
    g_free(port->path);
    g_free(port->description);
    g_free(port->serial_number);
    g_free(port);
}

static char *attribute(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return NULL;
    for (char *at = text; *at; at++)
        if (g_ascii_iscntrl(*at))
            *at = ' ';
    return g_utf8_make_valid(g_strstrip(text), -1);
}

/* A USB adapter's own folder is one or two above that of its port. */
static void describe(struct bob_port *port, const char *device)
{
    static const char *const ancestors[] = {"..", "../.."};
    for (size_t i = 0; i < G_N_ELEMENTS(ancestors); i++) {
        g_autofree char *usb = g_build_filename(device, ancestors[i], NULL);
        g_autofree char *product = attribute(usb, "product");
        g_autofree char *maker = attribute(usb, "manufacturer");
        if (product) {
            port->description = maker ? g_strjoin(" ", maker, product, NULL) : g_strdup(product);
            port->serial_number = attribute(usb, "serial");
            return;
        }
    }
    g_autofree char *link = g_build_filename(device, "driver", NULL);
    g_autofree char *driver = g_file_read_link(link, NULL);
    g_autofree char *name = driver ? g_filename_display_basename(driver) : NULL;
    /* "port" is the kernel's own layer between a UART and its driver. */
    port->description = name && strcmp(name, "port") != 0
                            ? g_strdup_printf("serial port (%s)", name)
                            : g_strdup("serial port");
}

static int by_name(const void *a, const void *b)
{
    return strverscmp((*(struct bob_port *const *)a)->path, (*(struct bob_port *const *)b)->path);
}

GPtrArray *bob_ports_list_in(const char *folder)
{
    GPtrArray *ports = g_ptr_array_new_with_free_func(free_port);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *tty = g_build_filename(folder, name, NULL);
        g_autofree char *device = g_build_filename(tty, "device", NULL);
        g_autofree char *uart_type = attribute(tty, "type");
        /* Consoles have no device, and type 0 is a place for a UART that is not fitted. */
        if (!g_file_test(device, G_FILE_TEST_IS_DIR) || g_strcmp0(uart_type, "0") == 0)
            continue;
        struct bob_port *port = g_new0(struct bob_port, 1);
        port->path = g_strconcat("/dev/", name, NULL);
        port->permitted = access(port->path, R_OK | W_OK) == 0;
        describe(port, device);
        g_ptr_array_add(ports, port);
    }
    g_ptr_array_sort(ports, by_name);
    return ports;
}

GPtrArray *bob_ports_list(void)
{
    return bob_ports_list_in("/sys/class/tty");
}
