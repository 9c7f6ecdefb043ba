#include "tests/support/check.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static CU_pSuite suite;
static const char *skip_reason;

void check_register(const char *name, void (*test)(void))
{
    if (!suite && CU_initialize_registry() == CUE_SUCCESS)
        suite = CU_add_suite("tests", NULL, NULL);
    if (!suite || !CU_add_test(suite, name, test)) {
        fprintf(stderr, "cannot register %s: %s\n", name, CU_get_error_msg());
        exit(EXIT_FAILURE);
    }
}

bool check_true(bool holds, const char *what, const char *file, int line)
{
    return CU_assertImplementation(holds, (unsigned)line, what, file, "", CU_FALSE);
}

void check_fatal(const char *what, const char *file, int line)
{
    CU_assertImplementation(CU_FALSE, (unsigned)line, what, file, "", CU_TRUE);
    abort();
}

bool check_int(int64_t actual, int64_t expected, const char *what, const char *file, int line)
{
    if (actual == expected)
        return check_true(true, what, file, line);
    g_autofree char *message =
        g_strdup_printf("%s is %" PRId64 ", not %" PRId64, what, actual, expected);
    return check_true(false, message, file, line);
}

static bool check_text(bool holds, const char *text, const char *relation, const char *other,
                       const char *what, const char *file, int line)
{
    g_autofree char *message =
        g_strdup_printf("%s is \"%s\", %s \"%s\"", what, text ? text : "(null)", relation, other);
    return check_true(holds, message, file, line);
}

bool check_str(const char *actual, const char *expected, const char *what, const char *file,
               int line)
{
    return check_text(g_strcmp0(actual, expected) == 0, actual, "not", expected, what, file, line);
}

bool check_contains(const char *text, const char *part, const char *what, const char *file,
                    int line)
{
    return check_text(text && strstr(text, part), text, "without", part, what, file, line);
}

char *check_source_path(const char *relative)
{
    const char *top = getenv("SOURCE_DIR");
    return g_build_filename(top ? top : ".", relative, NULL);
}

char *check_shared_path(const char *relative)
{
    g_autofree char *data = check_source_path("../shared/data");
    if (g_file_test(data, G_FILE_TEST_IS_DIR))
        return g_build_filename(data, relative, NULL);
    skip_reason = "the reference data is not at ../shared";
    return NULL;
}

static bool run_test(CU_pTest test, int number)
{
    skip_reason = NULL;
    CU_run_test(suite, test);
    int shown = 0;
    for (CU_pFailureRecord failure = CU_get_failure_list(); failure && shown < 20;
         failure = failure->pNext, shown++)
        fprintf(stderr, "%s:%u: %s: %s\n", failure->strFileName, failure->uiLineNumber, test->pName,
                failure->strCondition);
    bool idle = CU_get_number_of_asserts() == 0 && !skip_reason;
    if (idle)
        fprintf(stderr, "%s asserts nothing\n", test->pName);
    bool passed = shown == 0 && !idle;
    printf("%s %d - %s%s%s\n", passed ? "ok" : "not ok", number, test->pName,
           skip_reason ? " # SKIP " : "", skip_reason ? skip_reason : "");
    fflush(stdout);
    return passed;
}

int main(int argc, char **argv)
{
    int count = 0;
    bool passed = true;
    for (CU_pTest test = suite ? suite->pTest : NULL; test; test = test->pNext)
        if (argc < 2 || strstr(test->pName, argv[1]))
            passed &= run_test(test, ++count);
    printf("1..%d\n", count);
    CU_cleanup_registry();
    return passed && count > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
