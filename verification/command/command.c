#include "verification/command/command.h"

#include "verification/io/files.h"
#include "verification/pipeline/sources.h"

pp_status command_find_home(command *call)
{
    return call->home ? PP_OK : home_find(call->program, &call->home);
}

pp_status command_load_ledgers(command *call)
{
    PP_TRY(command_find_home(call));
    PP_TRY(sources_load_about(call->home, &call->all));
    for (size_t i = 0; i < call->all.paper_count; i++) {
        PP_TRY(sources_load_ledger(call->home, &call->all.papers[i]));
    }
    return PP_OK;
}
