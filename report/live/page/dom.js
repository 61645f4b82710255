// Small helpers. Text reaches the page as text nodes, never as markup.
import temml from "temml";

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** The same for a control. @param {string} id */
export const fieldById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** Enter counts even when nothing has changed, so it repeats a run that was stopped.
 * @param {HTMLInputElement} box @param {() => void} action */
export function onEntry(box, action) {
  let entered = /** @type {string | undefined} */ (undefined);
  box.oninput = () => (entered = undefined);
  box.onchange = () => entered === box.value || action();
  box.onkeydown = ({ key }) => {
    if (key !== "Enter") return;
    entered = box.value;
    action();
  };
}

/** @param {string} tex */
export function formula(tex, displayMode = false) {
  const element = make("span");
  temml.render(tex, element, { displayMode });
  return element;
}

/** Words with TeX between dollars. @param {string} source */
export const prose = (source) =>
  source.split(/(?<!\\)\$/).map((part, i) => (i % 2 ? formula(part) : part.replace(/[*`\\]/g, "")));

/** As an image, nothing in a picture can run. @param {HTMLImageElement} image @param {string} svg */
export function showPicture(image, svg) {
  const old = image.src;
  const [, width, height] = /viewBox="0 0 (\d+) (\d+)"/.exec(svg) ?? [];
  Object.assign(image, { width, height });
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  URL.revokeObjectURL(old);
}

/** @param {string} name @param {BlobPart} content */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Where the clipboard is forbidden, the text is offered for copying by hand.
 * @param {HTMLElement} button @param {() => string} content */
export function copyOnClick(button, content) {
  const label = button.textContent;
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(content());
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 1500);
    } catch {
      prompt("Copy this:", content());
    }
  };
}
