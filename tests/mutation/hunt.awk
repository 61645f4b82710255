# Tries every mutant of one paper. Input: the sites, from instrument.awk.
# Variables: program, paper, experiments (separated by spaces), excuses (a file), scratch (a file).
# Prints one line a mutant, in tab-separated columns: fate, place, function, coefficient, detail.

function verify(environment, target,    command, status) {
    command = environment " " program " verify " target " --fail-fast -j 1 >" scratch ".log 2>&1; echo $?"
    command | getline status
    close(command)
    return status + 0
}

# Runs an experiment unchanged, to learn which sites it reads and how long it takes.
function survey(experiment,    line, field) {
    if (verify("MUTANT_TRACE=" scratch, paper "/" experiment) != 0) {
        system("cat " scratch ".log >&2")
        print "mutation: " paper "/" experiment " fails without any mutant" >"/dev/stderr"
        exit 1
    }
    while ((getline line <scratch) > 0) {
        split(line, field, " ")
        if (field[3] == "other") not_a_number[field[1]]
        reads[experiment, field[1]]
        element_read[name[field[1]], field[2]]
        if (field[2] + 0 > last_element[name[field[1]]]) last_element[name[field[1]]] = field[2] + 0
        if (field[3] == "nonzero") nonzero[field[1]] = nonzero[name[field[1]], field[2]] = 1
    }
    close(scratch)
    while ((getline line <(scratch ".log")) > 0) {
        if (match(line, /[0-9.]+ s /)) seconds[experiment] += substr(line, RSTART, RLENGTH - 3)
    }
    close(scratch ".log")
}

function sort_by_cost(    i, j, held) {
    for (i = 2; i <= experiment_count; i++) {
        held = by_cost[i]
        for (j = i; j > 1 && seconds[by_cost[j - 1]] > seconds[held]; j--) by_cost[j] = by_cost[j - 1]
        by_cost[j] = held
    }
}

function reads_any(experiment, sites,    site, i) {
    for (i = split(sites, site, " "); i > 0; i--) if ((experiment, site[i]) in reads) return 1
    return 0
}

function read_excuses(    line, field) {
    while ((getline line <excuses) > 0) {
        if (split(line, field, " ") > 3 && field[1] == paper) {
            sub(/^[^ ]+ +[^ ]+ +[^ ]+ +/, "", line)
            excuse[field[2], field[3]] = line
        }
    }
}

# The last killer goes first, as its neighbour is likely to share it; then the cheapest.
function hunt(place, within, coefficient, sites, environment,    i, next_try, status, tried, key) {
    environment = "MUTANT_SITES='" sites "' " environment
    for (i = 0; i <= experiment_count && !status; i++) {
        next_try = i ? by_cost[i] : last_killer
        if ((i && next_try == last_killer) || !reads_any(next_try, sites)) continue
        tried = 1
        status = verify(environment, paper "/" next_try)
    }
    key = (within, coefficient) in excuse ? within SUBSEP coefficient : within SUBSEP "*"
    # One experiment may confirm another, and only the whole paper checks that.
    if (!status && tried && !(key in excuse)) {
        next_try = ""
        status = verify(environment, paper)
    }
    if (status == 1) {
        last_killer = next_try
        print "killed", place, within, coefficient, next_try ? next_try : "the whole paper"
    } else if (status) {
        print "BROKE", place, within, coefficient, next_try " ended with status " status
    } else if (key in excuse) {
        excuse_used[key]
        print "excused", place, within, coefficient, excuse[key]
    } else {
        print "SURVIVED", place, within, coefficient, tried ? "no claim notices" : "no run reads it"
    }
    fflush()
}

function hunt_uses(    i, site) {
    for (i = 1; i <= site_count; i++) {
        site = site_at[i]
        if (site in not_a_number) continue
        if (routine[site] != routine[site_at[i - 1]]) last_killer = ""
        if (!(name[site] in uses)) coefficient_at[++coefficient_count] = name[site]
        uses[name[site]] = uses[name[site]] " " site
        hunt(place_of[site], routine[site], name[site], site, site in nonzero ? "" : "MUTANT_SHIFT=1")
    }
}

# Changes at single places could cancel when made together, and an array has several coefficients.
function hunt_coefficients(    i, coefficient, element) {
    for (i = 1; i <= coefficient_count; i++) {
        coefficient = coefficient_at[i]
        for (element = 0; element <= last_element[coefficient]; element++) {
            if (element && !((coefficient, element) in element_read)) continue
            last_killer = ""
            hunt("papers/" paper, "everywhere", coefficient (last_element[coefficient] ? "[" element "]" : ""),
                 uses[coefficient],
                 "MUTANT_ELEMENT=" element ((coefficient, element) in nonzero ? "" : " MUTANT_SHIFT=1"))
        }
    }
}

index("/" $2, "/" paper "/") {
    site_at[++site_count] = $1
    place_of[$1] = $2 ":" $3
    routine[$1] = $4
    name[$1] = $5
}

END {
    OFS = "\t"
    if (!site_count) {
        print "mutation: the model of " paper " reads no p->name" >"/dev/stderr"
        exit 1
    }
    experiment_count = split(experiments, by_cost, " ")
    for (i = 1; i <= experiment_count; i++) survey(by_cost[i])
    sort_by_cost()
    read_excuses()
    hunt_uses()
    hunt_coefficients()
    for (key in excuse) {
        split(key, part, SUBSEP)
        if (!(key in excuse_used)) print "needless", excuses, part[1], part[2], "it no longer survives"
    }
}
