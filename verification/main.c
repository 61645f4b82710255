#include "core/status.h"

int main(void)
{
    pp_initialise();
    return 2;
}
