// The two archives that the page carries, each a compressed tar file in base 64.

const BLOCK = 512;

/** @param {string} id */
export function packed(id) {
  const digits = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(digits.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = digits.charCodeAt(i);
  return new Blob([bytes]);
}

/** The files of a gzipped one, by their paths without the top folder. @param {string} id */
export async function unpack(id) {
  const stream = packed(id).stream().pipeThrough(new DecompressionStream("gzip"));
  const tar = new Uint8Array(await new Response(stream).arrayBuffer());
  const decoder = new TextDecoder();
  const files = /** @type {Map<string, Uint8Array<ArrayBuffer>>} */ (new Map());
  for (let at = 0; tar[at];) {
    /** @type {(start: number, length: number) => string} */
    const field = (start, length) =>
      decoder.decode(tar.subarray(at + start, at + start + length)).split("\0")[0];
    const [name, size] = [field(0, 100), parseInt(field(124, 12), 8)];
    at += BLOCK;
    files.set(name.replace(/^[^/]*\//, ""), tar.slice(at, at + size));
    at += Math.ceil(size / BLOCK) * BLOCK;
  }
  return files;
}
