#include "families.h"
pp_status standard_find_start_cycles(standard_diagram_found *found, bool all)
{
    (void)found;
    (void)all;
    return PP_OK;
}
