/* Stands in for libFuzzer: runs the target on each file, and prints whether it was accepted. */
#include <stdio.h>

#include "tests/fuzz/fuzz.h"

int main(int argc, char **argv)
{
    LLVMFuzzerInitialize(&argc, &argv);
    for (int i = 1; i < argc; i++) {
        g_autofree char *data = NULL;
        size_t size;
        g_assert_true(g_file_get_contents(argv[i], &data, &size, NULL));
        fprintf(stderr, "%s\n", argv[i]);
        LLVMFuzzerTestOneInput((const uint8_t *)data, size);
        puts(fuzz_was_accepted() ? "accepted" : "refused");
    }
    return 0;
}
