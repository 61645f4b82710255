#include "families.h"

pp_status standard_find_start_cycles(standard_diagram_found *found, bool all)
{
    (void)all;
    return found->branch->regime ? PP_OK : pp_fail(PP_BAD_INPUT, "the model depends on the time t");
}
