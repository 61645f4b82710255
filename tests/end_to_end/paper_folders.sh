# shellcheck shell=sh
# Each papers/NAME/folder judges claims of that paper without C, and must agree with its ledger.
: "${predprey:?}" "${root:?}"

# Prints the id and the verdict of each published claim in a ledger. A verdict is the third cell from
# the end, and the last two cells never hold a comma.
ledger_verdicts() { awk -F, 'NR > 1 && $(NF - 2) != "" { print $1, $(NF - 2) }' "$1" | sort; }

# agrees_with_ledger PAPER LEAST: at least that many claims, each with the ledger's verdict. The
# folder's README names every other.
agrees_with_ledger() (
    export LC_ALL=C
    folder=$root/papers/$1/folder
    "$predprey" verify "$folder" >judged.txt || exit 1
    ledger_verdicts "$root/papers/$1/claims.csv" >ledger.txt
    sed '1d; s/,.*//' "$folder/claims.csv" | sort >ids.txt
    awk '/^[a-z]/ { print $1, $NF }' judged.txt | sort | join - ids.txt >folder.txt
    join ledger.txt ids.txt | diff - folder.txt && [ "$(wc -l <folder.txt)" -ge "$2" ] &&
        join -v 1 ledger.txt ids.txt | while read -r id _; do
            grep -qF "\`$id\`" "$folder/README.md" || { echo "The README does not name $id." && exit 1; }
        done
)
check "Mondal and Samanta's folder has the ledger's verdicts" agrees_with_ledger mondal2021 108
check "Kirillov and Sazonov's folder has the ledger's verdicts" agrees_with_ledger kirillov2023 32
check "Almasri's folder has the ledger's verdicts" agrees_with_ledger almasri2026 52
