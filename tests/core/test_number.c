#include "tests/check.h"

#include "core/number.h"

TEST(a_number_keeps_its_printed_digits)
{
    pp_number number;
    CHECK_OK(pp_number_parse("0.140", &number));
    CHECK_CLOSE(number.value, 0.14, 0);
    CHECK_CLOSE(number.last_place, 1e-3, 1e-18);
}
