# Prints the last point of AUTO's fort.7 as lines "NAME VALUE", if it is of the given `type`.
BEGIN { code["HB"] = 3; code["UZ"] = -4; code["EP"] = 9 }

$1 == 0 && $2 == "PT" { gsub(/(MAX|MIN) /, "MAX_"); columns = split($0, name, " ") }
$1 != 0 { last = $0 }

END {
    if (split(last, value, " ") != columns || value[3] != code[type] || last ~ /NaN|Inf/) exit 1
    for (i = 5; i <= columns; i++) print name[i], value[i]
}
