#include "conscriptor/bench/session/port_list.h"

#include <string.h>
#include <unistd.h>

#define INTERVAL_MS 500

struct port_list {
    char *folder;
    void (*changed)(void *data);
    void *data;
    GPtrArray *ports, *included;
    unsigned timer;
};

struct port_list *port_list_new(const char *folder, void (*changed)(void *data), void *data)
{
    struct port_list *list = g_new(struct port_list, 1);
    *list = (struct port_list){g_strdup(folder), changed, data, .ports = g_ptr_array_new(),
                               .included = g_ptr_array_new_with_free_func(g_free)};
    return list;
}

void port_list_free(struct port_list *list)
{
    port_list_follow(list, false);
    g_ptr_array_unref(list->ports);
    g_ptr_array_unref(list->included);
    g_free(list->folder);
    g_free(list);
}

void port_list_include(struct port_list *list, const char *path)
{
    if (path && *path && !g_ptr_array_find_with_equal_func(list->included, path, g_str_equal, NULL))
        g_ptr_array_add(list->included, g_strdup(path));
}

static gboolean has_path(const void *port, const void *path)
{
    return strcmp(((const struct bob_port *)port)->path, path) == 0;
}

static bool are_same(const GPtrArray *a, const GPtrArray *b)
{
    for (unsigned i = 0; a->len == b->len && i < a->len; i++) {
        const struct bob_port *first = a->pdata[i], *second = b->pdata[i];
        if (!has_path(first, second->path) || first->permitted != second->permitted ||
            strcmp(first->description, second->description) != 0)
            return false;
    }
    return a->len == b->len;
}

static gboolean look(void *data)
{
    struct port_list *list = data;
    g_autoptr(GPtrArray) old = list->ports;
    list->ports = list->folder ? bob_ports_list_in(list->folder) : bob_ports_list();
    for (unsigned i = 0; i < list->included->len; i++) {
        const char *path = list->included->pdata[i];
        if (!g_file_test(path, G_FILE_TEST_EXISTS) ||
            g_ptr_array_find_with_equal_func(list->ports, path, has_path, NULL))
            continue;
        struct bob_port *port = g_new(struct bob_port, 1);
        *port = (struct bob_port){g_strdup(path), g_strdup(""),
                                  .permitted = access(path, R_OK | W_OK) == 0};
        g_ptr_array_add(list->ports, port);
    }
    if (!are_same(old, list->ports))
        list->changed(list->data);
    return G_SOURCE_CONTINUE;
}

void port_list_follow(struct port_list *list, bool on)
{
    g_clear_handle_id(&list->timer, g_source_remove);
    if (on) {
        list->timer = g_timeout_add(INTERVAL_MS, look, list);
        look(list);
    }
}

const GPtrArray *port_list_ports(const struct port_list *list)
{
    return list->ports;
}
