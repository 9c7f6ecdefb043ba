/* Chooses the face of a collection and the instance of a variable font. */
#include <string.h>

#include "fontcompiler/import/face_private.h"
#include "fontcompiler/model/text.h"

#include FT_MULTIPLE_MASTERS_H

#define FACES_MAX 256
#define INSTANCE_SHIFT 16
#define FIXED_ONE 0x10000
#define WEIGHT_AXIS FT_MAKE_TAG('w', 'g', 'h', 't')

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

static bool reopen(struct cs_face *face, FT_Long index, GError **error)
{
    if (face->workers[0].face && face->index == index)
        return true;
    face->index = index;
    FT_Error code = face_worker_open(face, &face->workers[0]);
    return face->workers[0].face ||
           cs_fail(error, CS_ERROR_INPUT,
                   "face %ld is damaged or cut short (FreeType: %s); get a fresh copy",
                   index & 0xFFFF, face_error_text(code));
}

/* With the other spellings that cs_import_choose_face() takes. */
static char *face_names(FT_Face own)
{
    const char *family = or_empty(own->family_name), *style = or_empty(own->style_name);
    return g_strdup_printf("%s %s\t%s\t%s\t%s", family, style, family, style,
                           or_empty(FT_Get_Postscript_Name(own)));
}

static bool choose_face(struct cs_face *face, struct cs_import *import, GError **error)
{
    const char *wanted = cs_option_text(import->options, CS_OPT_FACE);
    FT_Face own = face->workers[0].face;
    FT_Long count = MIN(own->num_faces, FACES_MAX);
    gint64 number;
    if (!wanted) {
        g_autofree char *family = cs_text_printable(or_empty(own->family_name));
        if (count > 1)
            cs_note(import->notes, "took face %ld of its %ld, \"%s\"; --face chooses another",
                    face->index & 0xFFFF, count, family);
        return true;
    }
    if (cs_text_to_int(wanted, &number) && number >= 0 && number < count)
        return reopen(face, (FT_Long)number, error);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (FT_Long i = 0; i < count; i++) {
        if (!reopen(face, i, error))
            return false;
        g_ptr_array_add(names, face_names(face->workers[0].face));
    }
    int chosen;
    return cs_import_choose_face(import, names, &chosen, error) && reopen(face, chosen, error);
}

/* Leaves the face open at the instance that matches, or else at the last. */
static bool find_instance(struct cs_face *face, const char *wanted, GString *names)
{
    FT_Long count = face->workers[0].face->style_flags >> INSTANCE_SHIFT;
    for (FT_Long i = 1; i <= MIN(count, FACES_MAX); i++) {
        if (!reopen(face, i << INSTANCE_SHIFT | (face->index & 0xFFFF), NULL))
            continue;
        const char *style = or_empty(face->workers[0].face->style_name);
        if (cs_names_match(style, wanted))
            return true;
        g_autofree char *shown = cs_text_printable(style);
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", shown);
    }
    return false;
}

static bool choose_instance(struct cs_face *face, const char *wanted, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    if (find_instance(face, wanted, names))
        return true;
    g_autofree char *shown = cs_text_printable(wanted);
    if (names->len == 0)
        return cs_fail(error, CS_ERROR_INPUT,
                       "it has no instance '%s', nor any other; --instance is for variable fonts",
                       shown);
    return cs_fail(error, CS_ERROR_INPUT, "it has no instance '%s'; choose from %s", shown,
                   names->str);
}

static bool place_on_axes(struct cs_face *face, const FT_MM_Var *axes, struct cs_import *import,
                          GError **error)
{
    FT_Face own = face->workers[0].face;
    int weight = cs_option_int(import->options, CS_OPT_WEIGHT, 0);
    g_autoptr(GArray) design = g_array_sized_new(FALSE, TRUE, sizeof(FT_Fixed), axes->num_axis);
    FT_Fixed *place = (FT_Fixed *)(void *)g_array_set_size(design, axes->num_axis)->data;
    FT_Get_Var_Design_Coordinates(own, axes->num_axis, place);
    g_autoptr(GString) where = g_string_new(NULL);
    for (FT_UInt i = 0; i < axes->num_axis; i++) {
        const FT_Var_Axis *axis = &axes->axis[i];
        if (weight && axis->tag == WEIGHT_AXIS && !face->design) {
            place[i] = (FT_Fixed)weight * FIXED_ONE;
            if (place[i] < axis->minimum || place[i] > axis->maximum)
                return cs_fail(error, CS_ERROR_INPUT, "it has no weight %d; choose from %ld to %ld",
                               weight, axis->minimum / FIXED_ONE, axis->maximum / FIXED_ONE);
            face->design = g_array_ref(design);
        }
        g_autofree char *name = cs_text_printable(or_empty(axis->name));
        g_string_append_printf(where, "%s%s %ld", i ? ", " : "", name, place[i] / FIXED_ONE);
    }
    g_autofree char *style = cs_text_printable(or_empty(own->style_name));
    if (face->design)
        cs_note(import->notes, "used the instance at %s", where->str);
    else if (face->index >> INSTANCE_SHIFT)
        cs_note(import->notes, "used the instance %s (%s)", style, where->str);
    else
        cs_note(import->notes,
                "used its default instance, %s (%s); --instance or --weight chooses another", style,
                where->str);
    return true;
}

/* People call an instance a face, and a variable font has only one of those. */
static bool face_names_instance(struct cs_face *face, const char *wanted)
{
    FT_Face own = face->workers[0].face;
    FT_Long index = face->index;
    if (!wanted || own->num_faces > 1 || !FT_HAS_MULTIPLE_MASTERS(own))
        return false;
    g_autoptr(GString) names = g_string_new(NULL);
    if (find_instance(face, wanted, names))
        return true;
    reopen(face, index, NULL);
    return false;
}

bool face_choose(struct cs_face *face, struct cs_import *import, GError **error)
{
    const char *instance = cs_option_text(import->options, CS_OPT_INSTANCE);
    if (!face_names_instance(face, cs_option_text(import->options, CS_OPT_FACE)) &&
        !(reopen(face, face->index, error) && choose_face(face, import, error)))
        return false;
    if (instance && !choose_instance(face, instance, error))
        return false;
    FT_MM_Var *axes;
    bool good = true;
    if (FT_HAS_MULTIPLE_MASTERS(face->workers[0].face) &&
        FT_Get_MM_Var(face->workers[0].face, &axes) == 0) {
        good = place_on_axes(face, axes, import, error);
        FT_Done_MM_Var(face->workers[0].library, axes);
    }
    import->weight_applied = face->design != NULL;
    return good;
}

void cs_face_list(const struct cs_face *face, GPtrArray *faces, GPtrArray *instances)
{
    FT_Face own = face->workers[0].face;
    struct cs_face other = {.bytes = face->bytes};
    for (FT_Long i = 0; i < MIN(own->num_faces, FACES_MAX) && reopen(&other, i, NULL); i++) {
        g_autofree char *names = face_names(other.workers[0].face);
        g_ptr_array_add(faces, cs_text_printable(g_strdelimit(names, "\t", '\0')));
    }
    FT_Long count = MIN(own->style_flags >> INSTANCE_SHIFT, FACES_MAX);
    for (FT_Long i = 1; i <= count; i++)
        if (reopen(&other, i << INSTANCE_SHIFT | (face->index & 0xFFFF), NULL))
            g_ptr_array_add(instances,
                            cs_text_printable(or_empty(other.workers[0].face->style_name)));
    face_worker_close(&other.workers[0]);
}
