// Outside Node there is no path and no driver.
import { InputError } from "@hushstat/core";

const refusing = (key: string, fix: string) => (): Promise<never> =>
  Promise.reject(new InputError(key, `names a file or a database, which needs Node. ${fix}`));

export const fileAt = refusing("data", "Pass the file itself, its bytes or its rows.");
export const databaseAt = fileAt;
export const tablesAt = fileAt;
export const ledgerAt = refusing("ledger", "Pass what openLedger gives for a store of your own.");
