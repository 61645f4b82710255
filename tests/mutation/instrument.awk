# Copies the C files named to under `folder`, with each read of p->name wrapped in MUTABLE.
# Prints one line a site: number, file, line, function, coefficient.

function wrap(code,    done, before, member, subscript) {
    while (match(code, /p->[A-Za-z_][A-Za-z0-9_]*((\.|->)[A-Za-z_][A-Za-z0-9_]*|\[[^][]*\])*/)) {
        before = substr(code, 1, RSTART - 1)
        member = substr(code, RSTART, RLENGTH)
        code = substr(code, RSTART + RLENGTH)
        done = done before
        # Not the end of a longer name, an address, or the target of an assignment.
        if (done ~ /([A-Za-z0-9_.]|->|(^|[^&])&)$/ || code ~ /^ *([-+*\/]?=([^=]|$)|\+\+|--)/) {
            done = done member
            continue
        }
        subscript = match(member, /\[[^][]*\]/) ? substr(member, RSTART + 1, RLENGTH - 2) : 0
        done = done "MUTABLE(" ++sites ", " subscript ", " member ")"
        gsub(/^p->|\[[^][]*\]/, "", member)
        print sites, FILENAME, FNR, routine, member
    }
    return done code
}

# Comments and strings pass through as they are.
function rewrite(line,    done, end) {
    while (line != "") {
        if (in_comment) {
            end = index(line, "*/")
            in_comment = !end
            end = end ? end + 1 : length(line)
        } else if (match(line, /\/\*|\/\/.*|"([^"\\]|\\.)*"/)) {
            end = RLENGTH
            comment_start = RSTART
            done = done wrap(substr(line, 1, comment_start - 1))
            line = substr(line, comment_start)
            in_comment = line ~ /^\/\*/
        } else {
            return done wrap(line)
        }
        done = done substr(line, 1, end)
        line = substr(line, end + 1)
    }
    return done
}

FNR == 1 {
    if (copy) close(copy)
    copy = folder "/" FILENAME
    print "#include \"tests/mutation/mutable.h\"\n#line 1 \"" FILENAME "\"" >copy
}

!in_comment && /^[A-Za-z]/ && match($0, /[A-Za-z0-9_]+\(/) { routine = substr($0, RSTART, RLENGTH - 1) }

{
    rewritten = rewrite($0)
    print rewritten >copy
}
