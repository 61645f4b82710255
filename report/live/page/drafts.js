// The reader's files, kept in the browser's storage at every keystroke.

/** A draft is a folder: model.ode, and perhaps claims.csv and more. Another model starts another
 * draft, so it never overwrites one. `edited` is the time of the reader's last change, or 0.
 * `exampleFor` is the model for which the claims were made up, while they are not the reader's.
 * @typedef {{id: string, files: Record<string, string>, edited: number, exampleFor?: string}} Draft */

const PREFIX = "predprey-draft-";
const MOST_DRAFTS = 30;

const opened = /** @type {Map<string, Draft>} */ (new Map());

/** A browser may forbid its storage, or find it full.
 * @template Result @param {() => Result} action */
export function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** @param {Storage} storage @param {string} key @returns {Draft | undefined} */
function read(storage, key) {
  const draft = attempt(() => JSON.parse(storage.getItem(key) ?? ""));
  return draft?.files ? draft : undefined;
}

/** Those that the reader has changed, in any tab; the latest first. */
export function editedDrafts() {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const stored = keys.flatMap((key) => (key.startsWith(PREFIX) && read(localStorage, key)) || []);
  const all = new Map([...stored, ...opened.values()].map((draft) => [draft.id, draft]));
  return [...all.values()].filter(({ edited }) => edited).sort((a, b) => b.edited - a.edited);
}

/** @param {string} id */
export const findDraft = (id) =>
  opened.get(id) ??
  attempt(() => read(sessionStorage, PREFIX + id) ?? read(localStorage, PREFIX + id));

/** False if the browser does not keep it. An unchanged one lasts only as long as the tab.
 * @param {Draft} draft */
export function keepDraft(draft) {
  const key = PREFIX + draft.id;
  opened.set(draft.id, draft);
  return (
    attempt(() => {
      const storage = draft.edited ? localStorage : sessionStorage;
      if (draft.edited && !storage.getItem(key)) {
        sessionStorage.removeItem(key);
        for (const { id } of editedDrafts().slice(MOST_DRAFTS)) storage.removeItem(PREFIX + id);
      }
      storage.setItem(key, JSON.stringify(draft));
      return true;
    }) ?? !draft.edited
  );
}

/** @param {Record<string, string>} files @returns {Draft} */
export const newDraft = (files, edited = 0) => ({
  id: Math.random().toString(36).slice(2),
  files: { ...files },
  edited,
});

export function forgetDrafts() {
  for (const { id } of editedDrafts()) attempt(() => localStorage.removeItem(PREFIX + id));
  opened.clear();
}
