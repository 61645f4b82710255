/* Runs the tests whose file or name contains the first argument; all of them if there is none. */
#include "tests/check.h"

#include "core/parallel.h"

#include <CUnit/Basic.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *file, *name;
    void (*test)(void);
} test_entry;

static test_entry *tests;
static size_t test_count, test_capacity;

void check_register(const char *file, const char *name, void (*test)(void))
{
    tests = pp_grow(tests, &test_capacity, test_count + 1, sizeof *tests);
    tests[test_count++] = (test_entry){file, name, test};
}

static bool add_test(const test_entry *entry)
{
    CU_pSuite suite = CU_get_suite(entry->file);
    suite = suite ? suite : CU_add_suite(entry->file, NULL, NULL);
    return suite && CU_add_test(suite, entry->name, entry->test);
}

int main(int argc, char **argv)
{
    const char *filter = argc > 1 ? argv[1] : "";
    pp_initialise();
    pp_parallel_set_jobs(2);
    bool ready = CU_initialize_registry() == CUE_SUCCESS;
    for (size_t i = 0; i < test_count && ready; i++) {
        if (strstr(tests[i].file, filter) || strstr(tests[i].name, filter)) {
            ready = add_test(&tests[i]);
        }
    }
    /* CUnit reports success after failed assertions, and after running nothing. */
    bool passed = ready && CU_basic_run_tests() == CUE_SUCCESS &&
                  CU_get_number_of_tests_run() > 0 && CU_get_number_of_failure_records() == 0;
    CU_cleanup_registry();
    free(tests);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
