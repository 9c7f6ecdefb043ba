#include "fontcompiler/import/lazy.h"

#include <dlfcn.h>
#include <string.h>

bool cs_lazy_load(const char *library, const char *const *names, void *functions, GError **error)
{
    void *handle = dlopen(library, RTLD_LAZY | RTLD_NODELETE);
    size_t count = 0;
    for (void *function; handle && names[count] && (function = dlsym(handle, names[count]));)
        memcpy((char *)functions + sizeof function * count++, &function, sizeof function);
    return !names[count] ||
           cs_fail(error, CS_ERROR_SYSTEM, "%s is needed, but cannot be loaded (%s); install it",
                   library, dlerror());
}
