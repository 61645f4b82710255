#include "verification/ledger/slips.h"

#include "verification/ledger/fit.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SLIP_DIGITS = 8 /* a value with more is a fraction, or was never typed by hand */
};

/* Without the last bits that arithmetic leaves on a short decimal. */
static double tidy(double value)
{
    return fit_rounded(value, MOST_SLIP_DIGITS + 2);
}

/* Reads the digits as they now stand. */
static slip slip_of(const char *digits, const char *kind)
{
    return (slip){strtod(digits, NULL), kind};
}

size_t slips_list(double printed, slip slips[MOST_SLIPS])
{
    int count = fit_digits(printed);
    if (count > MOST_SLIP_DIGITS) {
        return 0;
    }
    slip *next = slips;
    int exponent = (int)floor(log10(fabs(printed)));
    double last_place = pow(10, exponent - count + 1);
    for (int shift = -2; shift <= 2; shift++) {
        *next++ = (slip){tidy(printed * pow(10, shift)), "a decimal point moved"};
    }
    for (int tenths = -5; tenths <= 5; tenths++) {
        *next++ = (slip){tidy(printed + tenths * last_place / 10), "a rounding"};
    }
    for (int below = 3; below <= 9; below++) {
        double fraction = round(printed * below) / below;
        if (fabs(fraction - printed) < last_place && last_place < 1) {
            *next++ = (slip){fraction, "a rounding"};
        }
    }
    /* Of the zeros before the first digit, only the last may be changed. */
    char *digits = pp_format("%.*f", (int)fmax(0, count - 1 - exponent), printed);
    char *first = strpbrk(digits, "123456789");
    char *from = first - (first > digits && first[-1] == '.');
    from -= from > digits && from[-1] == '0';
    for (char *c = from; *c && next + 10 < slips + MOST_SLIPS; c++) {
        char own = *c;
        for (char other = '0'; other <= '9' && isdigit((unsigned char)own); other++) {
            *c = other;
            *next++ = slip_of(digits, "one digit changed");
        }
        char *after = c + 1 + (c[1] == '.');
        if (isdigit((unsigned char)own) && *after) {
            *c = *after;
            *after = own;
            *next++ = slip_of(digits, "two digits swapped");
            *after = *c;
        }
        *c = own;
    }
    free(digits);
    return (size_t)(next - slips);
}
