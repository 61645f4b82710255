/* libFuzzer's entry point. An input that it finds goes into corpus/, which `make test` replays. */
#include "tests/verification/hostile_input.h"

#include "core/status.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    pp_initialise();
    if (!parsers_survive((const char *)bytes, count)) {
        abort();
    }
    return 0;
}
