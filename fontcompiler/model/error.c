#include "fontcompiler/model/error.h"

GQuark cs_error_quark(void)
{
    return g_quark_from_static_string("conscriptor-compiler-error");
}
