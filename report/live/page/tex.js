// A bracket that may stretch is drawn wide even around one letter, so only tall formulas keep them.

/** @param {string} tex */
export const plainBrackets = (tex) =>
  /\\([dt]?frac|sum|int|begin)/.test(tex) ? tex : tex.replace(/\\(left|right)(?=[()])/g, "");
