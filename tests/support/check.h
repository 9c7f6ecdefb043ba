/* CUnit, with tests that register themselves and a main() that reports in TAP.
 * A test program takes one optional argument: part of the names of the tests to run. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <CUnit/CUnit.h>
#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define TEST(name)                                                 \
    static void name(void);                                        \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        check_register(#name, name);                               \
    }                                                              \
    static void name(void)

#define CHECK(condition) check_true((condition), #condition, __FILE__, __LINE__)
/* Ends the test when it fails. */
#define REQUIRE(condition) \
    ((condition) ? (void)CHECK(true) : check_fatal(#condition, __FILE__, __LINE__))
#define CHECK_INT(actual, expected) \
    check_int((int64_t)(actual), (int64_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK_STR(actual, expected) check_str((actual), (expected), #actual, __FILE__, __LINE__)
#define CHECK_CONTAINS(text, part) check_contains((text), (part), #text, __FILE__, __LINE__)

void check_register(const char *name, void (*test)(void));
bool check_true(bool holds, const char *what, const char *file, int line);
_Noreturn void check_fatal(const char *what, const char *file, int line);
bool check_int(int64_t actual, int64_t expected, const char *what, const char *file, int line);
bool check_str(const char *actual, const char *expected, const char *what, const char *file,
               int line);
bool check_contains(const char *text, const char *part, const char *what, const char *file,
                    int line);

/* A path under the top of the source tree. The caller frees it. */
char *check_source_path(const char *relative);

/* A path under ../shared/data, which the caller frees. When that folder is absent, marks the test
 * as skipped and gives NULL: the test should then return. */
char *check_shared_path(const char *relative);

#endif
