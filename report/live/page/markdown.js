// Stands in for pandoc, with as much of its Markdown as the report on a folder uses.
import { Marked } from "marked";
import temml from "temml";
import { plainBrackets } from "./tex.js";

/** @typedef {import("marked").TokenizerAndRendererExtension} Extension */

const escape = (/** @type {string} */ text) =>
  text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** "{#id .class}" or "class", as HTML has it. @param {string} words */
function attributes(words = "") {
  const names = words.match(/[#.]?[\w-]+/g) ?? [];
  const id = names.find((name) => name.startsWith("#"));
  const classes = names.filter((name) => name !== id).map((name) => name.replace(".", ""));
  return `${id ? ` id="${id.slice(1)}"` : ""}${classes.length ? ` class="${classes.join(" ")}"` : ""}`;
}

/** `first` finds where the pattern may start, and `render` gets its groups.
 * @param {string} name @param {"block" | "inline"} level @param {RegExp} first @param {RegExp} pattern
 * @param {(groups: string[]) => string} render @returns {Extension} */
const extension = (name, level, first, pattern, render) => ({
  name,
  level,
  start: (source) => source.match(first)?.index,
  tokenizer(source) {
    const found = pattern.exec(source);
    return found ? { type: name, raw: found[0], groups: found.slice(1) } : undefined;
  },
  renderer: ({ groups }) => render(groups),
});

const MATH = extension(
  "math",
  "inline",
  /\$/,
  /^\$\$([^]+?)\$\$|^\$(?!\s)((?:\\.|[^\\$])+)(?<!\s)\$(?!\d)/,
  ([block, inline]) =>
    temml
      .renderToString(plainBrackets(block ?? inline), { displayMode: Boolean(block) })
      .replace(/class="tml-(left|right)"/g, 'columnalign="$1"'), // as the report's style has it
);

const never = () => undefined;

const inline = (/** @type {string} */ text) => String(ours.parseInline(text));

// Only the C code may write HTML.
const foreign = new Marked({
  tokenizer: { html: never, tag: never, url: never },
  extensions: [MATH],
});

/** @type {Marked} */
const ours = new Marked({
  tokenizer: { url: never },
  extensions: [
    MATH,
    extension("raw", "inline", /`/, /^`([^`]*)`\{=html\}/, ([html]) => html),
    extension(
      "span",
      "inline",
      /\[/,
      /^\[([^\]\\]*)\]\{([^}]*)\}/,
      ([text, words]) => `<span${attributes(words)}>${inline(text)}</span>`,
    ),
    extension("div", "block", /\n:::/, /^:::+ *(.*)(?:\n|$)/, ([words]) =>
      words ? `<div${attributes(words)}>\n` : "</div>\n",
    ),
  ],
  renderer: {
    code: ({ text, lang }) =>
      lang === "{=html}" ? `${text}\n` : `<pre><code>${escape(text)}</code></pre>\n`,
    heading({ text, depth }) {
      const [, title, words] = /^([^]*?)(?: \{([#.][^}]*)\})?$/.exec(text) ?? [];
      return `<h${depth}${attributes(words)}>${inline(title)}</h${depth}>\n`;
    },
  },
});

/** @param {string} reader pandoc's option --from @param {string} markdown */
export const toHtml = (reader, markdown) =>
  String((reader.includes("markdown_strict") ? foreign : ours).parse(markdown));
