#include "lib/seq/report/html.h"

static const char *const style[] = {
    /* Colours. An element with a verdict's class sets --tone and --tint for what is inside it. */
    ":root{color-scheme:light dark;--page:#f5f6f8;--card:#fff;--ink:#1c2330;--dim:#626c7d;--rule:#dfe3ea;",
    "--link:#2456c4;--good:#157f46;--bad:#c9252d;--doubt:#9a6400;--tone:var(--dim)}",
    "@media(prefers-color-scheme:dark){:root{--page:#12151b;--card:#1b2029;--ink:#e3e7ee;--dim:#98a2b3;",
    "--rule:#333b49;--link:#86abff;--good:#4cc585;--bad:#ff7b80;--doubt:#e9b44c}}",
    ".pass{--tone:var(--good)}.fail{--tone:var(--bad)}",
    ".inconclusive{--tone:var(--reason)}.skipped{--tone:var(--dim)}",
    "*{box-sizing:border-box;--tint:color-mix(in srgb,var(--tone) 10%,var(--card))}",
    /* The page. */
    "body{max-width:1120px;margin:0 auto;padding:32px 24px;background:var(--page);color:var(--ink);",
    "font:15px/1.45 system-ui,sans-serif}",
    "h1{margin:0;font-size:27px;display:flex;gap:16px;align-items:center}",
    "h2{margin:32px 0 10px;font-size:18px}p{margin:8px 0}footer{margin-top:32px}",
    "a{color:var(--link);text-decoration:none}a:hover{text-decoration:underline}",
    "code,.fields td{font:13px/1.45 ui-monospace,monospace;overflow-wrap:anywhere}",
    ".dim{color:var(--dim)}.zero{color:var(--dim);opacity:.55}.legend{font-size:13px;margin:8px 2px 16px}",
    ".card{background:var(--card);border:1px solid var(--rule);border-radius:8px}",
    ".verdict{padding:2px 10px;border-radius:99px;background:var(--tone);color:var(--card);",
    "font-size:12px;font-weight:600}h1 .verdict{font-size:16px;padding:3px 16px}",
    ".tag{padding:1px 9px;border:1px solid;border-radius:99px;color:var(--dim);font-size:12px}",
    ".tag.inconclusive,td.pass,td.fail,td.inconclusive,.mark{color:var(--tone)}",
    ".notice{padding:7px 12px;border-left:3px solid var(--tone);background:var(--tint);",
    "overflow-wrap:anywhere}",
    ".tiles{display:flex;gap:12px;margin:20px 0}.tiles div{flex:1;padding:12px 18px;color:var(--dim)}",
    ".tiles b{display:block;font-size:32px;line-height:1.2;color:var(--tone)}",
    /* Tables. */
    "table{width:100%;border-spacing:0}td,th{padding:6px 14px;text-align:left;vertical-align:top}",
    "th{color:var(--dim);font-size:12px;font-weight:600}tr+tr td{border-top:1px solid var(--rule)}",
    ".totals :is(td,th):nth-child(n+3){width:10%;text-align:right;font-variant-numeric:tabular-nums}",
    ".totals td:nth-child(2){width:30%;vertical-align:middle}",
    ".attention td:nth-child(-n+2){white-space:nowrap;width:1%}.attention td{overflow-wrap:anywhere}",
    ".bar{display:flex;gap:2px;height:8px}.bar i{min-width:4px;border-radius:4px;background:var(--tone)}",
    /* Sequences. */
    "summary{display:flex;cursor:pointer;list-style:none}summary::-webkit-details-marker{display:none}",
    ".sequence{margin:6px 0}.sequence.fail{border-color:var(--bad)}",
    ".sequence>summary{gap:10px;align-items:center;flex-wrap:wrap;padding:9px 14px}",
    ".sequence>summary code{font-weight:600}.title{flex:1}.mark{width:16px;text-align:center}",
    ".body{padding:6px 14px 14px;border-top:1px solid var(--rule);overflow-x:auto}",
    /* The chart. The lifelines are at 5, 43, 72 and 95 per cent. */
    ".chart{min-width:720px;margin-top:14px;font-size:13px}",
    ".parties{position:relative;height:28px;margin:0 70px 0 50px}",
    ".parties b{position:absolute;left:5%;transform:translateX(-50%);padding:4px 14px;border-radius:6px;",
    "background:var(--ink);color:var(--card)}",
    ".parties :nth-child(2){left:43%}.parties :nth-child(3){left:72%}.parties :nth-child(4){left:95%}",
    ".step>summary{align-items:center;color:var(--dim)}.step>summary:hover{background:var(--page)}",
    ".number{width:50px;display:flex;gap:6px}.time{width:70px;text-align:right;font-size:12px}",
    ".lanes{flex:1;min-width:0;padding:8px 0;--life:linear-gradient(var(--rule),var(--rule));",
    "background:var(--life) 5%,var(--life) 43%,var(--life) 72%,var(--life) 95%;",
    "background-size:2px 100%;background-repeat:no-repeat}",
    ".arrow,.box{display:block;position:relative;padding:0 14px 3px;text-align:center;color:var(--ink);",
    "overflow-wrap:anywhere}.lanes em{color:var(--dim);font-size:12px;margin-left:4px;white-space:nowrap}",
    ".arrow{margin-left:43%;border-bottom:2px solid}",
    ".arrow.uicc{margin-left:5%;width:38%}.arrow.user{width:29%}.arrow.network{width:52%}",
    ".arrow::after{content:'';position:absolute;bottom:-6px;border:5px solid transparent}",
    ".right::after{right:-5px;border-left:10px solid}.left::after{left:-5px;border-right:10px solid}",
    ".box{width:44%;margin-left:21%;padding:4px 10px;border:1px solid var(--dim);border-radius:6px;",
    "background:var(--card)}.box.uicc{margin-left:0;width:30%}",
    ".step:is(.skipped,.inconclusive) :is(.arrow,.box){color:var(--tone);border-bottom-style:dashed}",
    ".step.fail>summary{background:var(--tint)}",
    ".step.fail :is(.arrow,.box){color:var(--bad);font-weight:600}",
    ".opened{margin:6px 70px 10px 50px;padding:2px 12px 8px;border:1px solid var(--rule);border-radius:6px}",
    ".opened:empty{display:none}.fields{table-layout:fixed}.fields :is(td,th){padding:3px 8px}",
    ".differs td{background:var(--tint);color:var(--bad);font-weight:600}",
    "@media print{*{print-color-adjust:exact}.step{break-inside:avoid}}",
};

void html_write_style(struct writer *out)
{
    for (size_t i = 0; i < COUNT_OF(style); i++)
        writer_printf(out, "%s\n", style[i]);
}
