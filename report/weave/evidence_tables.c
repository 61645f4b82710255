#include "report/weave/evidence_tables.h"

#include "report/weave/claim_tables.h"
#include "report/weave/typeset.h"

#include <string.h>

typedef void (*row_writer)(text *to, const string_list *cells, const paper *chapter);

static void add_between(text *to, const char *before, const char *plain, const char *after)
{
    text_add(to, before);
    typeset_html(to, plain);
    text_add(to, after);
}

/* A cell with two numbers, from this column and the next. */
static void add_pair(text *to, const string_list *cells, size_t column)
{
    add_between(to, "<td class=\"digits\">", cells->items[column], "<br>");
    add_between(to, "", cells->items[column + 1], "</td>");
}

const claim *evidence_proved_claim(const paper *chapter, const string_list *cells)
{
    const claim *ours = paper_find_claim(chapter, cells->items[PROOF_CLAIM]);
    return ours && !claim_is_test(ours) ? ours : NULL;
}

static void add_proof(text *to, const string_list *cells, const paper *chapter)
{
    const claim *ours = evidence_proved_claim(chapter, cells);
    add_between(to, "<td>", cells->items[PROOF_STATEMENT], "</td>");
    add_pair(to, cells, PROOF_LOWER);
    text_add(to, "<td class=\"digits\">");
    if (ours) {
        text_printf(to, "<a href=\"#claim-%s-%s\">%.12g</a>", chapter->name, ours->id,
                    ours->answer->value);
    }
    add_between(to, "</td><td>", cells->items[PROOF_OUTCOME], "</td>");
}

static void add_crosscheck(text *to, const string_list *cells, const paper *chapter)
{
    (void)chapter;
    add_between(to, "<td>", cells->items[PEER_QUANTITY], " ");
    add_between(to, "<small>", cells->items[PEER_PROGRAM], " ");
    add_between(to, "", cells->items[PEER_VERSION], "</small></td>");
    add_pair(to, cells, PEER_OURS);
    add_pair(to, cells, PEER_DIFFERENCE);
    add_between(to, "<td>", cells->items[PEER_OUTCOME], "</td>");
}

static void add_table(text *to, const evidence *found, const results *all, const char *target,
                      const char *header, row_writer add_row)
{
    if (!found->is_present) {
        text_printf(
            to,
            "\n\n::: notice\nThis copy of the report holds no such results, because none had "
            "been made from this source. To add them, run `make %s` and then "
            "`make reproduce`.\n:::\n\n",
            target);
        return;
    }
    text_printf(to,
                RAW_HTML_START "<table class=\"evidence\">\n<thead><tr>%s</tr></thead>\n<tbody>\n",
                header);
    for (const paper *chapter = all->papers; chapter < all->papers + all->paper_count; chapter++) {
        bool is_first = true;
        for (size_t i = 0; i < found->row_count; i++) {
            if (strcmp(found->rows[i].items[0], chapter->name) != 0) {
                continue;
            }
            if (is_first) {
                add_between(to, "<tr><th colspan=\"4\">", chapter->label, "</th></tr>\n");
            }
            is_first = false;
            text_add(to, "<tr>");
            add_row(to, &found->rows[i], chapter);
            text_add(to, "</tr>\n");
        }
    }
    text_add(to, "</tbody>\n</table>" RAW_HTML_END);
}

void evidence_add_proofs(text *to, const evidence *proofs, const results *all)
{
    add_table(
        to, proofs, all, "certify",
        "<th>statement</th><th>lower bound<br>upper bound</th><th>the suite</th><th>outcome</th>",
        add_proof);
}

void evidence_add_crosschecks(text *to, const evidence *crosschecks, const results *all)
{
    add_table(to, crosschecks, all, "crosscheck",
              "<th>quantity and program</th><th>ours<br>theirs</th><th>difference<br>tolerance</th>"
              "<th>outcome</th>",
              add_crosscheck);
}
