// Where a device keeps one text, and changes it in a single step.
import { InputError } from "@hushstat/core";

/** Storage that answers at once, as `localStorage` does. */
export interface ClientStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, text: string): void;
}

/** Reads what is stored, and stores the `text` that `change` gives, if any. It resolves only once that is kept. */
export type Update = <Result>(change: (stored: unknown) => { text?: string; result: Result }) => Promise<Result>;

export function updateIn(storage: ClientStorage, key: string): Update {
  if (typeof storage?.getItem !== "function" || typeof storage.setItem !== "function")
    throw new InputError("storage", "must have getItem and setItem, as localStorage does.");
  return async (change) => {
    const { text, result } = change(storage.getItem(key));
    if (text === undefined) return result;
    storage.setItem(key, text);
    // Some browsers and wrappers drop what they are given, and then every answer would be spent anew.
    if (storage.getItem(key) !== text)
      throw new InputError("storage", "does not keep what it is given. Send no report.");
    return result;
  };
}

const [DATABASE, STORE] = ["hushstat", "clients"];

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
}

/** A transaction of IndexedDB excludes those of other tabs, which `localStorage` cannot do. */
export function updateInIndexedDb(key: string): Update {
  if (typeof indexedDB === "undefined")
    throw new InputError(
      "storage",
      "is required where there is no IndexedDB. Give an object with getItem and setItem.",
    );
  return async (change) => {
    const database = await openDatabase();
    try {
      return await new Promise((resolve, reject) => {
        const transaction = database.transaction(STORE, "readwrite", { durability: "strict" });
        const store = transaction.objectStore(STORE);
        const reading = store.get(key);
        transaction.onabort = () => reject(transaction.error);
        reading.onsuccess = () => {
          try {
            const { text, result } = change(reading.result);
            if (text !== undefined) store.put(text, key);
            transaction.oncomplete = () => resolve(result);
          } catch (error) {
            reject(error);
          }
        };
      });
    } finally {
      database.close();
    }
  };
}
