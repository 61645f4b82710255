// The words of an analysis: headings, sentences, lists and tables.
import { make } from "./dom.js";

/** What stands between backquotes is a command. @param {string} words */
const withCode = (words) =>
  words.split("`").map((part, i) => (i % 2 ? make("code", {}, part) : part));

/** @param {string[][]} passages each a kind and its words */
export function passageElements(passages) {
  const parts = /** @type {HTMLElement[]} */ ([]);
  passages.forEach(([kind, words], i) => {
    const opens = kind !== passages[i - 1]?.[0];
    if (kind === "heading") parts.push(make("h3", {}, ...withCode(words)));
    if (kind === "sentence" && opens) parts.push(make("p"));
    if (kind === "sentence") parts.at(-1)?.append(...withCode(`${words} `));
    if (kind === "item" && opens) parts.push(make("ul"));
    if (kind === "item") parts.at(-1)?.append(make("li", {}, ...withCode(words)));
    if (kind === "row" && opens) parts.push(make("div", { className: "scroll" }, make("table")));
    if (kind === "row") {
      const cells = words
        .split("\t")
        .map((cell) => make(opens ? "th" : "td", {}, ...withCode(cell)));
      const section = make(opens ? "thead" : "tbody", {}, make("tr", {}, ...cells));
      parts.at(-1)?.firstElementChild?.append(section);
    }
  });
  return parts;
}
